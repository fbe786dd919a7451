// A JSON document is looked through by the places of its values, so that nothing is built of what is not the table.
import type { Cell } from '../../data/columns/column.ts';
import type { JsonScanner } from './scanner.ts';

/** A value in a document. */
export interface Place {
  /** The key in its object, or the position in its array. */
  key: string;
  /** The keys from the root down, joined by dots. */
  path: string;
  offset: number;
  /** Its first character, and that of its first item which is not null. */
  opening: string;
  itemOpening: string;
  /** How many items or members it has. */
  length: number;
}

export const isList = ({ opening }: Place): boolean => opening === '[';
export const isObject = ({ opening }: Place): boolean => opening === '{';

export class Outline {
  readonly scanner: JsonScanner;
  readonly root: Place;

  constructor(scanner: JsonScanner) {
    this.scanner = scanner;
    this.root = this.#pass('', '');
    if (scanner.peek() !== '') throw scanner.unexpected('the end of the file');
  }

  /** Calls `visit` with the scanner at each item or member. It must read or skip that value. */
  each({ offset }: Pick<Place, 'offset'>, visit: (key: string | number) => void): void {
    const { scanner } = this;
    scanner.offset = offset;
    if (scanner.peek() === '[') scanner.items(visit);
    else if (scanner.peek() === '{') scanner.members(visit);
    else scanner.skip();
  }

  /** The first items or members. */
  within(parent: Place, most = Infinity): Place[] {
    const places: Place[] = [];
    this.each(parent, (key) => {
      if (places.length === most) this.scanner.skip();
      else places.push(this.#pass(String(key), parent.path ? `${parent.path}.${key}` : String(key)));
    });
    return places;
  }

  cell({ offset }: Place): Cell | null {
    this.scanner.offset = offset;
    return this.scanner.cell();
  }

  cells(list: Place): (Cell | null)[] {
    const cells: (Cell | null)[] = [];
    this.each(list, () => cells.push(this.scanner.cell()));
    return cells;
  }

  #pass(key: string, path: string): Place {
    const { scanner } = this;
    const opening = scanner.peek();
    const place = { key, path, offset: scanner.offset, opening, itemOpening: '', length: 0 };
    this.each(place, () => {
      if (place.itemOpening === '' && scanner.peek() !== 'n') place.itemOpening = scanner.peek();
      place.length++;
      scanner.skip();
    });
    return place;
  }
}
