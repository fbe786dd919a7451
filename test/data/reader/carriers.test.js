// The same values, in each spelling and carrier, give the same features, or else a warning.
import fc from 'fast-check';
import { compile, postmungeStream } from 'mungetree';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { measuredColumn } from '#src/data/columns/column.js';
import { Frame } from '#src/data/columns/frame.js';
import { command } from '../../support/command.js';
import { scratch } from '../../support/files.js';
import { fit, plain, replay } from '../../support/tables.js';

const two = (value) => String(value).padStart(2, '0');
const clock = (seconds) =>
  `${two(Math.floor(seconds / 3600))}:${two(Math.floor(seconds / 60) % 60)}:${two(seconds % 60)}`;
const iso = (time) => new Date(time).toISOString();
const digitsOf = (time) => iso(time).replace(/\D/g, '').slice(0, 14);
const cents = (value) => (value / 100).toLocaleString('en-US', { minimumFractionDigits: 2 });
const each = (spell) => (values) => ({ x: values.map((value) => spell(value)) });
const typed = (type, scale) => (values) =>
  new Frame(
    ['x'],
    [
      measuredColumn(
        Float64Array.from(values, (value) => value / scale),
        { type },
      ),
    ],
    values.length,
  );

/** For each kind, its values, and the tables that write them. `alike` must agree with one another without a doubt. */
const KINDS = {
  numbers: {
    value: fc.integer({ min: -9_999_999, max: 9_999_999 }),
    alike: [each((value) => value / 100), each((value) => (value / 100).toFixed(4)), each((value) => `${value}e-2`)],
    others: [
      each(cents),
      each((value) => cents(value).replace(/[.,]/g, (mark) => (mark === '.' ? ',' : '.'))),
      each((value) => (value < 0 ? `($${cents(-value)})` : `$${cents(value)}`)),
      each((value) => `${value / 100} kg`),
      each((value) => `${(value / 1e5).toFixed(5)}K`),
    ],
  },
  percents: {
    value: fc.integer({ min: 0, max: 1000 }),
    alike: [each((value) => `${value / 10}%`), each((value) => `${(value / 10).toFixed(2)} %`), typed('percent', 1000)],
  },
  times: {
    value: fc.integer({ min: 0, max: 86_399 }),
    alike: [
      each(clock),
      each((value) => `${clock(value)}.000`),
      each((value) => `${Math.floor(value / 3600) % 12 || 12}${clock(value).slice(2)} ${value < 43_200 ? 'AM' : 'PM'}`),
      typed('time', 1),
    ],
    others: [each((value) => value)],
  },
  durations: {
    value: fc.integer({ min: 0, max: 20_000_000 }),
    alike: [
      each(clock),
      each((value) => `${Math.floor(value / 86_400)} days ${clock(value % 86_400)}`),
      each((value) => `PT${Math.floor(value / 60)}M${value % 60}S`),
      each((value) => `${Math.floor(value / 3600)}h ${value % 3600}s`),
      typed('duration', 1),
    ],
  },
  dates: {
    value: fc.integer({ min: 4e8, max: 2e9 }).map((seconds) => seconds * 1000),
    // A date's standard infill is adjacent, so a gap would depend on its neighbours.
    options: { assigncat: { dat6: 'x' }, assigninfill: { zeroinfill: 'x' } },
    alike: [
      each((time) => new Date(time)),
      each(iso),
      each(
        (time) =>
          `${iso(time + 3_600_000)
            .slice(0, 19)
            .replace('T', ' ')} CET`,
      ),
      each((time) => iso(time).replace(/[-:]|\.000/g, '')),
      each((time) => new Date(time).toUTCString()),
    ],
    others: [
      each((time) => time),
      each((time) => time / 1000),
      each((time) => BigInt(time) * 1_000_000n),
      each(digitsOf),
      each((time) => digitsOf(time).replace(/(....)(..)(..)(..)(..)/, '$3/$2/$1 $4:$5:')),
      each((time) => digitsOf(time).replace(/(....)(..)(..)(..)(..)/, '$2/$3/$1 $4:$5:')),
    ],
  },
  flags: {
    value: fc.boolean(),
    least: 2,
    alike: [
      each((flag) => flag),
      each(Number),
      each((flag) => (flag ? 'TRUE' : 'FALSE')),
      each((flag) => (flag ? 'Y' : 'N')),
    ],
  },
  levels: {
    value: fc.constantFrom('Orléans', 'New York', 'Ayr', 'Zürich'),
    alike: [each((level) => level)],
    others: [
      each((level) => level.toUpperCase()),
      each((level) => ` ${level}`),
      each((level) => level.normalize('NFD')),
    ],
  },
};

const rowsOf = (columns) =>
  Object.values(columns)[0].map((_, row) => Object.values(columns).map((cells) => cells[row]));

async function viaStream(dict, cells) {
  const rows = [];
  const batches = [cells.slice(0, 2), cells.slice(2)].map((x) => ({ x }));
  for await (const batch of postmungeStream(dict, batches, { output: 'columns' }))
    rows.push(...rowsOf(plain(batch.test)));
  return rows;
}

/** The rows that `apply` prints, or nothing if it asks for a flag. */
async function viaCommand(dict, cells) {
  const lines = cells.map((cell) => `"${cell instanceof Date ? cell.toISOString() : cell}"`);
  const files = [scratch('model.json', JSON.stringify(dict)), scratch('new.csv', `x\n${lines.join('\n')}\n`)];
  const { status, stdout, stderr } = await command('apply', ...files, '--batch-rows', '3');
  if (status !== 0) return assert.match(stderr, /--day-first|--decimal-mark/);
  return stdout
    .trim()
    .split('\n')
    .slice(1)
    .map((line) => line.split(',').map(Number));
}

async function assertCarriersAgree(dict, cells, rows) {
  const encoder = compile(dict);
  assert.equal(
    cells.map((x) => [...encoder.encode({ x })]),
    rows,
  );
  assert.equal(await viaStream(dict, cells), rows);
  const printed = await viaCommand(dict, cells);
  if (printed)
    assert.equal(
      printed,
      rows.map((row) => row.map((value) => value + 0)),
    );
}

for (const [kind, { value, least = 4, options, alike, others = [] }] of Object.entries(KINDS)) {
  test(`${kind} give the same features in every spelling and carrier, or a warning`, async () => {
    const spellings = [...alike, ...others];
    const values = fc.uniqueArray(value, { minLength: least, maxLength: 8 }).map((some) => [...some, ...some]);
    const property = fc.asyncProperty(values, fc.nat(), async (drawn, pick) => {
      for (const [at, trained] of spellings.entries()) {
        const { dict, train } = fit(trained(drawn), options);
        for (const spelling of spellings) {
          const table = spelling(drawn);
          const { test: features, warnings } = replay(dict, table);
          const mustAgree = spelling === trained || (alike.includes(spelling) && alike.includes(trained));
          // Day and month that training has settled are read that way, as the saved format promises.
          const isSettled =
            /^(DMY|MDY)$/.test(dict.features.sources[0].readers[0].format?.layout) && /\//.test(table.x?.[0]);
          const isWarned = warnings.length + dict.warnings.length > 0;
          if (mustAgree || !(isWarned || isSettled)) assert.equal(features, train, `${trained(drawn).x} as ${table.x}`);
          if (table.x && spelling === spellings[(at + pick) % spellings.length]) {
            await assertCarriersAgree(dict, table.x, rowsOf(features));
          }
        }
      }
    });
    await fc.assert(property, { numRuns: 5, seed: 12, endOnFailure: true, includeErrorInReport: true });
  });
}

test.run();
