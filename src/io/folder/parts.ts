// The files that make up a table which Spark, Hive, DuckDB, Polars or pyarrow wrote as a folder.
import { show } from '../../base/errors.ts';
import { checkLimit, LIMITS } from '../../base/limits.ts';
import { invalidFile } from '../file-errors.ts';
import type { FolderEntry } from '../host/contract.ts';
import { entriesOfFolder } from '../host.ts';
import { isAside } from '../zip.ts';

export interface Part {
  path: string;
  size: number;
  /** The `key=value` folders above it, outermost first. */
  keys: [key: string, value: string | null][];
}

const NULL_VALUE = '__HIVE_DEFAULT_PARTITION__';

/** Such a table's folder also holds the files of rows that were since deleted, and only its log tells which. */
const LOGS = new Map([
  ['_delta_log', 'a Delta Lake table'],
  ['.hoodie', 'a Hudi table'],
  ['metadata', 'an Iceberg table'],
]);

/** Writers differ in what they escape, and a lone % is left as it is. */
const unescaped = (text: string): string =>
  text.replace(/(%[\da-f]{2})+/gi, (escapes) =>
    new TextDecoder().decode(Uint8Array.from(escapes.split('%').slice(1), (hex) => Number.parseInt(hex, 16))),
  );

/** An order in which `part-2` comes before `part-10`, in any locale. */
const sortKey = ({ name }: FolderEntry): string => name.replace(/\d+/g, (digits) => digits.padStart(20, '0'));

function checkKind(entries: readonly FolderEntry[]): void {
  const kind = entries.map(({ name, isFolder }) => isFolder && LOGS.get(name)).find(Boolean);
  if (kind) throw invalidFile(`It is ${kind}, which is unsupported. Export its rows as Parquet.`);
  const has = (wanted: string): boolean => entries.some(({ name }) => name === wanted);
  if (has('_temporary') && !has('_SUCCESS')) {
    throw invalidFile('The job that writes it has not finished: it has _temporary and no _SUCCESS.');
  }
}

function keysBelow({ name }: FolderEntry, above: Part['keys']): Part['keys'] {
  const [, key, value] = /^(.+?)=(.*)$/.exec(name)?.map(unescaped) ?? [];
  if (key === undefined || above.some(([known]) => known === key)) {
    throw invalidFile(
      `Its subfolder ${show(name)} does not name a new key, as year=2024 does. Pass one table's folder.`,
    );
  }
  return [...above, [key, value === NULL_VALUE || value === '' ? null : value]];
}

/** The parts that are not empty, in the order of their names. */
export async function partsOf(root: string): Promise<Part[]> {
  const parts: Part[] = [];
  let met = 0;
  const gather = async (folder: string, keys: Part['keys']): Promise<void> => {
    const entries = await entriesOfFolder(folder);
    const wanted = entries.filter(({ name, isFolder }) => (isFolder && /^[^.].*=/.test(name)) || !isAside(name));
    met += wanted.length;
    checkLimit('The number of parts and subfolders', met, LIMITS.folderParts, 'Write fewer, larger parts.');
    checkKind(entries);
    for (const entry of wanted.sort((a, b) => (sortKey(a) < sortKey(b) ? -1 : 1))) {
      if (entry.isFolder) await gather(entry.path, keysBelow(entry, keys));
      else if (entry.size > 0) parts.push({ path: entry.path, size: entry.size, keys });
    }
  };
  await gather(root, []);
  if (parts.length === 0) throw invalidFile('It is a folder with no parts in it.');
  const keyNames = ({ keys }: Part): string => JSON.stringify(keys.map(([key]) => key));
  const odd = parts.find((part) => keyNames(part) !== keyNames(parts[0]));
  if (odd) throw invalidFile(`${odd.path} lies under other keys than ${parts[0].path}. Pass one table's folder.`);
  return parts;
}
