group: Numbers as bits
defaults: { gaps: numeric, yields: numeric, fill: meaninfill }
categories:
  qbt1:
    about: Fixed-point binary, with a sign, 3 whole and 12 fractional bits. A gap sets the sign alone.
    kernel: qNotation
    yields: boolexclude
    fill: naninfill
  qbt2: { like: qbt1, about: A sign and 15 whole bits., params: { integerBits: 15, fractionalBits: 0 } }
  qbt3:
    like: qbt1
    about: 3 whole and 13 fractional bits, with no sign.
    params: { signBit: false, fractionalBits: 13 }
    gaps: nonnegativenumeric
    fill: zeroinfill
  qbt4: { like: qbt3, about: "16 whole bits, with no sign.", params: { integerBits: 16, fractionalBits: 0 } }
  qbt5: { like: qbt1, about: "A sign, 4 whole and 3 fractional bits.", params: { integerBits: 4, fractionalBits: 3 } }

  nmqb: { like: nmbr, about: The bits of the z-score., tree: { parents: [nmqb], coworkers: [qbt1] }, label: qbt1 }
  nmq2: { like: nmbr, about: The z-score and its bits., tree: { parents: [nmq2], friends: [qbt1] }, label: qbt1 }
  mmqb: { like: mnmx, about: The bits of mnmx., tree: { parents: [mmqb], coworkers: [qbt3] }, label: qbt3 }
  mmq2: { like: mnmx, about: Both mnmx and its bits., tree: { parents: [mmq2], friends: [qbt3] }, label: qbt3 }

  lgnr:
    about: A bit for the sign, and eight for the logarithm of the magnitude.
    kernel: magnitudeBranch
    gaps: nonzeronumeric
    tree: { parents: [lgnr, sgn3], children: [lgn2] }
    label: qbt5
  lgn2:
    like: logn
    about: The bits of the natural logarithm.
    tree: { parents: [lgn2], coworkers: [qbt5] }
    label: qbt5
  sgn3:
    about: A copy, which starts the sign's branch of lgnr.
    kernel: signBranch
    params: { suffix: "" }
    gaps: exclude
    yields: totalexclude
    fill: naninfill
    tree: { auntsuncles: [sgn3], children: [sgn4] }
  sgn4:
    like: sgn3
    about: A copy, which leads from sgn3 to sgn1.
    kernel: identity
    tree: { auntsuncles: [sgn4], children: [sgn1] }
  sgn1:
    like: mltp
    about: 1 for a negative number, and else 0.
    params: { multiply: -1 }
    tree: { parents: [sgn1], coworkers: [sgn2] }
    label: sgn2
  sgn2: { like: bkt3, about: "1 for a positive number, 0 for any other, and 2 for a gap.", params: { buckets: [0] } }
