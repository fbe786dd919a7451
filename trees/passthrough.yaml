group: Pass-throughs and markers
defaults: { marker: false }
categories:
  NArw: { about: 1 where the source column has a gap., kernel: gapMarker, yields: boolexclude }
  excl:
    about: The column as it came. It gets no infill and informs none.
    kernel: identity
    gaps: totalexclude
    yields: totalexclude
  "null": { about: Drops the column., gaps: totalexclude, yields: totalexclude }
  exc2: { about: "Numbers as they are, with gaps filled.", kernel: passNumbers, gaps: numeric, fill: adjinfill, marker: true }
  exc6: { like: exc2, about: "exc2 with no gap marker.", tree: { auntsuncles: [exc2] } }
  exc3: { like: exc2, about: Numbers as they are beside their deviation bins., tree: { parents: [exc3], friends: [bins] }, label: exc3 }
  exc4: { like: exc2, about: Numbers as they are beside their powers of ten., tree: { parents: [exc4], friends: [pwr2] }, label: exc4 }
  exc5:
    about: Ordinal codes as they are, with gaps filled.
    kernel: passIntegers
    gaps: integer
    yields: singlct
    fill: adjinfill
    marker: true
  exc7: { like: exc5, about: "As exc5, with no gap marker." }
  exc8:
    like: exc5
    about: Whole amounts as they are, with gaps filled.
    params: { integertype: integer }
    yields: integer
    marker: true
  exc9: { like: exc8, about: "As exc8, with no gap marker." }
  strg: { about: Ordinal codes as text., kernel: passText, gaps: integer, yields: totalexclude, marker: true }
  copy: { like: excl, about: "A copy of the column, so that a tree can treat it in a second way.", gaps: exclude }
  shfl: { about: The column's values in random order., kernel: shuffle, gaps: exclude, yields: totalexclude }
  nuld: { like: "null", about: "As null, under a code that is free to take another tree." }
  NAr2: { like: NArw, about: 1 where the source column holds no number., gaps: numeric }
  NAr3: { like: NArw, about: 1 where the source column holds no number above 0., gaps: positivenumeric }
  NAr4: { like: NArw, about: 1 where the source column holds no number of at least 0., gaps: nonnegativenumeric }
  NAr5: { like: NArw, about: 1 where the source column holds no whole number., gaps: integer }
