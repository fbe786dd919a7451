export { combinations } from './combinations.ts';
export { kernelProjection } from './kernel-projection.ts';
export { projection } from './projection.ts';
