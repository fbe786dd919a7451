import { SCRATCH } from './scratch.ts';

const { nodeRows, packed, listedBins, listedSums } = SCRATCH;
const sums = new Float64Array(512);
const occupied = new Int32Array(8);

export function markBin(bin: number): void {
  occupied[(bin >> 5) & 7] |= 1 << bin;
}

/** Moves the marked bins to `listedBins`, and returns how many there are. */
export function listMarkedBins(): number {
  let count = 0;
  for (let word = 0; word < 8; word++) {
    for (let bits = occupied[word]; bits !== 0; bits &= bits - 1) {
      listedBins[count++ & 255] = (word << 5) + 31 - Math.clz32(bits & -bits);
    }
    occupied[word] = 0;
  }
  return count;
}

/** For far fewer rows than bins, a bitmap saves visiting the empty bins. */
function tallyFew(bins: Uint8Array, size: number): number {
  for (let i = 0; i < size; i++) {
    const bin = bins[nodeRows[i]];
    sums[bin] += packed[i];
    occupied[bin >> 5] |= 1 << bin;
  }
  const count = listMarkedBins();
  for (let at = 0; at < count; at++) {
    const bin = listedBins[at] & 255;
    listedSums[at] = sums[bin];
    sums[bin] = 0;
  }
  return count;
}

function tallyMany(bins: Uint8Array, binCount: number, size: number): number {
  // Rows in the same bin would each wait for the addition before. Two histograms let two proceed at once.
  const second = size > 4 * binCount ? 256 : 0;
  let i = 0;
  for (; i < size - 3; i += 4) {
    const a = bins[nodeRows[i]];
    const b = bins[nodeRows[i + 1]] | second;
    const c = bins[nodeRows[i + 2]];
    const d = bins[nodeRows[i + 3]] | second;
    sums[a] += packed[i];
    sums[b] += packed[i + 1];
    sums[c] += packed[i + 2];
    sums[d] += packed[i + 3];
  }
  for (; i < size; i++) sums[bins[nodeRows[i]]] += packed[i];
  for (let bin = 0; second > 0 && bin < binCount; bin++) {
    sums[bin] += sums[256 + bin];
    sums[256 + bin] = 0;
  }
  let count = 0;
  for (let bin = 0; bin < binCount; bin++) {
    const sum = sums[bin];
    sums[bin] = 0;
    listedBins[count] = bin;
    listedSums[count] = sum;
    count = (count + +(sum > 0)) & 511;
  }
  return count;
}

/** Sums the node's `size` packed rows by bin, into `listedBins` and `listedSums`. Returns how many bins it met. */
export const tally = (bins: Uint8Array, binCount: number, size: number): number =>
  2 * size < binCount ? tallyFew(bins, size) : tallyMany(bins, binCount, size);
