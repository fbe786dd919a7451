// Sends rows down a saved tree. Which way a row goes is unpredictable, so masks take the place of branches.

export const KIND_BITS = 4;
export const KIND_MASK = 15;

/** So many rows, with their bins, stay in the processor's cache. */
export const BLOCK_ROWS = 2048;
/** Fewer rows than this are not worth dividing at a node. */
const FEW_ROWS = 6;

const leaves = new Int32Array(BLOCK_ROWS);
/** Three lists of rows: all in order, then two that take turns to hold the rows of the nodes at one depth. */
const lists = new Int32Array(3 * BLOCK_ROWS).map((_, at) => at);

/** 1 if the bin is right of a cut. */
export const passesCut = (bin: number, kind: number, lastLeft: number): number =>
  (lastLeft - ((bin - kind) & 255)) >>> 31;

/** 1 if the bin is in the set whose words start at `first`. */
export const isInSet = (bin: number, kind: number, words: Int32Array, first: number): number =>
  bin >> 5 < kind - 1 ? (words[first + (bin >> 5)] >> bin) & 1 : 0;

function walk(nodes: Int32Array, from: number, bins: Uint8Array, offset: number, stride: number): number {
  let at = from;
  for (let head = nodes[at]; head >= 0; head = nodes[at]) {
    const bin = bins[offset + (head >> KIND_BITS) * stride];
    const kind = head & KIND_MASK;
    if (kind < 2) at += 3 + ((nodes[at + 1] - 3) & -passesCut(bin, kind, nodes[at + 2]));
    else at += kind + 1 + ((nodes[at + 1] - kind - 1) & -isInSet(bin, kind, nodes, at + 2));
  }
  return at;
}

/** Divides the rows from `start` to `end` of `lists` between the children of the node at `at`, and so on down. */
function divide(
  nodes: Int32Array,
  at: number,
  bins: Uint8Array,
  first: number,
  stride: number,
  start: number,
  end: number,
  depth: number,
): void {
  const head = nodes[at];
  if (head < 0) {
    for (let i = start; i < end; i++) leaves[lists[i]] = at;
    return;
  }
  // The limit on depth keeps an edited dict from overflowing the stack.
  if (end - start < FEW_ROWS || depth > 100) {
    for (let i = start; i < end; i++) leaves[lists[i]] = walk(nodes, at, bins, first + lists[i], stride);
    return;
  }
  const column = first + (head >> KIND_BITS) * stride;
  const kind = head & KIND_MASK;
  const lastLeft = nodes[at + 2];
  const shift = start < 2 * BLOCK_ROWS ? BLOCK_ROWS : -BLOCK_ROWS;
  let left = start + shift;
  let right = end + shift - 1;
  for (let i = start; i < end; i++) {
    const row = lists[i];
    const bin = bins[(column + row) | 0];
    const goesRight = kind < 2 ? passesCut(bin, kind, lastLeft) : isInSet(bin, kind, nodes, at + 2);
    lists[left] = row;
    lists[right] = row;
    left = (left + 1 - goesRight) | 0;
    right = (right - goesRight) | 0;
  }
  divide(nodes, at + Math.max(3, kind + 1), bins, first, stride, start + shift, left, depth + 1);
  divide(nodes, at + nodes[at + 1], bins, first, stride, left, end + shift, depth + 1);
}

/**
 * Where the leaf of each of `count` rows starts. The bin of row `i` for an input is at `first + i + input * stride`.
 * The next call overwrites the result.
 */
export function findLeaves(
  nodes: Int32Array,
  root: number,
  bins: Uint8Array,
  first: number,
  count: number,
  stride: number,
): Int32Array {
  if (count === 1) leaves[0] = walk(nodes, root, bins, first, stride);
  else divide(nodes, root, bins, first, stride, 0, count, 0);
  return leaves;
}
