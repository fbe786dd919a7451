import { MungeError, plural, show, suggestion } from '../../base/errors.ts';
import { checkLimit, LIMITS } from '../../base/limits.ts';
import { composed } from '../encoding.ts';
import { invalidFile } from '../file-errors.ts';
import { optionName } from '../options.ts';
import type { Reading } from '../source.ts';
import { type Epoch, type NumberStyle, numberStyle, unescapeText } from './cells.ts';
import type { Package, XmlVisitor } from './package.ts';

/** All that is needed to read the cells of one worksheet. */
export interface Workbook {
  sheetPath: string;
  epoch: Epoch;
  strings: string[];
  styles: NumberStyle[];
}

interface Link {
  id?: string;
  type: string;
  path: string;
}

interface Worksheet {
  name: string;
  path: string;
  isHidden: boolean;
}

/** Gathers the text of a value or of a string's runs, but not its phonetic guide or formula. */
export class CellText implements XmlVisitor {
  #value = '';
  #runs = '';
  #openTag = '';
  #isPhonetic = false;

  open = (tag: string): void => {
    if (tag === 'rPh') this.#isPhonetic = true;
    this.#openTag = this.#isPhonetic ? '' : tag;
  };

  text = (text: string): void => {
    if (this.#openTag === 'v') this.#value += text;
    else if (this.#openTag === 't') this.#runs += text;
  };

  close = (tag: string): void => {
    if (tag === 'rPh') this.#isPhonetic = false;
    this.#openTag = '';
  };

  /** Some writers give a cell both a value and an inline string. Its type says which is shown. */
  take(isString = true): string {
    const text = isString ? this.#runs || this.#value : this.#value || this.#runs;
    this.#value = '';
    this.#runs = '';
    return composed(text.includes('_x') ? unescapeText(text) : text).trim();
  }
}

/** The path in the zip to which a link leads from a folder. */
function resolved(folder: string, target: string): string {
  const steps: string[] = [];
  for (const step of (target.startsWith('/') ? target : folder + target).split('/')) {
    if (step === '..') steps.pop();
    else if (step !== '' && step !== '.') steps.push(step);
  }
  return steps.join('/');
}

async function linksOf(parts: Package, path: string): Promise<Link[]> {
  const nameAt = path.lastIndexOf('/') + 1;
  const links: Link[] = [];
  await parts.visit(`${path.slice(0, nameAt)}_rels/${path.slice(nameAt)}.rels`, {
    open(tag, attribute) {
      if (tag !== 'Relationship') return;
      const target = resolved(path.slice(0, nameAt), attribute('Target') ?? '');
      links.push({ id: attribute('Id'), type: (attribute('Type') ?? '').replace(/.*\//, ''), path: target });
    },
  });
  return links;
}

async function readStrings(parts: Package, path: string): Promise<string[]> {
  checkLimit("The size in bytes of the workbook's text", parts.sizeOf(path), LIMITS.documentBytes, 'Save it as CSV.');
  const strings: string[] = [];
  const cell = new CellText();
  await parts.visit(path, { ...cell, close: (tag) => (tag === 'si' ? strings.push(cell.take()) : cell.close(tag)) });
  return strings;
}

async function readStyles(parts: Package, path: string): Promise<NumberStyle[]> {
  const codes = new Map<number, string | undefined>();
  const styles: NumberStyle[] = [];
  let section = '';
  await parts.visit(path, {
    open(tag, attribute) {
      if (['numFmts', 'cellXfs', 'cellStyleXfs', 'dxfs'].includes(tag)) section = tag;
      const id = Number(attribute('numFmtId'));
      if (section === 'numFmts' && tag === 'numFmt') codes.set(id, attribute('formatCode'));
      if (section === 'cellXfs' && tag === 'xf') styles.push(numberStyle(id, codes.get(id)));
    },
  });
  return styles;
}

function chooseSheet(sheets: readonly Worksheet[], { sheet: wanted, warn }: Reading): Worksheet {
  if (sheets.length === 0) throw invalidFile('The workbook has no worksheet.');
  if (wanted !== undefined) {
    const found =
      (typeof wanted === 'string' && sheets.find(({ name }) => name === wanted)) || sheets[Number(wanted) - 1];
    if (found) return found;
    const hint = suggestion(
      String(wanted),
      sheets.map(({ name }) => name),
    );
    throw new MungeError(
      'INVALID_OPTION',
      `There is no sheet ${show(wanted)} among its ${plural(sheets.length, 'sheet')}.${hint}`,
    );
  }
  const [first = sheets[0], ...others] = sheets.filter(({ isHidden }) => !isHidden);
  if (others.length > 0) {
    const message = `Sheet ${show(first.name)} is read, and not ${show(others.map(({ name }) => name))}. To choose one, set ${optionName('sheet')}.`;
    warn({ code: 'OTHER_SHEETS', message, count: others.length });
  }
  return first;
}

export async function readWorkbook(parts: Package, reading: Reading): Promise<Workbook> {
  const pathOf = (links: Link[], wanted: string) => links.find(({ type }) => type === wanted)?.path;
  const path = (parts.sizeOf('_rels/.rels') && pathOf(await linksOf(parts, ''), 'officeDocument')) || 'xl/workbook.xml';
  const links = await linksOf(parts, path);
  const sheets: Worksheet[] = [];
  let epoch: Epoch = 1900;
  await parts.visit(path, {
    open(tag, attribute) {
      if (tag === 'workbookPr' && /^(1|true)$/.test(attribute('date1904') ?? '')) epoch = 1904;
      const link = tag === 'sheet' ? links.find(({ id }) => id === attribute('id')) : undefined;
      if (link?.type !== 'worksheet') return;
      sheets.push({
        name: attribute('name') ?? '',
        path: link.path,
        isHidden: /hidden/i.test(attribute('state') ?? ''),
      });
    },
  });
  const [strings, styles] = [pathOf(links, 'sharedStrings'), pathOf(links, 'styles')];
  return {
    sheetPath: chooseSheet(sheets, reading).path,
    epoch,
    strings: strings && parts.sizeOf(strings) ? await readStrings(parts, strings) : [],
    styles: styles && parts.sizeOf(styles) ? await readStyles(parts, styles) : [],
  };
}
