export { additiveNoise } from './additive-noise.ts';
export { retainSignNoise, unitRangeNoise } from './bounded-noise.ts';
export { levelNoise, rowNoise } from './level-noise.ts';
export { maskNoise } from './mask-noise.ts';
