// A warning's code is any text to users, so a program may name a code of another release.
import { automunge, type Warning, type WarningCode } from 'mungetree';

const { warnings } = automunge({ age: [1] }).postprocessDict;
export const own: Warning[] = [...warnings, { code: 'MY_OWN', message: '' }];
export const has = (wanted: string): boolean => warnings.map(({ code }) => code).includes(wanted);

export const known: WarningCode = 'UNSEEN_LEVEL';
// @ts-expect-error: it is UNSEEN_LEVEL.
export const misspelt: WarningCode = 'UNSEEN_LEVELS';
