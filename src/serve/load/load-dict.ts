import { MungeError, messageOf, show } from '../../base/errors.ts';
import { isRecord, oncePer } from '../../base/json.ts';
import { checksumOf } from '../../contract/checksum.ts';
import { FORMAT_VERSION, type PostprocessDict } from '../../contract/dict-format.ts';
import type { Stated } from '../../data/reader/restate.ts';
import { checkPlans } from './check-plans.ts';
import { decipher, type Key } from './cipher.ts';
import { type LoadedSide, loadSide } from './load-side.ts';
import { migrated } from './migrate.ts';
import { withConventions } from './with-readers.ts';

/** The users' functions that a dict was fitted with, and never holds. */
export interface UserCode {
  processdict?: Readonly<Record<string, unknown>> | null;
  mlCmnd?: Record<string, unknown> | null;
}

/** A checked dict, joined to its kernels and models. */
export interface LoadedDict {
  dict: PostprocessDict;
  features: LoadedSide;
  labels: LoadedSide;
  code: UserCode;
}

const invalid = (message: string, cause?: unknown): MungeError => new MungeError('INVALID_DICT', message, { cause });

export function checkDict(dict: unknown): asserts dict is PostprocessDict {
  if (typeof dict === 'string') throw invalid('The dict is text. Pass it through JSON.parse first.');
  if (!isRecord(dict) || !Number.isInteger(dict.formatVersion)) {
    throw invalid(
      `${show(dict)} is not a postprocessDict: it has no formatVersion. Pass the one that automunge returned.`,
    );
  }
  if (Number(dict.formatVersion) < 1 || Number(dict.formatVersion) > FORMAT_VERSION) {
    throw invalid(
      `The dict has formatVersion ${dict.formatVersion}, and this release reads versions 1 to ${FORMAT_VERSION}. Upgrade mungetree.`,
    );
  }
  if (dict.checksum !== checksumOf(dict)) {
    throw invalid(
      'The dict does not match its checksum: it was edited or damaged. Restore the saved copy, or fit again.',
    );
  }
}

const checkedDicts = new WeakSet<object>();

const checkedAndMigrated = oncePer((dict: PostprocessDict) => {
  checkPlans(dict);
  return migrated(dict);
});

/** What a caller needs of a dict. An encrypted one may leave its labels open to those without the key. */
export type Need = 'all' | 'labels';

/** Checks a dict the first time that it is met. Returns it, or the one encrypted inside it, in the present format. */
export function openDict(dict: PostprocessDict, key: Key | false = false, need: Need = 'all'): PostprocessDict {
  if (!checkedDicts.has(dict)) checkDict(dict);
  checkedDicts.add(dict);
  if (key !== false) return checkedAndMigrated(decipher(dict, key));
  if (!dict.encrypted || (need === 'labels' && dict.privacyEncode !== 'private')) return checkedAndMigrated(dict);
  throw new MungeError('WRONG_KEY', 'The dict is encrypted. Pass the key that it was fitted with, as encryptKey.');
}

const loadedDicts = new WeakMap<object, LoadedDict>();
const codeOfFit = new WeakMap<object, UserCode>();

/** Lets the very object that a fit returned be replayed without passing its functions again. */
export function rememberCode(dict: PostprocessDict, code: UserCode): void {
  codeOfFit.set(dict, code);
}

export const codeOf = (dict: PostprocessDict): UserCode | undefined => codeOfFit.get(dict);

/** Checks and loads a dict the first time that it is met. */
export function loadDict(
  saved: PostprocessDict,
  given: UserCode & Stated & { encryptKey?: Key | false } = {},
  need?: Need,
): LoadedDict {
  const dict = withConventions(openDict(saved, given.encryptKey, need), given);
  const remembered = codeOfFit.get(saved);
  const code = {
    processdict: given.processdict ?? remembered?.processdict,
    mlCmnd: given.mlCmnd ?? remembered?.mlCmnd,
  };
  const known = loadedDicts.get(dict);
  if (known && known.code.processdict === code.processdict && known.code.mlCmnd === code.mlCmnd) return known;
  try {
    const loaded = { dict, code, features: loadSide(dict.features, code), labels: loadSide(dict.labels, code) };
    loadedDicts.set(dict, loaded);
    return loaded;
  } catch (error) {
    throw error instanceof MungeError
      ? error
      : invalid(`The dict is malformed (${messageOf(error)}). Fit again.`, error);
  }
}
