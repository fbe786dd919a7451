// AES-GCM over a dict's JSON. The entries that stay readable are authenticated with it.
import { gcm } from '@noble/ciphers/aes.js';
import { equalBytes, hexToBytes } from '@noble/ciphers/utils.js';
import { MungeError } from '../../base/errors.ts';
import { isRecord } from '../../base/json.ts';
import type { Encrypted, PostprocessDict } from '../../contract/dict-format.ts';
import { compareText } from '../../data/columns/convert.ts';

/** 16, 24 or 32 bytes, as they are or in hexadecimal. */
export type Key = Uint8Array | string;

export const KEY_SIZES = [16, 24, 32] as const;
const NONCE_SIZE = 12;

export const randomBytes = (size: number): Uint8Array => crypto.getRandomValues(new Uint8Array(size));

/** A copy of a key's bytes. Its message never quotes the key, since messages end up in logs. */
export function keyBytes(key: Key): Uint8Array {
  const isText = typeof key === 'string';
  const bytes = !isText ? Uint8Array.from(key) : /^([\da-f]{2})*$/i.test(key) ? hexToBytes(key) : undefined;
  if (bytes && KEY_SIZES.some((size) => size === bytes.length)) return bytes;
  throw new MungeError(
    'INVALID_OPTION',
    `encryptKey is ${key.length} ${isText ? 'characters' : 'bytes'} long. It must be 16, 24 or 32 bytes, or 32, 48 or 64 hexadecimal digits.`,
  );
}

const CHUNK_SIZE = 8192;

function toBase64(bytes: Uint8Array): string {
  let binary = '';
  for (let at = 0; at < bytes.length; at += CHUNK_SIZE) {
    binary += String.fromCharCode(...bytes.subarray(at, at + CHUNK_SIZE));
  }
  return btoa(binary);
}

function fromBase64(text: string): Uint8Array {
  const binary = atob(text);
  const bytes = new Uint8Array(binary.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = binary.charCodeAt(i);
  return bytes;
}

/** Keys are sorted, because stores such as jsonb reorder them. */
function readableBytes(dict: PostprocessDict): Uint8Array {
  const sorted = (_: string, value: unknown): unknown =>
    isRecord(value) ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => compareText(a, b))) : value;
  return new TextEncoder().encode(JSON.stringify({ ...dict, checksum: undefined, encrypted: undefined }, sorted));
}

export function encipher(whole: PostprocessDict, readable: PostprocessDict, key: Uint8Array): Encrypted {
  const nonce = randomBytes(NONCE_SIZE);
  const data = gcm(key, nonce, readableBytes(readable)).encrypt(new TextEncoder().encode(JSON.stringify(whole)));
  return { cipher: 'AES-GCM', nonce: toBase64(nonce), data: toBase64(data) };
}

const deciphered = new WeakMap<object, { key: Uint8Array; whole: PostprocessDict }>();

/** The dict inside an encrypted one. It is worked out once, but only ever handed to a caller who has the key. */
export function decipher(dict: PostprocessDict, given: Key): PostprocessDict {
  const key = keyBytes(given);
  const known = deciphered.get(dict);
  if (known && equalBytes(known.key, key)) return known.whole;
  if (!dict.encrypted) {
    throw new MungeError(
      'WRONG_KEY',
      'encryptKey was given, but this dict is not encrypted. Check that it is the right one.',
    );
  }
  try {
    const { cipher, nonce, data } = dict.encrypted;
    if (cipher !== 'AES-GCM') throw new Error('The cipher is unknown.');
    const plain = gcm(key, fromBase64(nonce), readableBytes(dict)).decrypt(fromBase64(data));
    const whole = JSON.parse(new TextDecoder().decode(plain));
    deciphered.set(dict, { key, whole });
    return whole;
  } catch (cause) {
    const message =
      'encryptKey does not open this dict: it is the wrong key, or the dict was changed after it was encrypted.';
    throw new MungeError('WRONG_KEY', message, { cause });
  }
}
