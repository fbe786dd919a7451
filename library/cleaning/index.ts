export { dateParts } from './date-parts.ts';
export { lookUp } from './look-up.ts';
export { passLevels } from './pass-levels.ts';
export { roundFills } from './round-fills.ts';
export { winsorize } from './winsorize.ts';
export { yesOrNo } from './yes-or-no.ts';
