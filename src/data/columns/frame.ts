import { MungeError, show, suggestion } from '../../base/errors.ts';
import { type Column, takeRows } from './column.ts';

/** The engine's table: named columns of one length. Every public function accepts one as a table. */
export class Frame {
  readonly names: readonly string[];
  readonly columns: readonly Column[];
  readonly rowCount: number;
  #positions?: Map<string, number>;

  constructor(names: readonly string[], columns: readonly Column[], rowCount: number) {
    this.names = names;
    this.columns = columns;
    this.rowCount = rowCount;
  }

  find(name: string): Column | undefined {
    this.#positions ??= new Map(this.names.map((each, position) => [each, position]));
    return this.columns[this.#positions.get(name) ?? this.columns.length];
  }

  column(name: string): Column {
    const column = this.find(name);
    if (column) return column;
    throw new MungeError('MISSING_COLUMN', `The table has no column ${show(name)}.${suggestion(name, this.names)}`, {
      column: name,
    });
  }

  select(names: readonly string[]): Frame {
    const columns = names.map((name) => this.column(name));
    return new Frame(names, columns, this.rowCount);
  }

  take(rows: Int32Array): Frame {
    const columns = this.columns.map((column) => takeRows(column, rows));
    return new Frame(this.names, columns, rows.length);
  }
}

/** Returns a function that hands out each name once, numbering repeats: `pay`, `pay_2`, `pay_3`. */
export function nameClaimer(taken: Iterable<string> = []): (wanted: string) => string {
  const claimed = new Set(taken);
  return (wanted) => {
    let name = wanted;
    for (let repeat = 2; claimed.has(name); repeat++) name = `${wanted}_${repeat}`;
    claimed.add(name);
    return name;
  };
}

/** Headers made unique, without renaming one that was unique already. */
export function uniqueNames(headers: readonly string[]): string[] {
  const seen = new Set<string>();
  const claim = nameClaimer(headers);
  return headers.map((header) => {
    if (seen.has(header)) return claim(header);
    seen.add(header);
    return header;
  });
}
