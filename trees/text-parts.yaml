group: Numbers, words and coordinates in text
categories:
  nmrc:
    about: The longest number in each entry.
    kernel: numberInText
    gaps: parsenumeric
    fill: meaninfill
  nmcm: { like: nmrc, about: 'The longest number in each entry, written as 1,234.5.', params: { convention: commas } }
  nmEU:
    like: nmrc
    about: The longest number in each entry, written as 1.234,5 or 1 234,5.
    params: { convention: spaces }

  strn:
    about: The longest stretch of each entry that holds no digit, as an ordinal code.
    kernel: wordsInText
    yields: totalexclude
    tree: { parents: [strn], coworkers: [ord3] }
    label: ord3

  GPS2:
    about: Latitude and longitude from a GPS record, in minutes of arc.
    kernel: coordinates
    yields: concurrent_nmbr
    fill: adjinfill
    marker: false
  GPS1:
    like: GPS2
    about: The z-scores of latitude and longitude, from a GPS record.
    tree: { parents: [GPS1], coworkers: [mlti] }
    label: mlti
  GPS3:
    like: GPS2
    about: As GPS1, for records that repeat.
    params: { gpsConvention: nonunique }
    tree: { parents: [GPS3], coworkers: [mlti] }
    label: mlti
  GPS4:
    like: GPS3
    about: As GPS1, parsing only the records seen in training.
    params: { testSameAsTrain: true }
    tree: { parents: [GPS4], coworkers: [mlti] }
    label: mlti
  GPS5:
    like: GPS3
    about: Ordinal codes for latitude and longitude, from a GPS record.
    tree: { parents: [GPS5], coworkers: [mlto] }
    label: mlto
  GPS6:
    like: GPS3
    about: The outputs of both GPS5 and GPS3.
    tree: { parents: [GPS6], coworkers: [mlto, mlti] }
    label: mlto

families:
  - each: [{ stem: nmr, base: nmrc }, { stem: nmc, base: nmcm }, { stem: nmE, base: nmEU }]
    categories:
      <stem>2: { like: <base>, about: The z-score of <base>., tree: { parents: [<stem>2], children: [nmbr] }, label: nmbr }
      <stem>3: { like: <base>, about: <base> scaled from 0 to 1., tree: { parents: [<stem>3], children: [mnmx] }, label: mnmx }
      <stem>4: { like: <base>, about: 'As <base>, parsing only the entries seen in training.', params: { testSameAsTrain: true } }
      <stem>5: { like: <stem>4, about: The z-score of <stem>4., tree: { parents: [<stem>5], children: [nmbr] }, label: nmbr }
      <stem>6: { like: <stem>4, about: <stem>4 scaled from 0 to 1., tree: { parents: [<stem>6], children: [mnmx] }, label: mnmx }
      <stem>7: { like: <base>, about: The same as <base>. }
      <stem>8: { like: <base>, about: The z-score of <stem>7., tree: { parents: [<stem>8], children: [nmbr] }, label: nmbr }
      <stem>9: { like: <base>, about: <stem>7 scaled from 0 to 1., tree: { parents: [<stem>9], children: [mnmx] }, label: mnmx }
