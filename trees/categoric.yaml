group: Levels
categories:
  "1010":
    about: Binary code of each level, in alphabetical order. Gaps and unseen levels are all zeros.
    kernel: binaryLevels
    yields: "1010"
  101d: { like: "1010", about: "As 1010, under a code that is free to take other parameters." }
  10mz: { like: "1010", about: Binary code in which the commonest levels have the fewest ones., params: { maxZero: true } }

  text: { about: "One-hot, with a column named for each level, commonest first.", kernel: oneHotLevels, yields: multirt }
  texd: { like: text, about: "As text, under a code that is free to take other parameters." }
  txt2: { like: text, about: text beside the overlaps of splt., tree: { auntsuncles: [text], cousins: [splt] }, label: text }
  onht: { like: text, about: "One-hot, with numbered columns, commonest first.", params: { suffixConvention: onht } }

  ord3: { about: "Ordinal code, commonest level first. Gaps and unseen levels are 0.", kernel: ordinalLevels, yields: singlct }
  ordd: { like: ord3, about: "As ord3, under a code that is free to take other parameters." }
  ordl: { like: ord3, about: Ordinal code in alphabetical order. Gaps and unseen levels are 0., params: { frequencySort: false } }
  ord5: { like: ordl, about: "As ordl, but the first level is 0 and shares that code with gaps.", params: { nullActivation: false } }
  ord2: { like: ordl, about: ordl scaled to the range 0 to 1., tree: { parents: [ord2], coworkers: [mnmx] } }
  ord4: { like: ord3, about: "The rank of each level's frequency, scaled to the range 0 to 1.", tree: { parents: [ord4], coworkers: [mnmx] } }
  or10: { like: ord3, about: ord4 beside 1010., tree: { parents: [ord4], auntsuncles: ["1010"], coworkers: [mnmx] }, label: mnmx }
  om10:
    like: ord3
    about: "For numbers that may be levels: ord4, 1010 and mnmx."
    gaps: numeric
    tree: { parents: [ord4], auntsuncles: ["1010", mnmx], coworkers: [mnmx] }
    label: mnmx
  mmor:
    like: ord3
    about: "For numbers that repeat: ord4 and mnmx."
    gaps: numeric
    yields: numeric
    tree: { parents: [ord4], auntsuncles: [mnmx] }
    label: mnmx
  ntgr:
    like: ord3
    about: "For integers of unknown meaning: scaled frequency rank, retn, 1010 and ordl."
    gaps: integer
    tree: { parents: [ntgr], auntsuncles: [retn, "1010", ordl], coworkers: [mnmx] }
    label: mnmx
  ntg2:
    like: ntgr
    about: ntgr with one-hot powers of ten.
    tree: { parents: [ntg2], auntsuncles: [retn, "1010", ordl, pwr2], coworkers: [mnmx] }
    label: mnmx
  ntg3:
    like: ntgr
    about: ntgr with ordinal powers of ten in place of 1010.
    tree: { parents: [ntg3], auntsuncles: [retn, ordl, por2], coworkers: [mnmx] }
    label: mnmx

  bnry:
    about: One column for two levels. The commoner is 1, and so are gaps.
    kernel: twoLevels
    gaps: binary
    yields: binary
  bnrd: { like: bnry, about: "As bnry, under a code that is free to take other parameters." }
  bnr2: { like: bnry, about: "As bnry, but gaps are 0, like the rarer level.", params: { infillconvention: zerovalue } }

  maxb: { about: ord3 with its rarest levels pooled in one code., kernel: capCodes, yields: singlct, fill: adjinfill, tree: { parents: [or3b] } }
  matx: { like: maxb, about: One-hot with the rarest levels pooled., tree: { parents: [or3c], coworkers: [onht] } }
  ma10: { like: maxb, about: Binary code with the rarest levels pooled., tree: { parents: [or3d], coworkers: ["1010"] } }
  or3b: { like: ord3, about: The ord3 step of maxb., tree: { auntsuncles: [or3b], coworkers: [maxb] } }
  or3c: { like: ord3, about: The ord3 step of matx., tree: { auntsuncles: [or3c], children: [matx] } }
  or3d: { like: ord3, about: The ord3 step of ma10., tree: { auntsuncles: [or3d], children: [ma10] } }

  aggt: { about: "Merges the levels listed in aggregate, then ord3.", kernel: mergeLevels, yields: totalexclude, tree: { parents: [aggt], coworkers: [ord3] } }
  ucct: { about: The share of training rows that held the level., kernel: levelShare }

  lngt: { about: The number of characters. A gap counts as 3., kernel: textLength, yields: integer }
  lngm: { like: lngt, about: "The number of characters, scaled to the range 0 to 1.", tree: { parents: [lngm], coworkers: [mnmx] } }
  lnlg: { like: lngt, about: The natural logarithm of the number of characters., tree: { parents: [lnlg], coworkers: [logn] } }

  smth:
    about: One-hot whose training rows are smoothed, with the remainder shared evenly.
    kernel: smoothLabels
    yields: exclude
    tree: { parents: [smt0], coworkers: [smth] }
    marker: false
  fsmh:
    like: smth
    about: As smth, with the remainder shared by frequency.
    params: { lsFit: true }
    tree: { parents: [fsm0], coworkers: [fsmh] }
    marker: false
  smt0: { like: text, about: "The one-hot step of smth. As a root, smth with a gap marker.", tree: { parents: [smt0], coworkers: [smth] } }
  fsm0: { like: text, about: "The one-hot step of fsmh. As a root, fsmh with a gap marker.", tree: { parents: [fsm0], coworkers: [fsmh] } }

  UPCS: { about: "The text in upper case, not encoded.", kernel: upperCase, yields: totalexclude }
  Utx2: { like: UPCS, about: "Upper case, then text and splt.", tree: { parents: [Utx2], coworkers: [text], friends: [splt] }, label: text }
  Utx3: { like: UPCS, about: "Upper case, then txt3.", tree: { parents: [Utx3], children: [txt3] }, label: text }
  Ucct: { like: UPCS, about: "Upper case, then ucct and ord3.", tree: { parents: [Ucct], coworkers: [ucct, ord3] }, label: ord3 }
  Uor2: { like: UPCS, about: "Upper case, then ord2.", tree: { parents: [Uor2], children: [ord2] } }
  Uor6: { like: UPCS, about: "Upper case, then spl6 and ord3.", tree: { parents: [Uor6], children: [spl6], coworkers: [ord3] }, label: ord3 }

families:
  - each:
      - { code: Unht, then: onht }
      - { code: Utxt, then: text }
      - { code: Uord, then: ordl }
      - { code: Uor3, then: ord3 }
      - { code: U101, then: "1010" }
      - { code: Uhsh, then: hash }
      - { code: Uhs2, then: hsh2 }
      - { code: Uh10, then: hs10 }
    categories:
      <code>: { like: UPCS, about: "Upper case, then <then>.", tree: { parents: [<code>], coworkers: [<then>] } }
