group: Noise
categories:
  DPqt: { like: DPnb, about: "The quantile transform, with normal noise in training rows.", tree: { parents: [qtt1] } }
  DPbx:
    like: DPnb
    about: The z-score of the Box-Cox transform, with normal noise in training rows.
    gaps: positivenumeric
    tree: { parents: [bxc6] }
  DPpc:
    like: DPod
    about: The column as it came, with some training cells redrawn from its training values.
    params: { passthrough: true }
    gaps: totalexclude
    yields: totalexclude
    marker: false

families:
  # The second letter says which rows get noise. L is P with another shape.
  - each:
      - { D: DP, train: true, test: false, rows: training rows, shape: normal }
      - { D: DT, train: false, test: true, rows: test rows, shape: normal }
      - { D: DB, train: true, test: true, rows: training and test rows, shape: normal }
      - { D: DL, train: true, test: false, rows: training rows, shape: laplace }
    categories:
      <D>nb:
        about: The z-score, with <shape> noise in <rows>.
        kernel: additiveNoise
        params: &shaped { trainnoise: <train>, testnoise: <test>, noisedistribution: <shape> }
        gaps: numeric
        tree: { parents: [<D>n3] }
      <D>n3: { like: nmbr, about: The nmbr step of <D>nb., tree: { parents: [<D>n3], coworkers: [<D>nb] } }
      <D>mm:
        about: mnmx, with <shape> noise in <rows> that stays within 0 to 1.
        kernel: unitRangeNoise
        params: *shaped
        gaps: numeric
        tree: { parents: [<D>m2] }
      <D>m2: { like: mnmx, about: The mnmx step of <D>mm., tree: { parents: [<D>m2], coworkers: [<D>mm] } }
      <D>rt:
        about: retn, with <shape> noise in <rows> that stays within the training range.
        kernel: retainSignNoise
        params: *shaped
        gaps: numeric
        fill: meaninfill

  - each:
      - { D: DP, train: true, test: false, rows: training rows, words: mlhs }
      - { D: DT, train: false, test: true, rows: test rows, words: mThs }
      - { D: DB, train: true, test: true, rows: training and test rows, words: mBhs }
    categories:
      <D>od:
        about: ord3, with the level redrawn in some <rows>.
        kernel: levelNoise
        params: &roles { trainnoise: <train>, testnoise: <test> }
        yields: singlct
        tree: { parents: [<D>o4] }
      <D>o4: { like: ord3, about: The ord3 step of <D>od., tree: { parents: [<D>o4], coworkers: [<D>od] } }
      <D>bn:
        like: <D>od
        about: bnry, with the level redrawn in some <rows>.
        gaps: binary
        yields: binary
        tree: { parents: [<D>b2] }
      <D>b2: { like: bnry, about: The bnry step of <D>bn., tree: { parents: [<D>b2], coworkers: [<D>bn] } }

      <D>mc:
        about: The noise step of <D>h1, which redraws a set of columns together. As a root it is ordl.
        kernel: rowNoise
        params: *roles
        yields: boolexclude
        tree: { auntsuncles: [ordl] }
      <D>oh: { like: <D>mc, about: "onht, with the level redrawn in some <rows>.", yields: multirt, tree: { parents: [<D>o5] } }
      <D>o5: { like: onht, about: The onht step of <D>oh., tree: { parents: [<D>o5], coworkers: [<D>oh] } }
      <D>10: { like: <D>mc, about: "1010, with the level redrawn in some <rows>.", yields: "1010", tree: { parents: [<D>o6] } }
      <D>o6: { like: "1010", about: The 1010 step of <D>10., tree: { parents: [<D>o6], coworkers: [<D>10] } }
      <D>1s:
        like: <D>10
        about: 1010, in which some <rows> take the level of another row.
        params: { swapNoise: true }
        tree: { parents: [<D>o8] }
      <D>o8: { like: "1010", about: The 1010 step of <D>1s., tree: { parents: [<D>o8], coworkers: [<D>1s] } }
      <D>ns:
        like: <D>1s
        about: The z-score, in which some <rows> take the value of another row.
        gaps: numeric
        yields: numeric
        tree: { parents: [<D>n4] }
      <D>n4: { like: nmbr, about: The nmbr step of <D>ns., tree: { parents: [<D>n4], coworkers: [<D>ns] } }

      <D>h1: { like: hs10, about: "hs10, with the bucket redrawn in some <rows>.", tree: { parents: [<D>h1], coworkers: [<D>mc] } }
      <D>h2: { like: hsh2, about: "hsh2, with the bucket redrawn in some <rows>.", tree: { parents: [<D>h2], coworkers: [<D>o7] } }
      <D>o7: { like: <D>od, about: The noise step of <D>h2. As a root it is ordl., tree: { auntsuncles: [ordl] } }
      <D>hs: { like: hash, about: "hash, with a word redrawn in some <rows>.", tree: { parents: [<D>hs], coworkers: [<words>] } }
      <words>:
        like: mlti
        about: The noise step of <D>hs, which applies <D>od to each column. As a root it is ordl.
        params: { normCategory: <D>od }
        yields: ordlexclude
        tree: { auntsuncles: [ordl] }

      <D>ne:
        like: <D>nb
        about: Numbers as they came, with noise in <rows> that is scaled to their deviation.
        params: { rescaleSigmas: true }
        gaps: totalexclude
        yields: totalexclude
        marker: false
      <D>se:
        like: <D>1s
        about: Columns as they came, in which some <rows> take the values of another row.
        gaps: totalexclude
        yields: totalexclude
        marker: false
      <D>mp:
        like: <D>mc
        about: Columns with their gaps filled, redrawn together in some <rows>.
        gaps: exclude
        yields: exclude
        fill: adjinfill
        marker: false
      <D>sk:
        about: The column as it came, with a mask in some <rows>.
        kernel: maskNoise
        params: *roles
        gaps: totalexclude
        yields: totalexclude
        marker: false
