/**
 * Working memory for the node being split. Nothing here is kept across a pause.
 *
 * It is of fixed size, and each module binds it to constants of its own, because V8 then compiles an array's address
 * and length into the loop. Arrays that arrive as arguments, fields or imports are looked up again on every access.
 */
export const MOST_ROWS = 500_000;
export const MOST_CLASSES = 1024;

export const SCRATCH = {
  // By a row's place in the node.
  nodeRows: new Int32Array(MOST_ROWS),
  rowWeights: new Int32Array(MOST_ROWS),
  rowClasses: new Int32Array(MOST_ROWS),
  rowLeaves: new Int32Array(MOST_ROWS),
  /** Each row's weight and target in one number, as `Splitter` describes. */
  packed: new Float64Array(MOST_ROWS),
  /** The same for a booster's whole tree, by the row itself. */
  packedByRow: new Float64Array(MOST_ROWS),

  /** The bins of one input that have rows, in rising order, and the sum of `packed` in each. */
  listedBins: new Int32Array(256),
  listedSums: new Float64Array(256),

  /** The classes that the node has, and by class its weight there. */
  classesMet: new Int32Array(MOST_CLASSES),
  classWeights: new Int32Array(MOST_CLASSES),
};
