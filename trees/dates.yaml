group: Dates and times
defaults: { gaps: datetime, yields: numeric, fill: adjinfill }
categories:
  tmzn:
    about: Passes dates through, converted from UTC if a time zone is given.
    kernel: timeZone
    yields: totalexclude
    fill: naninfill
  date:
    like: tmzn
    about: The z-scores of the year, month, day, hour, minute and second.
    tree: { parents: [date], coworkers: [year, mnth, days, hour, mint, scnd] }
    label: year
  dat2:
    like: tmzn
    about: Flags for business hours, weekdays and holidays.
    tree: { parents: [dat2], coworkers: [bshr, wkdy, hldy] }
    label: hldy
  dat3:
    like: tmzn
    about: The year, and a sine and cosine for each smaller field.
    tree: { parents: [dat3], coworkers: [year, mnsn, mncs, dysn, dycs, hrsn, hrcs, misn, mics, scsn, sccs] }
    label: year
  dat4:
    like: tmzn
    about: The year, with cycles for the time of year and the time of day.
    tree: { parents: [dat4], coworkers: [year, mdsn, mdcs, hmss, hmsc] }
    label: year
  dat5:
    like: tmzn
    about: As dat4, with the seven-day cycle.
    tree: { parents: [dat5], coworkers: [year, mdsn, mdcs, dysn, dycs, hmss, hmsc] }
    label: year
  dat6:
    like: tmzn
    about: The default for dates, with the outputs of dat4 and the flags of dat2.
    tree: { parents: [dat6], coworkers: &standard [year, mdsn, mdcs, hmss, hmsc, bshr, wkdy, hldy] }
    label: year
  datd:
    like: tmzn
    about: The standard dat6, for when dat6 itself is redefined.
    tree: { parents: [datd], coworkers: *standard }
    label: mdsn
  lbda:
    about: The default for date labels, with the outputs of dat6.
    yields: totalexclude
    fill: naninfill
    tree: { auntsuncles: *standard }
    marker: false
    label: mdsn

  time:
    like: year
    about: One field of a date, chosen by scale. As a root, it gives year.
    tree: { auntsuncles: [year] }
  yea2:
    like: year
    about: The year, with cycles for the decade and the time of year.
    tree: { auntsuncles: [year, yrsn, yrcs, mdsn, mdcs] }
    label: year
  tmsc:
    about: The sine or cosine of one cycle, chosen by scale and function.
    kernel: dateCycle

  wkdy: { about: 1 from Monday to Friday., kernel: workday, yields: binary, fill: zeroinfill }
  bshr: { like: wkdy, about: '1 in business hours, from 9:00 to 17:59.', kernel: businessHours }
  hldy: { like: wkdy, about: 1 on a US federal holiday., kernel: holiday }

families:
  - each:
      - { code: year, scale: year }
      - { code: mnth, scale: month }
      - { code: days, scale: day }
      - { code: hour, scale: hour }
      - { code: mint, scale: minute }
      - { code: scnd, scale: second }
    categories:
      <code>: { about: The z-score of the <scale>., kernel: dateField, params: { scale: <scale> } }

  - each:
      - { sin: yrsn, cos: yrcs, scale: year, of: the year within its decade }
      - { sin: mnsn, cos: mncs, scale: month, of: the month }
      - { sin: mdsn, cos: mdcs, scale: monthday, of: the time of year }
      - { sin: dysn, cos: dycs, scale: day, of: the day of the month in a seven-day cycle }
      - { sin: dhms, cos: dhmc, scale: dayhourminute, of: the day of the month and its time in a seven-day cycle }
      - { sin: hrsn, cos: hrcs, scale: hour, of: the hour }
      - { sin: hmss, cos: hmsc, scale: hourminutesecond, of: the time of day }
      - { sin: misn, cos: mics, scale: minute, of: the minute }
      - { sin: mssn, cos: mscs, scale: minutesecond, of: the time within the hour }
      - { sin: scsn, cos: sccs, scale: second, of: the second }
    categories:
      <sin>: { like: tmsc, about: The sine of <of>., params: { scale: <scale>, function: sin } }
      <cos>: { like: tmsc, about: The cosine of <of>., params: { scale: <scale>, function: cos } }

  - each:
      - { code: mnt2, of: the month, label: mnsn, steps: [mnsn, mncs] }
      - code: mnt3
        of: each field from the month down
        label: mnsn
        steps: [mnsn, mncs, dysn, dycs, hrsn, hrcs, misn, mics, scsn, sccs]
      - { code: mnt4, of: the time of year, label: mdsn, steps: [mdsn, mdcs] }
      - { code: mnt5, of: the time of year and the time of day, label: mdsn, steps: [mdsn, mdcs, hmss, hmsc] }
      - code: mnt6
        of: the time of year, the seven-day cycle and the time of day
        label: mdsn
        steps: [mdsn, mdcs, dysn, dycs, hmss, hmsc]
      - { code: day2, of: the seven-day cycle, label: dysn, steps: [dysn, dycs] }
      - { code: day3, of: each field from the day down, label: dysn, steps: [dysn, dycs, hrsn, hrcs, misn, mics, scsn, sccs] }
      - { code: day4, of: the seven-day cycle to the minute, label: dhms, steps: [dhms, dhmc] }
      - { code: day5, of: the seven-day cycle to the minute and the time of day, label: dhms, steps: [dhms, dhmc, hmss, hmsc] }
      - { code: hrs2, of: the hour, label: hrsn, steps: [hrsn, hrcs] }
      - { code: hrs3, of: each field from the hour down, label: hrsn, steps: [hrsn, hrcs, misn, mics, scsn, sccs] }
      - { code: hrs4, of: the time of day, label: hmss, steps: [hmss, hmsc] }
      - { code: min2, of: the minute, label: misn, steps: [misn, mics] }
      - { code: min3, of: the minute and the second, label: misn, steps: [misn, mics, scsn, sccs] }
      - { code: min4, of: the time within the hour, label: mssn, steps: [mssn, mscs] }
      - { code: scn2, of: the second, label: scsn, steps: [scsn, sccs] }
    categories:
      <code>: { about: The sine and cosine of <of>., fill: naninfill, tree: { auntsuncles: <steps> }, label: <label> }

  - each:
      - { stem: wkd, scale: weekday, field: day of the week }
      - { stem: mnt, scale: month, field: month }
    categories:
      <stem>s:
        about: The <field>, one-hot encoded.
        kernel: calendarCode
        params: { scale: <scale> }
        yields: singlct
        tree: { parents: [<stem>s], coworkers: [text] }
        label: text
      <stem>o:
        like: <stem>s
        about: The <field>, as an ordinal code.
        tree: { parents: [<stem>o], coworkers: [ordl] }
        label: ordl
