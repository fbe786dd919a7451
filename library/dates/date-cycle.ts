import { is, setting } from '../../src/contract/for-kernels.ts';
import { type Clock, clockOf, type Expr, type Lowering } from '../../src/contract/lowering.ts';
import { anchorOf, anchorTypes, readClocks, varies } from './clock-reading.ts';
import { CYCLE_NAMES, CYCLES, type Cycle, type CycleName } from './cycles.ts';
import type { Clues } from './date-clues.ts';
import { defineDatePart } from './date-part.ts';

const TURN = 2 * Math.PI;

const cycleName = is.oneOf(...CYCLE_NAMES);
const waveName = is.oneOf('sin', 'cos');

/** A lone sine or cosine allows two angles, of which one may lie between the readings that exist. */
function placeLoneWave(cycle: Cycle, value: number, isSine: boolean, clues: Clues): void {
  const wave = Math.max(-1, Math.min(1, value));
  const angle = isSine ? Math.asin(wave) : Math.acos(wave);
  const [first, second] = [angle, (isSine ? Math.PI : 0) - angle].map((each) => (each / TURN) * cycle.period);
  const missOf = (position: number): number => cycle.place(position, { year: clues.year });
  cycle.place(missOf(second) < missOf(first) ? second : first, clues);
}

/** The sine or cosine of a date's place in a cycle, so that the cycle's end lies beside its start. */
export const dateCycle = defineDatePart(
  {
    params: {
      scale: setting(cycleName, 'monthday'),
      function: setting(waveName, 'sin'),
    },
    state: is.shape({ ...anchorTypes, scale: cycleName, wave: waveName, varies: is.boolean }),
    fit: (column, { scale, function: wave }) => ({
      ...anchorOf(column),
      scale,
      wave,
      varies: varies(column, CYCLES[scale].position),
    }),
    names: (state, { stem }) => (state.varies ? [stem] : []),
    apply(column, state) {
      if (!state.varies) return [];
      const { scope, period, position } = CYCLES[state.scale];
      const wave = state.wave === 'sin' ? Math.sin : Math.cos;
      return [readClocks(column, scope, (clock) => wave((position(clock) * TURN) / period))];
    },
  },
  (witnesses) =>
    CYCLE_NAMES.flatMap((scale, order) => {
      const [sines, cosines] = ['sin', 'cos'].map(
        (wave) => witnesses.find(({ state }) => state.scale === scale && state.wave === wave)?.values,
      );
      const either = sines ?? cosines;
      if (!either) return [];
      const cycle = CYCLES[scale];
      const read = (row: number, clues: Clues): void => {
        if (sines && cosines) cycle.place((Math.atan2(sines[row], cosines[row]) / TURN) * cycle.period, clues);
        else placeLoneWave(cycle, either[row], either === sines, clues);
      };
      // After the year, which February's length needs; and a lone wave before any pair.
      return [{ rank: 1 + (sines && cosines ? 0.5 : 0) + order / 100, read }];
    }),
);

/** The `position` of each cycle. */
const POSITION_FORMULAS: Record<CycleName, (clock: Clock) => Expr> = {
  year: ({ year }) => year,
  month: ({ month }) => month,
  day: ({ day }) => day,
  hour: ({ hour }) => hour,
  minute: ({ minute }) => minute,
  second: ({ second }) => second,
  monthday: ({ month, day, daysInMonth }) => month.plus(day.over(daysInMonth)),
  dayhourminute: ({ day, hour, minute }) => day.times(1440).plus(hour.times(60)).plus(minute).over(1440),
  minutesecond: ({ minute, second }) => minute.times(60).plus(second).over(60),
  hourminutesecond: ({ sinceMidnight }) => sinceMidnight.over(1000).floor().over(3600),
};

export const dateCycleLowering: Lowering<{ scale: CycleName; wave: 'sin' | 'cos'; varies: boolean }> = {
  apply: (time, { scale, wave, varies }) =>
    varies ? [POSITION_FORMULAS[scale](clockOf(time)).times(TURN).over(CYCLES[scale].period).call(wave)] : [],
};
