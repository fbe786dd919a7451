// A zip is a workbook, or holds one file that is read in its place.
import { show } from '../base/errors.ts';
import { invalidFile } from './file-errors.ts';
import type { Zip, ZipEntry } from './host/contract.ts';
import { openZip } from './host.ts';
import { checkExpansion, type OpenSource, openSource, wholeSource } from './source.ts';

export const ZIP_MAGIC = 'PK\x03\x04';

const SAVE_AS = 'which is unsupported. Save it as XLSX or CSV.';

/** The entries by which other programs' documents are known. */
const OTHER_DOCUMENTS = new Map([
  ['content.xml', `It is an OpenDocument file (ODS), ${SAVE_AS}`],
  ['xl/workbook.bin', `It is a binary workbook (XLSB), ${SAVE_AS}`],
  ['Index/Document.iwa', `It is a Numbers document, ${SAVE_AS}`],
  ['word/document.xml', 'It is a Word document. Copy the table into a spreadsheet, and save it as XLSX or CSV.'],
]);

export const zipOf = async (source: OpenSource): Promise<Zip> => openZip(source.path ?? (await wholeSource(source)));

export function checkEntry({ name, size, compressedSize, isEncrypted }: ZipEntry): void {
  if (isEncrypted) throw invalidFile(`${show(name)} in the zip has a password. Unzip it first.`);
  checkExpansion(size, compressedSize);
}

/** Folders, and what operating systems and authors put beside a table. */
export const isAside = (name: string): boolean =>
  /\/$|(^|\/)([._]|(readme|licen[cs]e)(\.\w+)?$|thumbs\.db$|desktop\.ini$)/i.test(name);

/** The one file in a zip, or nothing if the zip is a workbook. */
function loneEntry({ entries }: Zip): ZipEntry | undefined {
  const refusal = entries.map(({ name }) => OTHER_DOCUMENTS.get(name)).find(Boolean);
  if (refusal) throw invalidFile(refusal);
  if (entries.some(({ name }) => /^(xl|_rels)\//i.test(name))) return undefined;
  const files = entries.filter(({ name }) => !isAside(name));
  if (files.length === 1) return files[0];
  const held = files.length === 0 ? 'no table' : `several files, ${show(files.map(({ name }) => name))}`;
  throw invalidFile(`The zip holds ${held}. Unzip it, and pass the file or the folder that is wanted.`);
}

/** The source itself, or the file in it if it is a zip of one. Closing the result closes the source. */
export async function unzipped(source: OpenSource, onProgress?: (share: number) => void): Promise<OpenSource> {
  if (!source.window.startsWith(ZIP_MAGIC)) return source;
  const zip = await zipOf(source);
  let inner: OpenSource | undefined;
  try {
    const entry = loneEntry(zip);
    if (!entry) return source;
    checkEntry(entry);
    const content = async function* () {
      let done = 0;
      for await (const chunk of entry.chunks()) {
        done += chunk.length;
        onProgress?.(done / entry.size);
        yield chunk;
      }
    };
    inner = await openSource(content());
    const held = [inner, zip, source];
    const close = (): void => {
      for (const each of held) each.close();
    };
    return { ...inner, fileName: entry.name, close };
  } finally {
    if (!inner) zip.close();
  }
}
