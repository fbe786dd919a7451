import { isHeaderAgain } from '../header.ts';
import { Buffer } from '../host.ts';
import type { CsvScanner } from './scanner.ts';

const SKETCHES = 4096;

const sketchOf = (length: number, firstByte: number): number => (length * 67 + (firstByte | 32)) & (SKETCHES - 1);

/** Returns a test of whether the row just scanned repeats the header. For most rows it looks at one byte. */
export function headerAgainTest(header: readonly string[]): (scanner: CsvScanner, line: number) => boolean {
  const mayBeName = new Uint8Array(SKETCHES);
  for (const name of header.map((cell) => Buffer.from(cell))) mayBeName[sketchOf(name.length, name[0])] = 1;
  const width = header.findLastIndex(Boolean) + 1;
  // The first cell may have a byte-order mark in front.
  const firstLooked = Math.min(1, width - 1);
  return (scanner, line) => {
    const { bytes, bounds, kept, extent } = scanner;
    if (width === 0 || extent < width) return false;
    for (let slot = kept + 2 * (width - 1); slot >= kept + 2 * firstLooked; slot -= 2) {
      const [start, end] = [bounds[slot], bounds[slot + 1]];
      if (start >= 0 && end > start && !mayBeName[sketchOf(end - start, bytes[start])]) return false;
    }
    const cells = Array.from({ length: width }, (_, position) => scanner.text(kept + 2 * position));
    cells[0] = cells[0].replace(/^\ufeff"(.*)"$/, '$1');
    return isHeaderAgain(cells, header, line);
  };
}
