group: Adaptive encodings
categories:
  pool:
    about: One-hot, with one column for all the rare and unseen levels.
    kernel: pooledOneHot
    yields: multirt
  mhot:
    about: A column for each item of a delimited list.
    kernel: multiHot
    yields: boolexclude
  mapd:
    about: A stated number for each level, or else 0, 1, 2 in text order. Gaps and other levels are -1.
    kernel: levelValues
    yields: integer
  freq:
    about: The share of the training rows that hold the level.
    kernel: levelShare
    yields: exclude
  trgt:
    about: The smoothed mean of the label for each level, out of fold on the training rows.
    kernel: targetMean
    yields: exclude
  trgz:
    like: trgt
    about: As trgt, in standard deviations from the label's mean.
    params: { standardize: true }
  ngrm:
    about: An embedding of character n-grams, in which texts that are spelled alike lie close.
    kernel: ngramEmbedding
    yields: exclude
  ngtg:
    about: The label as estimated from character n-grams, out of fold on the training rows.
    kernel: ngramTarget
    yields: exclude
  rbst:
    about: Scales by the median and the interquartile range, with logarithmic tails that tame outliers.
    kernel: robustScale
    gaps: numeric
    fill: medianinfill
  ramp:
    about: Columns that rise from 0 to 1 between quantiles, with which a linear model can fit a curve.
    kernel: quantileRamps
    gaps: numeric
    yields: concurrent_nmbr
    fill: medianinfill
  clnd:
    about: The time, and its place in each cycle (day, week, month, year) that the training times vary in.
    kernel: calendarFeatures
    gaps: datetime
    yields: exclude
    fill: meaninfill
  nmls:
    about: A z-score for each position of a list of numbers, such as [0.12, 0.5, -1].
    kernel: numberList
    yields: exclude
  tick:
    about: A checkbox. One column that tells the one trained level from gaps and from all else.
    kernel: twoLevels
    gaps: binary
    yields: boolexclude
    marker: false

  adnm:
    about: The adaptive preset's choice for amounts. rbst and ramp.
    gaps: numeric
    tree: { auntsuncles: [rbst, ramp] }
  addt:
    about: The adaptive preset's choice for dates. clnd, and ramp over the time.
    gaps: datetime
    tree: { auntsuncles: [clnd, ramp] }
  adls:
    like: mhot
    about: The adaptive preset's choice for lists. As mhot, with rare items pooled.
    params: { minCount: 3, maxLevels: 64 }
  adlv:
    about: The adaptive preset's choice for many levels, without a label. pool, freq and ngrm.
    tree: { auntsuncles: [pool, freq, ngrm] }
  adlt:
    about: The adaptive preset's choice for many levels, with a label. adlv and ngtg.
    tree: { auntsuncles: [pool, freq, ngrm, ngtg] }
  adtx:
    about: The adaptive preset's choice for free text, with a label. ngrm and ngtg.
    tree: { auntsuncles: [ngrm, ngtg] }
  adcd:
    about: The adaptive preset's choice for digit codes such as postcodes. rbst, ramp and ngrm.
    tree: { auntsuncles: [rbst, ramp, ngrm] }
  adct:
    about: The adaptive preset's choice for digit codes, with a label. rbst, ramp and ngtg.
    tree: { auntsuncles: [rbst, ramp, ngtg] }
