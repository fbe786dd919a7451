export { gapMarker } from './gap-marker.ts';
export { identity } from './identity.ts';
export { passNumbers } from './numbers.ts';
