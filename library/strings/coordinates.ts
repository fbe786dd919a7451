import {
  asNumbers,
  asText,
  columnFromCells,
  defineKernel,
  is,
  levelsToNumbers,
  type Omission,
  omitLevels,
  setting,
} from '../../src/contract/for-kernels.ts';
import { entriesOf, mayParse, restrictedTypes, restrictTo, testSameAsTrain } from './entries.ts';
import { omitUnparsed } from './omissions.ts';

const AXES = [
  { name: 'latt', digits: 2, positive: 'N', negative: 'S' },
  { name: 'long', digits: 3, positive: 'E', negative: 'W' },
];

type Axis = (typeof AXES)[number];

const DEGREES_AND_MINUTES = /^\s*(\d{1,3})(\d\d(?:\.\d*)?)\s*$/;
const DECIMALS = 7;
const MOST_COMMAS = 1000;

function readAngle(axis: Axis, angle = '', direction = ''): number {
  const match = DEGREES_AND_MINUTES.exec(angle);
  if (!match) return Number.NaN;
  const minutes = Number(match[1]) * 60 + Number(match[2]);
  return direction.trim().toUpperCase() === axis.negative ? -minutes : minutes;
}

function readAngles(record: string, { addresses, fieldCount }: { addresses: number[]; fieldCount: number }): number[] {
  const fields = record.split(',', fieldCount);
  return AXES.map((axis, index) => readAngle(axis, fields[addresses[2 * index]], fields[addresses[2 * index + 1]]));
}

function writeAngle(axis: Axis, value: number): [angle: string, direction: string] {
  const size = Number(Math.abs(value).toFixed(DECIMALS));
  const degrees = String(Math.floor(size / 60)).padStart(axis.digits, '0');
  const minutes = (size % 60).toFixed(DECIMALS).padStart(DECIMALS + 3, '0');
  return [degrees + minutes, value < 0 ? axis.negative : axis.positive];
}

const fourFields = is.type<readonly number[]>(
  `a list of four different whole numbers from 0 to ${MOST_COMMAS}`,
  (value) => is.listOf(is.integer(0, MOST_COMMAS)).accepts(value) && value.length === 4 && new Set(value).size === 4,
);

const NO_POSITION: Omission = {
  code: 'UNPARSEABLE_CELL',
  fault: 'a record that holds no position',
  outcome: 'Each is filled as a gap.',
};

/** Latitude and longitude in signed minutes of arc, from comma-separated GPS records such as NMEA's GGA. */
export const coordinates = defineKernel({
  input: 'text',
  params: {
    gpsConvention: setting(is.oneOf('default', 'nonunique'), 'default'),
    commaAddresses: setting(fourFields, [2, 3, 4, 5]),
    commaCount: setting(is.integer(0, MOST_COMMAS), 14),
    testSameAsTrain,
  },
  fillsGaps: 'afterApply',
  state: is.shape(
    { ...restrictedTypes, addresses: fourFields, fieldCount: is.integer(1, MOST_COMMAS + 1) },
    ({ addresses, fieldCount }) => Math.max(...addresses) < fieldCount,
  ),
  fit: (column, params) => ({
    addresses: [...params.commaAddresses],
    fieldCount: Math.max(params.commaCount, ...params.commaAddresses) + 1,
    ...restrictTo(entriesOf(column), params.testSameAsTrain),
  }),
  names: (_, { stem }) => AXES.map(({ name }) => `${stem}_${name}`),
  apply(column, state, context) {
    const isParsed = mayParse(state);
    const angles = column.levels.map((text) => readAngles(isParsed(text) ? text : '', state));
    omitUnparsed(column, state, context);
    omitLevels(column, context, NO_POSITION, (text, code) => isParsed(text) && angles[code].some(Number.isNaN));
    return AXES.map((_axis, index) => levelsToNumbers(column, (_, code) => angles[code][index]));
  },
  invert(columns, state) {
    const { addresses, fieldCount, only = [] } = state;
    const write = (angles: number[]): string | null => {
      if (!angles.every(Number.isFinite)) return null;
      const fields = new Array<string>(fieldCount).fill('');
      const parts = AXES.flatMap((axis, index) => writeAngle(axis, angles[index]));
      for (const [index, part] of parts.entries()) fields[addresses[index]] = part;
      return fields.join(',');
    };
    // Where only trained records are parsed, only a trained record encodes the same.
    const trained = new Map(only.map((record) => [write(readAngles(record, state)), record]));
    trained.delete(null);
    const [latitudes, longitudes] = columns.map((column) => asNumbers(column).values);
    const written = Array.from(latitudes, (latitude, row) => write([latitude, longitudes[row]]));
    const records = written.map((record) => trained.get(record) ?? record);
    return asText(columnFromCells(records));
  },
});
