group: Sequences
defaults: { gaps: numeric, yields: numeric, fill: adjinfill }
categories:
  dxdt:
    about: The value and its change from the row before, each scaled by retn.
    kernel: rateOfChange
    tree: { parents: [dxdt], auntsuncles: [retn], coworkers: [retn] }
    label: retn
  dxd2:
    about: The value and its change between means of two rows, each scaled by retn.
    kernel: smoothedRateOfChange
    tree: { parents: [dxd2], auntsuncles: [retn], coworkers: [retn] }
    label: retn
  mmdx:
    like: dxdt
    about: The value and its change from the row before, each as a z-score.
    tree: { parents: [mmdx], auntsuncles: [nbr2], coworkers: [nbr2] }
    label: nbr2
  nmdx:
    like: nmbr
    about: The z-score and its change from the row before, each scaled by retn.
    tree: { parents: [nmdx], children: [dxdt], coworkers: [retn] }
    label: retn
  dddt:
    like: dxdt
    about: The value and its change from the row before, unscaled.
    tree: { auntsuncles: [dddt, exc2] }
    label: dddt
  dedt:
    like: dxd2
    about: The value and its change between means of two rows, unscaled.
    tree: { auntsuncles: [dedt, exc2] }
    label: dedt

  shft: { about: The value of the row before., kernel: shiftRows, gaps: exclude, marker: false }
  shf2: { like: shft, about: The value two rows back., params: { periods: 2 }, marker: false }
  shf3: { like: shft, about: The value three rows back., params: { periods: 3 }, marker: false }
  shf7:
    like: shft
    about: The value and the two before it, each scaled by retn.
    tree: { parents: [shf4, shf5], auntsuncles: [retn], coworkers: [retn] }
    marker: false
    label: retn
  shf8:
    like: shft
    about: The value and the three before it, each scaled by retn.
    tree: { parents: [shf4, shf5, shf6], auntsuncles: [retn], coworkers: [retn] }
    marker: false
    label: retn

families:
  - each:
      - { code: shf4, periods: 1, back: one row }
      - { code: shf5, periods: 2, back: two rows }
      - { code: shf6, periods: 3, back: three rows }
    categories:
      <code>:
        like: shft
        about: The value, and the value <back> back, each scaled by retn.
        params: { periods: <periods> }
        tree: { parents: [<code>], auntsuncles: [retn], coworkers: [retn] }
        marker: false
        label: retn

  # Each order takes one difference and hands it to the order below, whose codes have x or t in place of a 1.
  - each:
      - { N: 2, lower: x, lowerRaw: t }
      - { N: 3, lower: 2, lowerRaw: 2 }
      - { N: 4, lower: 3, lowerRaw: 3 }
      - { N: 5, lower: 4, lowerRaw: 4 }
      - { N: 6, lower: 5, lowerRaw: 5 }
    categories:
      d<N>dt:
        like: dxdt
        about: As dxdt, with changes up to order <N>.
        tree: { parents: [d<N>dt], auntsuncles: [retn], niecesnephews: [d<lower>dt], coworkers: [retn] }
        label: retn
      d<N>d2:
        like: dxd2
        about: As dxd2, with changes up to order <N>.
        tree: { parents: [d<N>d2], auntsuncles: [retn], niecesnephews: [d<lower>d2], coworkers: [retn] }
        label: retn
      mmd<N>:
        like: dxdt
        about: As mmdx, with changes up to order <N>.
        tree: { parents: [mmd<N>], auntsuncles: [nbr2], niecesnephews: [mmd<lower>], coworkers: [nbr2] }
        label: nbr2
      nmd<N>:
        like: nmbr
        about: As nmdx, with changes up to order <N>.
        tree: { parents: [nmd<N>], children: [d<N>dt], coworkers: [retn] }
        label: retn
      ddd<N>:
        like: dxdt
        about: As dddt, with changes up to order <N>.
        tree: { parents: [ddd<N>], auntsuncles: [exc2], niecesnephews: [ddd<lowerRaw>] }
        label: dddt
      ded<N>:
        like: dxd2
        about: As dedt, with changes up to order <N>.
        tree: { parents: [ded<N>], auntsuncles: [exc2], niecesnephews: [ded<lowerRaw>] }
        label: dedt
