import { MungeError, messageOf } from '../base/errors.ts';
import { checkLimit, LIMITS } from '../base/limits.ts';
import { ignoreWarning } from '../base/warnings.ts';
import type { PostprocessDict } from '../contract/dict-format.ts';
import { checkDict } from '../serve/load/load-dict.ts';
import { type Destination, writeBytes } from './destination.ts';
import { asUtf8 } from './encoding.ts';
import { readFailure } from './file-errors.ts';
import { Buffer } from './host.ts';
import { type OpenSource, openSource, type Source, sourceName } from './source.ts';

const REMEDY = 'Restore the file that fit saved, or fit again.';

async function readText({ window }: OpenSource): Promise<string> {
  try {
    const text = asUtf8(window, 'utf-8', ignoreWarning);
    await text.fill(64);
    // A table given by mistake is refused before it is read.
    if (/^\s*\{/.test(text.bytes.toString('latin1', 0, 64)))
      return (await text.whole(LIMITS.documentBytes, REMEDY)).toString();
  } catch (error) {
    if (!(error instanceof MungeError && error.code === 'INVALID_FILE')) throw error;
  }
  throw new MungeError('INVALID_DICT', `It is not a saved dict, which is one JSON object in UTF-8. ${REMEDY}`);
}

function parse(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new MungeError('INVALID_DICT', `The dict is cut short or damaged (${messageOf(error)}). ${REMEDY}`);
  }
}

/** Reads a saved dict, gzipped or not, and checks its version and checksum. */
export async function readDict(source: Source): Promise<PostprocessDict> {
  let opened: OpenSource | undefined;
  try {
    opened = await openSource(source);
    const dict = parse(await readText(opened));
    checkDict(dict);
    return dict;
  } catch (error) {
    throw readFailure(sourceName(source), 'a dict', error);
  } finally {
    opened?.close();
  }
}

/** Saves a dict as JSON, whole or not at all. A path that ends in `.gz` is gzipped. */
export async function writeDict(destination: Destination, dict: PostprocessDict): Promise<void> {
  checkDict(dict);
  const bytes = Buffer.from(`${JSON.stringify(dict)}\n`);
  checkLimit('The size in bytes of the dict', bytes.length, LIMITS.documentBytes, 'Fit smaller infill models.');
  await writeBytes(destination, [bytes]);
}
