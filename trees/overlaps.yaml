group: Text overlaps and search
categories:
  splt: { about: A flag for each of the longest texts that entries share., kernel: overlapFlags, yields: multirt }
  sp15:
    like: splt
    about: As splt, with the shorter overlaps inside longer ones too.
    params: { concurrentActivations: true }
    yields: concurrent_act
  sp19: { about: A binary code for each combination of the overlaps of sp15., kernel: overlapPatterns, yields: '1010' }
  sbst: { about: A flag for each entry that lies whole inside another., kernel: entryFlags, yields: concurrent_act }
  sbs3: { about: A binary code for each combination of the flags of sbst., kernel: entryPatterns, yields: '1010' }

  srch: { about: A flag for each search term., kernel: searchFlags, yields: concurrent_act }
  src3: { like: srch, about: 'As srch, for the terms that training holds.', params: { onlyFound: true } }
  src4: { about: An ordinal code for the last search term that an entry holds., kernel: searchCode, yields: singlct }

  spl2:
    about: Each entry's longest overlap, or else the entry itself, as an ordinal code.
    kernel: longestOverlap
    yields: totalexclude
    tree: { parents: [spl2], coworkers: [ord3] }
    label: ord3
  spl5:
    like: spl2
    about: As spl2, with one code for all the entries that have no overlap.
    params: { consolidateNonoverlaps: true }
    tree: { parents: [spl5], coworkers: [ord3] }
    label: ord3
  spl6:
    like: spl2
    about: As spl2, with flags for the overlaps within the overlaps.
    tree: { parents: [spl6], children: [splt], friends: [ord3] }
    label: ord3
  spl7:
    like: spl5
    about: As spl5, down to overlaps of one character.
    params: { minsplit: 1 }
    tree: { parents: [spl7], coworkers: [ord3] }
    label: ord3
  txt3:
    like: spl2
    about: Each entry's longest overlap, one-hot encoded.
    tree: { parents: [txt3], coworkers: [text] }
    label: text
  ors7:
    like: spl5
    about: As ors6, with the z-score of the number in each entry.
    tree: { parents: [spl6, nmr2], auntsuncles: [ord3] }
    label: ord3
  or23:
    like: UPCS
    about: In capitals, an ordinal code for the entry, the number in it, and the overlap code of sp19.
    tree: { parents: [or23], coworkers: [nmcm, sp19, ord3] }
    label: ord3

families:
  - each:
      - { code: spl8, base: splt }
      - { code: sp16, base: sp15 }
      - { code: sp20, base: sp19 }
      - { code: sbs2, base: sbst }
      - { code: sbs4, base: sbs3 }
      - { code: src2, base: src3 }
    categories:
      <code>: { like: <base>, about: 'As <base>, parsing only the entries seen in training.', params: { testSameAsTrain: true } }

  - each: [{ code: spl9, base: spl2 }, { code: sp10, base: spl5 }]
    categories:
      <code>:
        like: <base>
        about: As <base>, parsing only the entries seen in training.
        params: { testSameAsTrain: true }
        tree: { parents: [<code>], coworkers: [ord3] }
        label: ord3

  - each:
      - { code: sp11, base: spl2, next: spl5, tiers: Two }
      - { code: sp12, base: spl2, next: sp11, tiers: Three }
      - { code: sp13, base: spl9, next: sp10, tiers: Two }
      - { code: sp14, base: spl9, next: sp13, tiers: Three }
      - { code: sp17, base: spl2, next: spl5, tiers: Two }
      - { code: sp18, base: spl2, next: sp17, tiers: Three }
    categories:
      <code>:
        like: <base>
        about: <tiers> tiers of overlaps, as in <base> and then <next>, with an ordinal code for each.
        tree: { parents: [<code>], niecesnephews: [<next>], coworkers: [ord3] }
        label: ord3

  - each: [{ code: ors2, base: spl2, step: spl2 }, { code: ors5, base: spl5, step: spl5 }, { code: ors6, base: spl5, step: spl6 }]
    categories:
      <code>:
        like: <base>
        about: An ordinal code for the entry, beside the outputs of <step>.
        tree: { parents: [<step>], auntsuncles: [ord3] }
        label: ord3

  - each: [{ plain: or11, numbered: or12, step: sp11, tiers: two }, { plain: or13, numbered: or14, step: sp12, tiers: three }]
    categories:
      <plain>:
        like: '1010'
        about: A binary code for the entry, and <tiers> tiers of overlaps.
        tree: { parents: [<step>], auntsuncles: ['1010'] }
        label: ord3
      <numbered>:
        like: '1010'
        about: As <plain>, with the z-score of the number in each entry.
        tree: { parents: [nmr2], siblings: [<step>], auntsuncles: ['1010'] }
        label: ord3

  - each: [{ code: or15, step: sp13, tiers: two }, { code: or17, step: sp14, tiers: three }]
    categories:
      <code>:
        like: UPCS
        about: In capitals, a binary code for the entry, and <tiers> tiers of overlaps by <step>.
        tree: { parents: [<code>], children: [<step>], coworkers: ['1010'] }
        label: ord3

  - each:
      - { code: or16, number: nmr2, step: sp13, tiers: two }
      - { code: or18, number: nmr2, step: sp14, tiers: three }
      - { code: or19, number: nmc8, step: sp13, tiers: two }
      - { code: or20, number: nmc8, step: sp14, tiers: three }
      - { code: or21, number: nmc8, step: sp17, tiers: two }
      - { code: or22, number: nmc8, step: sp18, tiers: three }
    categories:
      <code>:
        like: UPCS
        about: In capitals, a binary code for the entry, its number by <number>, and <tiers> tiers of overlaps by <step>.
        tree: { parents: [<code>], children: [<number>], niecesnephews: [<step>], coworkers: ['1010'] }
        label: ord3
