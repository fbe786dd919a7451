import { deepStrictEqual } from 'node:assert';
import { ConversionProfile } from 'mungetree/profile';
import { plain, viaJson } from '../../support/tables.js';

/** Fits a profile, and checks that a saved copy converts the same rows alike. */
export function fitted(converters, table, options) {
  const all = { output: 'columns', ...options };
  const profile = new ConversionProfile(converters, all);
  const output = plain(profile.fitTransform(table));
  const loaded = ConversionProfile.fromJSON(viaJson(profile), converters, all);
  deepStrictEqual(plain(loaded.transform(table)), output);
  deepStrictEqual(viaJson(profile), profile.toJSON());
  return { profile, loaded, output };
}

/** What one converter makes of a column named x. */
export const converted = (converter, x, options) => fitted({ x: converter }, { x }, options).output;
