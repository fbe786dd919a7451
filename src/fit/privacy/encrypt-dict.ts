import { plural } from '../../base/errors.ts';
import { sealed } from '../../contract/checksum.ts';
import type { PostprocessDict, SidePlan } from '../../contract/dict-format.ts';
import { summariesOf } from '../../contract/summaries.ts';
import { encipher } from '../../serve/load/cipher.ts';

const NO_PLAN: SidePlan = { sources: [], imputers: [], reductions: [], columns: [] };

/**
 * What may be read without the key. Every other entry is there but empty, and one that is added to the format
 * later stays secret until it is listed here.
 */
function readablePart(dict: PostprocessDict): PostprocessDict {
  const { formatVersion, mungetreeVersion, rowIndependent, floatprecision, catType, privacyEncode } = dict;
  const count = dict.warnings.length;
  const message = `The fit gave ${plural(count, 'warning')}, encrypted with the rest. A report made with the key lists them.`;
  const blank: PostprocessDict = {
    formatVersion,
    ...(mungetreeVersion && { mungetreeVersion }),
    checksum: '',
    rowIndependent,
    randomseed: 0,
    floatprecision,
    catType,
    ...(privacyEncode && { privacyEncode }),
    trainRowCount: 0,
    inputColumns: [],
    idColumns: [],
    idTypes: [],
    ...summariesOf(NO_PLAN, NO_PLAN),
    warnings: count > 0 ? [{ code: 'ENCRYPTED_WARNINGS', message, count }] : [],
    labels: NO_PLAN,
    features: NO_PLAN,
  };
  if (privacyEncode === 'private') return blank;
  const { labels, finalColumnsTrain, finalColumnsLabels, columnMap, columnTypeReport, labelColumnTypeReport } = dict;
  return {
    ...blank,
    labels,
    finalColumnsTrain,
    finalColumnsLabels,
    columnMap,
    columnTypeReport,
    labelColumnTypeReport,
  };
}

export function encryptDict(dict: PostprocessDict, key: Uint8Array): PostprocessDict {
  const readable = readablePart(dict);
  return sealed({ ...readable, encrypted: encipher(dict, readable, key) });
}
