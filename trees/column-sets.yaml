group: Sets of columns
categories:
  mlti:
    about: Within a tree, applies normCategory to each column of a set. As a root it is nmbr.
    kernel: eachColumn
    yields: concurrent_nmbr
    tree: { auntsuncles: [nmbr] }
  mlto:
    like: mlti
    about: Within a tree, applies ord3 to each column of a set. As a root it is ord3.
    params: { normCategory: ord3, normParams: { strConvert: false } }
    yields: concurrent_ordl
    tree: { auntsuncles: [ord3] }
  bnst:
    about: Within a tree, joins a set of bits into one text, such as 0110.
    kernel: joinBits
    yields: totalexclude
    tree: { auntsuncles: [bnst], coworkers: [ord3] }
  bnso: { like: bnst, about: "Within a tree, turns a set of bits into one ordinal code.", tree: { parents: [bnso], coworkers: [ord3] } }

families:
  - each:
      - { code: cnsl, step: mlt1, then: "1010" }
      - { code: cns2, step: mlt2, then: onht }
      - { code: cns3, step: mlt3, then: ord3 }
    categories:
      <code>:
        about: Treats each combination of several columns as one level, encoded by <then>.
        kernel: joinLevels
        yields: exclude
        tree: { parents: [<step>], coworkers: [<then>] }
      <step>:
        like: mlto
        about: The step of <code> that gives each column its ordinal codes.
        params: { normParams: {} }
        tree: { auntsuncles: [<step>], children: [<code>] }
