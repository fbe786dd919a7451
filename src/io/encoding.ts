import type { Warn } from '../base/warnings.ts';
import { ByteWindow, type Chunks, countOf } from './byte-window.ts';
import { invalidFile } from './file-errors.ts';
import { Buffer, isAscii, isUtf8 } from './host.ts';
import { optionName } from './options.ts';

const LINE_FEED = 10;
const BLOCK_BYTES = 2 ** 16;
const PIECE_BYTES = 2 ** 21;
const REMEDY = `Save the file as UTF-8, or set ${optionName('encoding')} to a name such as windows-1252, windows-1251, gbk, shift_jis or euc-kr.`;

/** The encoding that the first bytes declare or betray. A byte-order mark is skipped. */
function markedEncoding(window: ByteWindow): string | undefined {
  if (window.startsWith('\xff\xfe\0\0') || window.startsWith('\0\0\xfe\xff')) {
    throw invalidFile('The text is UTF-32. Save it as UTF-8 or UTF-16.');
  }
  const marks = { 'utf-8': '\xef\xbb\xbf', 'utf-16le': '\xff\xfe', 'utf-16be': '\xfe\xff' };
  for (const [encoding, mark] of Object.entries(marks)) {
    if (!window.startsWith(mark)) continue;
    window.skip(mark.length);
    return encoding;
  }
  const start = window.bytes.toString('latin1', 0, 8);
  if (/^([^\0]\0){4}/.test(start)) return 'utf-16le';
  return /^(\0[^\0]){4}/.test(start) ? 'utf-16be' : undefined;
}

/** How many bytes come before a UTF-8 character that the end of the buffer may have cut. */
function wholeCharacters(bytes: Buffer): number {
  for (let at = bytes.length - 1; at >= Math.max(0, bytes.length - 3) && bytes[at] >= 0x80; at--) {
    if (bytes[at] >= 0xc0) return at;
  }
  return bytes.length;
}

/** Western text has a few accents among ASCII letters. Other scripts come in runs, or use bytes that it does not. */
function looksWestern(bytes: Buffer): boolean {
  const text = bytes.toString('latin1');
  const holdsUtf8 = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}/.test(text);
  return !holdsUtf8 && !/[\x81-\x83\x88\x8d\x8f\x90\x9d]|[\x80-\xff]{4}|[\xc0-\xff]{3}/.test(text);
}

function linesBeforeFault(bytes: Buffer, encoding: string): number {
  const text = new TextDecoder(encoding).decode(bytes, { stream: true });
  return text.slice(0, Math.max(0, text.indexOf('\ufffd'))).split(/\r\n?|\n/).length - 1;
}

async function* transcode(window: ByteWindow, encoding: string, firstLine: number): AsyncGenerator<Uint8Array> {
  // Always in streaming mode: outside it, Node 20 decodes windows-1252 as Latin-1.
  const decoder = new TextDecoder(encoding, { fatal: true });
  let line = firstLine;
  const decode = (chunk?: Uint8Array): Buffer => {
    try {
      return Buffer.from(decoder.decode(chunk, { stream: chunk !== undefined }));
    } catch {
      const faulty = line + linesBeforeFault(Buffer.from(chunk ?? []), encoding);
      throw invalidFile(`Near line ${faulty} the text is not valid ${encoding}. ${REMEDY}`);
    }
  };
  for await (const chunk of window.rest()) {
    const bytes = decode(chunk);
    line += countOf(LINE_FEED, bytes);
    yield bytes;
  }
  yield decode();
}

async function* utf8Chunks(window: ByteWindow, given: string | undefined, warn: Warn): AsyncGenerator<Uint8Array> {
  const encoding = markedEncoding(window) ?? (given && new TextDecoder(given).encoding);
  if (encoding && encoding !== 'utf-8') return yield* transcode(window, encoding, 1);
  let isSettled = encoding !== undefined;
  let line = 1;
  while ((await window.fill(BLOCK_BYTES)) || window.bytes.length > 0) {
    const bytes = window.isLast ? window.bytes : window.bytes.subarray(0, wholeCharacters(window.bytes));
    if (!isUtf8(bytes)) {
      const fault = `Line ${line + linesBeforeFault(bytes, 'utf-8')} is not valid UTF-8`;
      if (isSettled || !looksWestern(bytes)) throw invalidFile(`${fault}. ${REMEDY}`);
      const message = `${fault}, so the file is read as windows-1252. If its letters come out wrong, set ${optionName('encoding')}.`;
      warn({ code: 'GUESSED_ENCODING', message });
      return yield* transcode(window, 'windows-1252', line);
    }
    isSettled ||= !isAscii(bytes);
    line += countOf(LINE_FEED, bytes);
    window.skip(bytes.length);
    yield bytes;
  }
}

/** A file that is passed as bytes comes in one chunk, of which a parser should copy only a little at a time. */
async function* inPieces(chunks: Chunks): Chunks {
  for await (const chunk of chunks) {
    for (let at = 0; at < chunk.length; at += PIECE_BYTES) yield chunk.subarray(at, at + PIECE_BYTES);
  }
}

/** The text as valid UTF-8 without a byte-order mark, whatever it was saved in. */
export const asUtf8 = (window: ByteWindow, encoding: string | undefined, warn: Warn): ByteWindow =>
  new ByteWindow(inPieces(utf8Chunks(window, encoding, warn)));

/** Joins letters to their accents, which macOS stores apart, so that a word is one level however it was typed. */
export const composed = (text: string): string =>
  /[\u0300-\u036f\u1160-\u11ff\u3099\u309a]/u.test(text) ? text.normalize('NFC') : text;
