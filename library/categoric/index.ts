export { capCodes } from './cap-codes.ts';
export { joinBits, joinLevels } from './join-columns.ts';
export { binaryLevels, oneHotLevels, ordinalLevels } from './level-codes.ts';
export { levelShare } from './level-share.ts';
export { mergeLevels } from './merge-levels.ts';
export { smoothLabels } from './smooth-labels.ts';
export { textLength } from './text-length.ts';
export { twoLevels } from './two-levels.ts';
export { upperCase } from './upper-case.ts';
