group: Numeric transforms
defaults: { gaps: numeric, yields: numeric, fill: meaninfill }
categories:
  bxcx:
    about: The z-score of the Box-Cox power that makes positive values most nearly normal.
    kernel: boxCox
    gaps: positivenumeric
    tree: { parents: [bxcx], children: [nmbr] }
    label: nmbr
  bxc2:
    like: bxcx
    about: Both bxcx of the positive values and the z-score of all.
    gaps: nonzeronumeric
    tree: { parents: [bxc2], siblings: [nmbr], children: [nmbr] }
    label: nmbr
  bxc3: { like: bxcx, about: As bxcx., tree: { parents: [bxc3], children: [nmbr] }, label: nmbr }
  bxc4:
    like: bxcx
    about: As bxcx, whatever binstransform says.
    tree: { parents: [bxc4], coworkers: [nbr2] }
    label: nbr2
  bxc5:
    like: bxcx
    about: The z-score and bins of the Box-Cox power, and mnmx of the input.
    tree: { parents: [bxc5], auntsuncles: [mnmx], coworkers: [nbr2, bins] }
    label: nbr2
  bxc6:
    like: bxcx
    about: The z-score of the Box-Cox power, with noise.
    tree: { parents: [bxc6], children: [bxc7] }
    label: DPbx
  bxc7:
    like: nmbr
    about: The z-score, with noise. The second generation of bxc6.
    tree: { parents: [bxc7], coworkers: [DPbx] }
    label: DPbx

  qttf: { about: "The rank among the training values, spread normally.", kernel: quantileTransform }
  qtt2:
    like: qttf
    about: The rank among the training values, from 0 to 1.
    params: { outputDistribution: uniform }
  qtt1: { like: qttf, about: "As qttf, with noise.", tree: { parents: [qtt1], coworkers: [DPqt] }, label: DPqt }

  log0: { about: The logarithm to base 10., kernel: commonLogarithm, gaps: positivenumeric }
  log1: { like: log0, about: Both log0 and pwr2., tree: { auntsuncles: [log0, pwr2] }, label: log0 }
  logn: { about: The natural logarithm., kernel: naturalLogarithm, gaps: positivenumeric }
  lgnm:
    like: logn
    about: The z-score of the logarithm, for log-normal values.
    tree: { parents: [lgnm], coworkers: [nmbr] }
    label: nmbr
  sqrt: { about: The square root., kernel: squareRoot, gaps: nonnegativenumeric }
  addd: { about: Adds a constant., kernel: addConstant }
  sbtr: { about: Subtracts a constant., kernel: subtractConstant }
  mltp: { about: Multiplies by a constant., kernel: multiplyByConstant }
  divd: { about: Divides by a constant., kernel: divideByConstant }
  rais: { about: Raises to a power., kernel: raiseToPower }
  absl: { about: The absolute value., kernel: absoluteValue }

families:
  - each:
      - { code: sint, operation: sin, name: sine }
      - { code: cost, operation: cos, name: cosine }
      - { code: tant, operation: tan, name: tangent }
      - { code: arsn, operation: arcsin, name: inverse sine }
      - { code: arcs, operation: arccos, name: inverse cosine }
      - { code: artn, operation: arctan, name: inverse tangent }
    categories:
      <code>: { about: The <name>., kernel: trigonometric, params: { operation: <operation> }, fill: adjinfill }
