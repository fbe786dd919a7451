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
