group: Numeric bins
defaults: { gaps: numeric, yields: multirt }
categories:
  bins: { about: One-hot bins of one standard deviation each., kernel: deviationOneHot, fill: meaninfill }
  bint: { like: bins, about: "As bins, for input that is a z-score already.", params: { normalizedinput: true } }
  bsor: { like: bins, about: Numbered bins of one standard deviation each., kernel: deviationOrdinal, yields: singlct }
  btor: { like: bsor, about: "As bsor, for input that is a z-score already.", params: { normalizedinput: true } }

  pwrs: { about: One-hot powers of ten of positive numbers., kernel: powerOfTenOneHot, gaps: positivenumeric }
  pwr2: { like: pwrs, about: One-hot signed powers of ten., params: { negvalues: true }, gaps: nonzeronumeric }
  pwor:
    like: pwrs
    about: A code for each power of ten of positive numbers, in order of first appearance.
    kernel: powerOfTenOrdinal
    yields: singlct
  por2:
    like: pwor
    about: A code for each signed power of ten, in order of first appearance.
    params: { negvalues: true }
    gaps: nonzeronumeric

  bkt1: { about: "One-hot buckets between stated boundaries, open at both ends.", kernel: bucketOneHot }
  bkt2: { like: bkt1, about: "One-hot buckets between stated boundaries, and none outside.", params: { bounded: true } }
  bkt3:
    about: Numbered buckets between stated boundaries, open at both ends, and a last code for a gap.
    kernel: bucketOrdinal
    yields: singlct
  bkt4:
    like: bkt3
    about: Numbered buckets between stated boundaries, and a last code for a gap or a value outside.
    params: { bounded: true }

  tlbn:
    about: A column for each bin of equal population, with a value's place in its own bin and -1 elsewhere.
    kernel: tailBins
    yields: concurrent_nmbr

families:
  - each:
      - { oneHot: bnwd, ordinal: bnwo, width: 1 }
      - { oneHot: bnwK, ordinal: bnKo, width: 1000 }
      - { oneHot: bnwM, ordinal: bnMo, width: 1000000 }
    categories:
      <oneHot>:
        about: One-hot bins of width <width>.
        kernel: fixedWidthOneHot
        params: { width: <width> }
        fill: meaninfill
      <ordinal>: { like: <oneHot>, about: Numbered bins of width <width>., kernel: fixedWidthOrdinal, yields: singlct }

  - each:
      - { oneHot: bnep, ordinal: bneo, count: 5 }
      - { oneHot: bne7, ordinal: bn7o, count: 7 }
      - { oneHot: bne9, ordinal: bn9o, count: 9 }
    categories:
      <oneHot>:
        about: <count> one-hot bins of equal population.
        kernel: equalPopulationOneHot
        params: { bincount: <count> }
      <ordinal>:
        like: <oneHot>
        about: <count> numbered bins of equal population.
        kernel: equalPopulationOrdinal
        yields: singlct
        fill: adjinfill

  - each:
      - { binary: bsbn, ordinal: bsor }
      - { binary: pwbn, ordinal: pwor }
      - { binary: por3, ordinal: por2 }
      - { binary: bkb3, ordinal: bkt3 }
      - { binary: bkb4, ordinal: bkt4 }
      - { binary: bnwb, ordinal: bnwo }
      - { binary: bnKb, ordinal: bnKo }
      - { binary: bnMb, ordinal: bnMo }
      - { binary: bneb, ordinal: bneo }
      - { binary: bn7b, ordinal: bn7o }
      - { binary: bn9b, ordinal: bn9o }
    categories:
      <binary>:
        like: <ordinal>
        about: The bins of <ordinal>, in binary.
        tree: { parents: [<binary>], coworkers: ["1010"] }
        label: "1010"
