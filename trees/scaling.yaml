group: Numeric scaling
defaults: { gaps: numeric, yields: numeric, fill: meaninfill }
categories:
  nmbr:
    about: The z-score, (x - mean) / standard deviation. The default for numbers.
    kernel: zScore
    fill: negzeroinfill
    tree: { parents: [nmbr] }
    withBins: { friends: [bint] }
  nmbd:
    like: nmbr
    about: Another name for the tree of nmbr.
    tree: { parents: [nmbr] }
    withBins: { friends: [bint] }
    label: nmbr
  nbr2: { like: nmbr, about: "The z-score alone, whatever binstransform says." }
  nbr3:
    like: nmbr
    about: The z-score, and one-hot bins of it.
    tree: { parents: [nbr3], friends: [bint] }
    label: nbr3
  nbr4:
    like: nmbr
    about: The z-score, with a plain 0 for a gap.
    params: { absZero: false }
    fill: zeroinfill

  mean: { about: (x - mean) / (max - min)., kernel: meanRange }
  mea2: { like: mean, about: Both mean and nmbr., tree: { parents: [nmbr], auntsuncles: [mean] }, label: mean }
  mea3: { like: mean, about: Both mean and bins., tree: { auntsuncles: [mean, bins] }, label: mean }

  mnmx: { about: Scales the training range to 0 to 1., kernel: minMax }
  mnm2: { like: mnmx, about: Both mnmx and nmbr., tree: { parents: [nmbr], auntsuncles: [mnmx] }, label: mnmx }
  mnm5:
    like: mnmx
    about: Both mnmx and a z-score that binstransform leaves alone.
    tree: { auntsuncles: [mnmx], cousins: [nmbr] }
    label: mnmx
  mnm6: { like: mnmx, about: "As mnmx, and never below 0.", params: { floor: true } }
  mnm7: { like: mnmx, about: Both mnmx and bins., tree: { auntsuncles: [mnmx, bins] }, label: mnmx }
  mnm4: { about: "Scales the 1st to 99th percentile to 0 to 1, and clips the rest.", kernel: quantileMinMax }
  mnm3:
    like: mnm4
    about: Both the clipped scaling of mnm4 and nmbr.
    tree: { parents: [nmbr], auntsuncles: [mnm3] }
    label: mnm3

  mxab: { about: Divides by the greatest magnitude., kernel: maxAbs }

  retn: { about: "Divides by the range, and keeps each value's sign.", kernel: retainSign }
  rtbn: { like: retn, about: Both retn and bsor., tree: { auntsuncles: [retn, bsor] }, label: retn }
  rtb2: { like: retn, about: Both retn and bins., tree: { auntsuncles: [retn, bins] }, label: retn }

  MADn: { about: (x - mean) / median absolute deviation., kernel: medianDeviation }
  MAD2: { like: MADn, about: The z-score of MADn., tree: { parents: [MAD2], children: [nmbr] } }
  MAD3: { like: MADn, about: (x - max) / median absolute deviation., params: { center: max } }
