import {
  asNumbers,
  ClockFields,
  DAY,
  dateColumn,
  dayNumber,
  defineKernel,
  is,
  isLeapYear,
  MINUTE,
  numberColumn,
  present,
  SECOND,
  summarize,
} from '../../src/contract/for-kernels.ts';
import { type Clock, clockOf, type Expr, type Lowering } from '../../src/contract/lowering.ts';
import {
  fitRobustScale,
  type RobustScale,
  robustScaleLowering,
  robustScaleState,
  scaleRobustly,
  unscaleRobustly,
} from './robust-scale.ts';

/** How far through each cycle a time is, from 0 to below 1. */
const PHASES = {
  year: ({ year, days }: ClockFields): number => (days - dayNumber(year, 1, 1)) / (isLeapYear(year) ? 366 : 365),
  month: ({ day }: ClockFields): number => (day - 1) / 31,
  week: ({ weekday }: ClockFields): number => weekday / 7,
  day: ({ hour, minute, second, millisecond }: ClockFields): number =>
    ((hour * 60 + minute) * MINUTE + second * SECOND + millisecond) / DAY,
};

type Cycle = keyof typeof PHASES;
type Feature = readonly [name: string, of: (phase: number) => number];

const waves = (cycle: Cycle): Feature[] =>
  [1, 2].flatMap((turns): Feature[] => [
    [`${cycle}_sin${turns}`, (phase) => Math.sin(2 * Math.PI * turns * phase) / 2],
    [`${cycle}_cos${turns}`, (phase) => Math.cos(2 * Math.PI * turns * phase) / 2],
  ]);

const WEEKDAYS = ['mon', 'tue', 'wed', 'thu', 'fri', 'sat', 'sun'];

/** The phase itself suits trees, and the waves suit linear models. */
const FEATURES: Record<Cycle, Feature[]> = {
  day: [['day_phase', (phase) => phase], ...waves('day')],
  week: WEEKDAYS.map((name, weekday) => [name, (phase) => Number(phase === weekday / 7)]),
  month: [['month_phase', (phase) => phase]],
  year: [['year_phase', (phase) => phase], ...waves('year')],
};

/** Over fewer days than these, a cycle says nothing that the time itself does not. */
const SHORTEST_SPAN: Record<Cycle, number> = { day: 0, week: 7, month: 45, year: 300 };

const CYCLES = Object.keys(FEATURES) as Cycle[];

interface Calendar {
  scale: RobustScale;
  cycles: Cycle[];
  /** The milliseconds of which every training time is a multiple. */
  grain: number;
}

function phasesOf(times: Float64Array, cycle: Cycle): Float64Array {
  const fields = new ClockFields();
  return times.map((time) => (Number.isNaN(time) ? time : PHASES[cycle](fields.set(time))));
}

/** The time on an outlier-proof scale, and its place in each cycle that the training times vary in. */
export const calendarFeatures = defineKernel({
  input: 'date',
  params: {},
  fillsGaps: 'afterApply',
  state: is.shape({ scale: robustScaleState, cycles: is.listOf(is.oneOf(...CYCLES)), grain: is.positive }),
  fit({ values }): Calendar {
    const times = present(values);
    const { min, max } = summarize(times);
    const varies = (cycle: Cycle): boolean => phasesOf(times, cycle).some((phase, _, all) => phase !== all[0]);
    return {
      scale: fitRobustScale(times, 2),
      cycles: CYCLES.filter((cycle) => max - min >= SHORTEST_SPAN[cycle] * DAY && varies(cycle)),
      grain: [DAY, MINUTE, SECOND].find((unit) => times.every((time) => time % unit === 0)) ?? 1,
    };
  },
  names: ({ cycles }, { stem }) =>
    ['time', ...cycles.flatMap((cycle) => FEATURES[cycle].map(([name]) => name))].map((name) => `${stem}_${name}`),
  apply: ({ values }, { scale, cycles }) =>
    [
      values.map((time) => scaleRobustly(time, scale)),
      ...cycles.flatMap((cycle) => {
        const phases = phasesOf(values, cycle);
        return FEATURES[cycle].map(([, of]) => phases.map((phase) => (Number.isNaN(phase) ? phase : of(phase))));
      }),
    ].map(numberColumn),
  invert(columns, { scale, cycles, grain }) {
    // In 32 bits the scaled time may be minutes out, so it gives only the day where the time of day is at hand.
    const dayPhases = cycles[0] === 'day' ? asNumbers(columns[1]).values : undefined;
    return dateColumn(
      asNumbers(columns[0]).values.map((scaled, row) => {
        const rough = unscaleRobustly(scaled, scale);
        const time = dayPhases ? (Math.round(rough / DAY - dayPhases[row]) + dayPhases[row]) * DAY : rough;
        return Math.abs(time) <= 1e8 * DAY ? Math.round(time / grain) * grain : Number.NaN;
      }),
    );
  },
  lossless: ({ grain }) => grain >= SECOND,
});

const withWaves = (phase: Expr): Expr[] => [
  phase,
  ...[1, 2].flatMap((turns) =>
    (['sin', 'cos'] as const).map((wave) =>
      phase
        .times(2 * Math.PI * turns)
        .call(wave)
        .over(2),
    ),
  ),
];

const FORMULAS: Record<Cycle, (clock: Clock) => Expr[]> = {
  day: ({ sinceMidnight }) => withWaves(sinceMidnight.floor().over(DAY)),
  week: ({ weekday }) => WEEKDAYS.map((_, each) => weekday.equals(each).asNumber().withGapsOf(weekday)),
  month: ({ day }) => [day.minus(1).over(31)],
  year: ({ dayOfYear, daysInYear }) => withWaves(dayOfYear.over(daysInYear)),
};

export const calendarFeaturesLowering: Lowering<Calendar> = {
  apply: (time, { scale, cycles }, gaps) => [
    ...robustScaleLowering.apply(time, scale, gaps),
    ...cycles.flatMap((cycle) => FORMULAS[cycle](clockOf(time))),
  ],
};
