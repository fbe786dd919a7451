group: Labels
defaults: { marker: false }
categories:
  lbnb: { like: nmbr, about: A numeric label as a z-score. }
  lbnm: { like: exc2, about: A numeric label as it is. }
  lbor: { like: ord3, about: "A class label as a code from 0, commonest first.", params: { nullActivation: false } }
  lbos: { like: lbor, about: The codes of lbor as text., tree: { parents: [lbos], coworkers: [strg] } }
  lbbn: { like: bnry, about: A two-class label in one column. The commoner class is 0., params: { invert: true } }
  lb10: { like: "1010", about: A class label as a binary code. }
  lbte: { like: text, about: A class label as one-hot columns. }
  lbsm: { like: smth, about: A class label as smoothed one-hot columns. Give its parameters to smth., tree: { parents: [smt0], coworkers: [lbsm] } }
  lbfs: { like: fsmh, about: "As lbsm, with the remainder shared by frequency. Give its parameters to fsmh.", tree: { parents: [fsm0], coworkers: [lbfs] } }
