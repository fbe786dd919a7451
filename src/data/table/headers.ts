// The one rule by which a table's headers, or a row's keys, are matched to the names that are expected of it.
import { setOwn } from '../../base/json.ts';

/** Spreadsheets and databases change the letter case of a header, the spaces around it, and how its accents are stored. */
export const looseName = (name: string): string => name.trim().normalize('NFC').toLowerCase();

/** Each name under its loose spelling. A spelling that several share stands for none of them. */
function byLooseName(names: readonly string[]): Map<string, string | undefined> {
  const found = new Map<string, string | undefined>();
  for (const name of names) {
    const loose = looseName(name);
    found.set(loose, found.has(loose) ? undefined : name);
  }
  return found;
}

/** Gives each header the one expected name that it respells. If none changes, the same array is returned. */
export function matchHeaders(headers: readonly string[], expected: ReadonlySet<string>): readonly string[] {
  const spare = headers.filter((header) => !expected.has(header));
  if (spare.length === 0 || headers.length - spare.length === expected.size) return headers;
  const given = new Set(headers);
  const lackingByLoose = byLooseName([...expected].filter((name) => !given.has(name)));
  const renamed = new Map<string | undefined, string | undefined>();
  for (const [loose, header] of byLooseName(spare)) renamed.set(header, lackingByLoose.get(loose));
  const matched = headers.map((header) => renamed.get(header) ?? header);
  return matched.some((name, position) => name !== headers[position]) ? matched : headers;
}

/** The keys of a row object, with the names that they stand for. Rows that follow it nearly always share them. */
export class RowKeys {
  /** The row's keys, in their expected spelling. */
  readonly names: readonly string[];
  readonly #keys: readonly string[];

  constructor(row: object, expected?: ReadonlySet<string>) {
    this.#keys = Object.keys(row);
    this.names = expected ? matchHeaders(this.#keys, expected) : this.#keys;
  }

  /** Whether a row has just these keys. It allocates nothing. */
  describes(row: object): boolean {
    const keys = this.#keys;
    let position = 0;
    for (const key in row) if (key !== keys[position++]) return false;
    return position === keys.length;
  }

  /** The row with its cells under `names`. */
  respelled(row: Record<string, unknown>): Record<string, unknown> {
    if (this.names === this.#keys) return row;
    const copy = {};
    for (const [position, key] of this.#keys.entries()) setOwn(copy, this.names[position], row[key]);
    return copy;
  }
}
