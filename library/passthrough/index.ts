export { gapMarker } from './gap-marker.ts';
export { identity } from './identity.ts';
export { passIntegers, passNumbers, passText } from './retype.ts';
export { shuffle } from './shuffle.ts';
