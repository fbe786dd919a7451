// The spreadsheet libraries hold a whole sheet as an object for each cell. An XLSX file is XML in a zip, so a
// streaming reader of each does the job in flat memory.
import { Parser } from 'saxen';
import type { Chunks } from '../byte-window.ts';
import { invalidFile } from '../file-errors.ts';
import type { Zip, ZipEntry } from '../host/contract.ts';
import { checkEntry } from '../zip.ts';

/** Reads an attribute by its name, without any prefix. */
export type Attribute = (name: string) => string | undefined;

export interface XmlVisitor {
  open?(tag: string, attribute: Attribute): void;
  text?(text: string): void;
  close?(tag: string): void;
}

const LINE_FEED = 10;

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
  readonly #entries: Map<string, ZipEntry>;

  constructor({ entries }: Zip) {
    this.#entries = new Map(entries.map((entry) => [entry.name.toLowerCase(), entry]));
  }

  /** A part's decompressed size, or 0 if there is no such part. */
  sizeOf(path: string): number {
    return this.#entries.get(path.toLowerCase())?.size ?? 0;
  }

  chunksOf(path: string): Chunks {
    const entry = this.#entries.get(path.toLowerCase());
    if (!entry)
      throw invalidFile(`The zip has no ${path}, so it is not an XLSX workbook. Unzip it, or save it as XLSX.`);
    checkEntry(entry);
    return entry.chunks();
  }

  /** Visits a part, pausing after each piece with the share that is done. */
  async *scan(path: string, visitor: XmlVisitor): AsyncGenerator<number> {
    const parser = parserFor(visitor);
    const decoder = new TextDecoder('utf-8', { fatal: true });
    let size = 0;
    let endedInReturn = false;
    for await (const chunk of this.chunksOf(path)) {
      size += chunk.length;
      const xml: string = decoder
        .decode(chunk, { stream: true })
        .slice(endedInReturn && chunk[0] === LINE_FEED ? 1 : 0);
      endedInReturn = xml.endsWith('\r');
      // XML reads every line ending as a line feed, which saxen leaves undone.
      parser.write(xml.replace(/\r\n?/g, '\n'));
      yield size / this.sizeOf(path);
    }
    parser.end();
  }

  async visit(path: string, visitor: XmlVisitor): Promise<void> {
    for await (const _ of this.scan(path, visitor));
  }
}
