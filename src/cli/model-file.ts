import { readFile } from 'node:fs/promises';
import { Option } from 'commander';
import { MungeError } from '../base/errors.ts';
import type { PostprocessDict } from '../contract/dict-format.ts';
import { readDict } from '../io/dict-file.ts';
import { ioFailure } from '../io/file-errors.ts';
import { loadDict, type Need, openDict, rememberCode } from '../serve/load/load-dict.ts';
import { withConventions } from '../serve/load/with-readers.ts';
import { type ConventionFlags, conventionsOf } from './conventions.ts';
import { type Plugged, type PluginFlags, withPlugins } from './plugin.ts';

export interface KeyFlags {
  keyFile?: string;
}

/** A key comes in a file, since a command line can be seen by other users of the machine. */
export const keyOption = (): Option =>
  new Option('--key-file <file>', 'a file with the key of an encrypted model, as 32, 48 or 64 hexadecimal digits');

export async function readKey({ keyFile }: KeyFlags): Promise<string | undefined> {
  if (keyFile === undefined) return undefined;
  try {
    return (await readFile(keyFile, 'utf8')).trim();
  } catch (error) {
    throw ioFailure('read', keyFile, error);
  }
}

function opened(saved: PostprocessDict, key: string | undefined, need: Need, path: string): PostprocessDict {
  try {
    return openDict(saved, key, need);
  } catch (error) {
    if (key !== undefined || !saved.encrypted) throw error;
    throw new MungeError('WRONG_KEY', `${path} is encrypted. Pass the key that it was fitted with, in --key-file.`);
  }
}

/**
 * A saved dict, checked and, if it is encrypted, opened. It reads new rows as the flags say they are written, and
 * has the functions of any plugins.
 */
export async function readModel(
  path: string,
  flags: KeyFlags & ConventionFlags & PluginFlags,
  need: Need = 'all',
): Promise<PostprocessDict> {
  const dict = withConventions(opened(await readDict(path), await readKey(flags), need, path), conventionsOf(flags));
  if (flags.plugin) {
    rememberCode(dict, await withPlugins<Plugged>(flags, {}));
    // Loading shows at once whether they have all that the dict needs.
    loadDict(dict, {}, need);
  }
  return dict;
}
