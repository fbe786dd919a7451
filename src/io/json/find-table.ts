// Where the table is in a JSON document, and how it is laid out.
import { MungeError, show, suggestion } from '../../base/errors.ts';
import { invalidFile } from '../file-errors.ts';
import { optionName, type ReadOptions } from '../options.ts';
import { isList, isObject, type Outline, type Place } from './outline.ts';

export type Layout =
  /** A list of rows. Beside rows that are lists there may be their names, and pandas' index. */
  | { form: 'rows'; place: Place; names?: string[]; index?: Place }
  /** An object of lists, or an object of objects. */
  | { form: 'columns' | 'keyed'; place: Place; members: Place[] };

const NAMES_KEY = /^(col(umn)?s|col(umn)?_?(names|headers)|headers?|fields|names|keys|meta)$/i;
const ROWS_KEY = /^(data|rows|values|records|items|results?)$/i;
/** What services send along with a table. */
const ASIDE_PATH = /(^|\.)(schema|meta(data)?|columns|fields|errors|warnings|_links|pagination|paging)(\.|$)/i;
const MEMBERS_COMPARED = 20;

const holdsObjects = (place: Place): boolean => isList(place) && place.itemOpening === '{';
const holdsLists = (place: Place): boolean => isList(place) && place.itemOpening === '[';

/** The names in a list of them, or in a list of objects that each describe a column. */
function namesIn(outline: Outline, list: Place): string[] | undefined {
  if (!holdsObjects(list)) return outline.cells(list).map(String);
  const places = outline.within(list).map((item) => {
    const members = outline.within(item);
    return ['name', 'id', 'label', 'title'].flatMap((wanted) => members.filter(({ key }) => key === wanted))[0];
  });
  return places.every(Boolean) ? places.map((place) => String(outline.cell(place))) : undefined;
}

function namedRows(outline: Outline, members: Place[]): Layout[] {
  const list = members.find((member) => isList(member) && member.length > 0 && NAMES_KEY.test(member.key));
  const names = list && namesIn(outline, list);
  if (!names) return [];
  const index = members.find((member) => isList(member) && member.key === 'index');
  const isNamed = (place: Place): boolean => {
    if (!isList(place) || place === list || place === index) return false;
    if (ROWS_KEY.test(place.key) && (place.length === 0 || holdsLists(place))) return true;
    const [first] = holdsLists(place) || holdsObjects(place) ? outline.within(place, 1) : [];
    if (first && isObject(first)) return outline.within(first).every(({ key }) => names.includes(key));
    return first?.length === names.length && list.itemOpening === '"' && place.length !== names.length;
  };
  return members.filter(isNamed).map((place) => ({ form: 'rows', place, names, index }));
}

/** Whether the members are objects that mostly have the same keys. */
function areAlike(outline: Outline, members: Place[]): boolean {
  if (members.length === 0 || !members.every(isObject)) return false;
  const [first, ...others] = members
    .slice(0, MEMBERS_COMPARED)
    .map((member) => new Set(outline.within(member).map(({ key }) => key)));
  if (others.length === 0) return [[members[0].key], [...first]].some((keys) => keys.every((key) => /^\d+$/.test(key)));
  const overlaps = (keys: Set<string>): boolean =>
    [...keys].filter((key) => first.has(key)).length >= Math.max(1, Math.min(keys.size, first.size) / 2);
  return others.filter(overlaps).length >= others.length / 2;
}

/** The tables at a place or below it. At the place that was asked for, any form that could be a table is one. */
function tablesAt(outline: Outline, place: Place, isAsked: boolean): Layout[] {
  if (isList(place)) {
    const isWrapper = place.length === 2 && holdsObjects(place) && holdsObjects(outline.within(place)[1]);
    if (isWrapper) return tablesAt(outline, outline.within(place)[1], false);
    const isTable = isAsked || holdsObjects(place) || (holdsLists(place) && ROWS_KEY.test(place.key));
    return isTable ? [{ form: 'rows', place }] : [];
  }
  if (!isObject(place)) return [];
  const members = outline.within(place);
  const named = namedRows(outline, members);
  if (named.length > 0) return named;
  const isAllLists = members.length > 0 && members.every(isList);
  const isEven = isAllLists && members.length > 1 && members.every(({ length }) => length === members[0].length);
  const columns: Layout = { form: 'columns', place, members };
  if (isEven && !members.every(holdsObjects) && (isAsked || members[0].length > 1)) return [columns];
  const isKeyed = (isAsked || ROWS_KEY.test(place.key)) && areAlike(outline, members);
  const below = members
    .slice(0, isKeyed ? MEMBERS_COMPARED : Infinity)
    .flatMap((each) => tablesAt(outline, each, false));
  if (isKeyed) return [{ form: 'keyed', place, members }, ...below.filter(({ form }) => form === 'rows')];
  return isAsked && isAllLists && below.length === 0 ? [columns] : below;
}

/** Tables that might also be the cells of a single row, and so count only where there is no other. */
function weakTablesBelow(outline: Outline, parent: Place): Layout[] {
  return outline.within(parent).flatMap((place): Layout[] => {
    if (holdsLists(place)) {
      const [first, second] = outline.within(place, 2);
      const hasHeader = first.length > 1 && outline.within(first).every(({ opening }) => opening === '"');
      return hasHeader && second?.length === first.length ? [{ form: 'rows', place }] : [];
    }
    if (!isObject(place)) return [];
    const members = outline.within(place);
    const isKeyed = members.length > (parent.length === 1 ? 1 : 2) && areAlike(outline, members);
    return isKeyed ? [{ form: 'keyed', place, members }] : weakTablesBelow(outline, place);
  });
}

function placeAt(outline: Outline, path: string): Place {
  let place = outline.root;
  while (place.path !== path) {
    const members = outline.within(place);
    const next = members.findLast((member) => `${path}.`.startsWith(`${member.path}.`) && member.path !== place.path);
    if (!next) {
      const paths = members.map((member) => member.path);
      const message = `${optionName('rowsAt')} is ${show(path)}, but nothing is there.${suggestion(path, paths)}`;
      throw new MungeError('INVALID_OPTION', message);
    }
    place = next;
  }
  return place;
}

/** The one table in a document, or nothing if the document is a single row. */
export function findTable(outline: Outline, { rowsAt, orient }: ReadOptions): Layout | undefined {
  const place = placeAt(outline, rowsAt ?? '');
  if (orient && isObject(place)) {
    const members = outline.within(place);
    if (members.every(isObject)) return { form: 'keyed', place, members };
  }
  const sure = tablesAt(outline, place, true);
  const isUnsure = sure.length === 0 || (sure[0].form === 'columns' && sure[0].members.length === 1);
  const weak = isUnsure && isObject(place) ? weakTablesBelow(outline, place) : [];
  const found = weak.length > 0 ? weak : sure;
  const main = found.filter((table) => !ASIDE_PATH.test(table.place.path.slice(place.path.length)));
  const [first, second] = main.length > 0 ? main : found;
  if (!first && rowsAt !== undefined) throw invalidFile(`There is no table at ${show(rowsAt)}.`);
  if (!second) return first;
  if (first.form === 'keyed' && first.place === place) {
    throw invalidFile(
      `It is an object of objects, and ${show(second.place.path)} in it also holds rows. Set ${optionName('orient')} to index to read a row for each key, or set ${optionName('rowsAt')}.`,
    );
  }
  throw invalidFile(
    `Both ${show(first.place.path)} and ${show(second.place.path)} hold rows. Set ${optionName('rowsAt')} to the one that is wanted.`,
  );
}
