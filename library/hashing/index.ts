export { hashBits } from './hash-bits.ts';
export { hashWords } from './hash-words.ts';
