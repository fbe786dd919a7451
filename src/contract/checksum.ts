import { MungeError } from '../base/errors.ts';

const DEEPEST = 200;
const double = new Float64Array(1);
const halves = new Int32Array(double.buffer);

function mix(hash: number, word: number): number {
  const mixed = Math.imul(hash ^ word, 0x9e3779b1);
  return mixed ^ (mixed >>> 15);
}

export function mixNumber(hash: number, value: number): number {
  if ((value | 0) === value) return mix(hash, value);
  double[0] = value;
  return mix(mix(hash + 1, halves[0]), halves[1]);
}

export function mixText(seed: number, text: string): number {
  let hash = mix(seed + 2, text.length);
  for (let i = 0; i < text.length; i++) hash = mix(hash, text.charCodeAt(i));
  return hash;
}

function mixValue(seed: number, value: unknown, depth: number): number {
  if (typeof value === 'number') return mixNumber(seed, value);
  if (typeof value !== 'object' || value === null) return mixText(seed + (typeof value).length, String(value));
  if (depth > DEEPEST) throw new MungeError('INVALID_DICT', 'The dict is nested too deeply, or holds itself.');
  if (Array.isArray(value)) {
    let hash = mix(seed + 3, value.length);
    for (let i = 0; i < value.length; i++) {
      const item = value[i];
      hash = typeof item === 'number' ? mixNumber(hash, item) : mixValue(hash, item, depth + 1);
    }
    return hash;
  }
  // A sum, because stores such as jsonb reorder keys.
  let sum = 0;
  for (const [key, item] of Object.entries(value)) {
    if (item !== undefined) sum = (sum + mixValue(mixText(0, key), item, depth + 1)) | 0;
  }
  return mix(seed + 4, sum);
}

/** Detects damage and edits. It is no signature: whoever can write a dict can compute it. */
export const checksumOf = (dict: object): string =>
  (mixValue(0, { ...dict, checksum: undefined }, 0) >>> 0).toString(16).padStart(8, '0');

/** The dict with a checksum of its present content. */
export const sealed = <Dict extends object>(dict: Dict): Dict & { checksum: string } => ({
  ...dict,
  checksum: checksumOf(dict),
});
