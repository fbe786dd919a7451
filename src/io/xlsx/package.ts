// The spreadsheet libraries hold a whole sheet as an object for each cell. An XLSX file is XML in a zip, so a
// streaming reader of each does the job in flat memory.
import { crc32 } from 'node:zlib';
import { Parser } from 'saxen';
import yauzl from 'yauzl';
import { invalidFile } from '../file-errors.ts';
import { checkExpansion, type OpenSource, wholeSource } from '../source.ts';

/** Reads an attribute by its name, without any prefix. */
export type Attribute = (name: string) => string | undefined;

export interface XmlVisitor {
  open?(tag: string, attribute: Attribute): void;
  text?(text: string): void;
  close?(tag: string): void;
}

const withoutPrefix = (name: string): string => name.slice(name.indexOf(':') + 1);

// saxen's own decoder breaks characters beyond U+FFFF.
const NAMED_ENTITIES: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };
const decoded = (text: string): string =>
  text.replace(/&(?:(amp|lt|gt|quot|apos)|#(x[\da-fA-F]+|\d+));/g, (_, name, code) =>
    name ? NAMED_ENTITIES[name] : String.fromCodePoint(Number(`0${code}`)),
  );

function parserFor({ open, text, close }: XmlVisitor): Parser {
  const parser = new Parser();
  parser.on('openTag', (tag, attributes) =>
    open?.(withoutPrefix(tag), (name) => {
      const all = attributes();
      let value = all[name];
      if (value === undefined) for (const key in all) if (key.endsWith(`:${name}`)) value = all[key];
      return value?.includes('&') ? decoded(value) : value;
    }),
  );
  parser.on('closeTag', (tag) => close?.(withoutPrefix(tag)));
  parser.on('text', (raw) => text?.(raw.includes('&') ? decoded(raw) : raw));
  parser.on('cdata', (raw) => text?.(raw));
  return parser;
}

/** The XML parts of a workbook. */
export class Package {
  readonly #zip: yauzl.ZipFile;
  readonly #entries = new Map<string, yauzl.Entry>();

  private constructor(zip: yauzl.ZipFile) {
    this.#zip = zip;
  }

  static async open(source: OpenSource): Promise<Package> {
    const options = { autoClose: false };
    const zip = await (source.path === undefined
      ? yauzl.fromBufferPromise(await wholeSource(source), options)
      : yauzl.openPromise(source.path, options));
    const parts = new Package(zip);
    try {
      for await (const entry of zip.eachEntry()) parts.#entries.set(entry.fileName.toLowerCase(), entry);
    } catch (error) {
      zip.close();
      throw error;
    }
    return parts;
  }

  /** A part's decompressed size, or 0 if there is no such part. */
  sizeOf(path: string): number {
    return this.#entries.get(path.toLowerCase())?.uncompressedSize ?? 0;
  }

  /** Visits a part, pausing after each piece with the share that is done. */
  async *scan(path: string, visitor: XmlVisitor): AsyncGenerator<number> {
    const entry = this.#entries.get(path.toLowerCase());
    if (!entry)
      throw invalidFile(`The zip has no ${path}, so it is not an XLSX workbook. Unzip it, or save it as XLSX.`);
    // yauzl fails an entry that outgrows the size it declares.
    checkExpansion(entry.uncompressedSize, entry.compressedSize);
    const parser = parserFor(visitor);
    const decoder = new TextDecoder('utf-8', { fatal: true });
    let size = 0;
    let checksum = 0;
    for await (const chunk of await this.#zip.openReadStreamPromise(entry)) {
      size += chunk.length;
      checksum = crc32(chunk, checksum);
      parser.write(decoder.decode(chunk, { stream: true }));
      yield size / entry.uncompressedSize;
    }
    if (checksum !== entry.crc32) throw new RangeError(`the checksum of ${path} is wrong`);
    parser.end();
  }

  async visit(path: string, visitor: XmlVisitor): Promise<void> {
    for await (const _ of this.scan(path, visitor));
  }

  close(): void {
    this.#zip.close();
  }
}
