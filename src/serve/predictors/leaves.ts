// Sends rows down a saved tree. Which way a row goes is unpredictable, so masks take the place of branches.

export const KIND_BITS = 4;
export const KIND_MASK = 15;

/** So many rows, with their bins, stay in the processor's cache. */
export const BLOCK_ROWS = 2048;
/** Fewer rows than this are not worth dividing at a node. */
const FEW_ROWS = 6;

/** Three lists of rows: all in order, then two that take turns to hold the rows of the nodes at one depth. */
const lists = new Int32Array(3 * BLOCK_ROWS).map((_, at) => at);
const groups = new Int32Array(3 * BLOCK_ROWS);
const setWords = new Int32Array(8);
let groupsEnd = 0;

/** What `sortRows` found. Each three numbers of `groups` are where a leaf starts, and a range of `lists` that reached it. */
export const SORTED = { lists, groups };

/** 1 if the bin is right of a cut. */
export const passesCut = (bin: number, kind: number, lastLeft: number): number =>
  (lastLeft - ((bin - kind) & 255)) >>> 31;

/** 1 if the bin is in the set whose words start at `first`. */
export const isInSet = (bin: number, kind: number, words: Int32Array, first: number): number =>
  (words[first + Math.min(bin >> 5, kind - 2)] >> bin) & (((bin >> 5) - kind + 1) >>> 31);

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

function addGroup(leaf: number, start: number, end: number): void {
  groups[groupsEnd++] = leaf;
  groups[groupsEnd++] = start;
  groups[groupsEnd++] = end;
}

// These two copy rows `shift` places along `lists`, those that go left first, and return where the others start.

function divideAtCut(
  bins: Uint8Array,
  column: number,
  start: number,
  end: number,
  shift: number,
  kind: number,
  lastLeft: number,
): number {
  let left = (start + shift) | 0;
  let right = (end + shift - 1) | 0;
  for (let i = start; i < end; i++) {
    const row = lists[i];
    const goesRight = passesCut(bins[(column + row) | 0], kind, lastLeft);
    lists[left] = row;
    lists[right] = row;
    left = (left + 1 - goesRight) | 0;
    right = (right - goesRight) | 0;
  }
  return left;
}

/** The set is in `setWords`. */
function divideBySet(bins: Uint8Array, column: number, start: number, end: number, shift: number): number {
  let left = (start + shift) | 0;
  let right = (end + shift - 1) | 0;
  for (let i = start; i < end; i++) {
    const row = lists[i];
    const bin = bins[(column + row) | 0];
    const goesRight = (setWords[bin >> 5] >> bin) & 1;
    lists[left] = row;
    lists[right] = row;
    left = (left + 1 - goesRight) | 0;
    right = (right - goesRight) | 0;
  }
  return left;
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
    if (end > start) addGroup(at, start, end);
    return;
  }
  // The limit on depth keeps an edited dict from overflowing the stack.
  if (end - start < FEW_ROWS || depth > 100) {
    for (let i = start; i < end; i++) addGroup(walk(nodes, at, bins, first + lists[i], stride), i, i + 1);
    return;
  }
  const column = first + (head >> KIND_BITS) * stride;
  const kind = head & KIND_MASK;
  const shift = start < 2 * BLOCK_ROWS ? BLOCK_ROWS : -BLOCK_ROWS;
  for (let word = 0; kind > 1 && word < 8; word++) setWords[word] = word < kind - 1 ? nodes[at + 2 + word] : 0;
  const left =
    kind < 2
      ? divideAtCut(bins, column, start, end, shift, kind, nodes[at + 2])
      : divideBySet(bins, column, start, end, shift);
  divide(nodes, at + Math.max(3, kind + 1), bins, first, stride, start + shift, left, depth + 1);
  divide(nodes, at + nodes[at + 1], bins, first, stride, left, end + shift, depth + 1);
}

/**
 * Sorts `count` rows by their leaves into `SORTED`, and returns where its groups end. The bin of row `i` for an input is
 * at `first + i + input * stride`.
 */
export function sortRows(
  nodes: Int32Array,
  root: number,
  bins: Uint8Array,
  first: number,
  count: number,
  stride: number,
): number {
  groupsEnd = 0;
  if (count === 1) addGroup(walk(nodes, root, bins, first, stride), 0, 1);
  else divide(nodes, root, bins, first, stride, 0, count, 0);
  return groupsEnd;
}
