group: Cleaning and plain conversions
categories:
  rndf:
    about: Numbers as they are. A filled gap is rounded to the decimal places of the training values.
    kernel: roundFills
    gaps: numeric
    fill: meaninfill
  winz:
    about: As rndf, with each outlier moved to the nearer of Tukey's fences.
    kernel: winsorize
    gaps: numeric
    fill: medianinfill
  pslv:
    about: Levels as they are, with the commonest in each gap.
    kernel: passLevels
    yields: totalexclude
    fill: modeinfill
  dprt:
    about: The day, month, year, hour, minute and second as plain integers.
    kernel: dateParts
    gaps: datetime
    yields: integer
    fill: medianinfill
  ysno:
    about: 1 for the levels that mean yes, whether named or recognised, and 0 for those that mean no.
    kernel: yesOrNo
    yields: binary
    fill: modeinfill
  lkup:
    about: The number that a mapping of your own gives each level.
    kernel: lookUp
