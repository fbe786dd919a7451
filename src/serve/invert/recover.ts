import { located } from '../../base/errors.ts';
import type { AnyKernel } from '../../contract/kernel.ts';
import type { Column } from '../../data/columns/column.ts';
import type { LoadedSource, LoadedStep } from '../load/load-side.ts';

/** One way back to a slot. `columns` may still find that the data does not determine it. */
export interface Route {
  /** 0 keeps all the information, 1 keeps what several steps hold together, 2 loses some. */
  loss: number;
  length: number;
  /** The slots of the outputs that it starts from. */
  from: number[];
  column(): Column | undefined;
}

const slotsOf = ({ step, firstSlot }: LoadedStep): number[] => step.names.map((_, index) => firstSlot + index);

function isLossless({ step, kernel }: LoadedStep): boolean {
  if (step.lossless !== undefined) return step.lossless;
  return typeof kernel.lossless === 'function' ? kernel.lossless(step.state) : kernel.lossless === true;
}

function once<T>(work: () => T): () => T {
  let result: { value: T } | undefined;
  return () => {
    result ??= { value: work() };
    return result.value;
  };
}

const columnsOf = (routes: readonly Route[]): Column[] | undefined => {
  const columns = routes.map((route) => route.column());
  return columns.every((column) => column !== undefined) ? columns : undefined;
};

const onwardFrom = (routes: readonly Route[], loss: number, column: Route['column']): Route => ({
  loss: routes.reduce((worst, route) => Math.max(worst, route.loss), loss),
  length: 1 + routes.reduce((longest, route) => Math.max(longest, route.length), 0),
  from: routes.flatMap((route) => route.from),
  column: once(column),
});

/**
 * Finds the way back from the outputs at hand to each source column: the one that keeps the most
 * information, and of those the shortest.
 */
export function routesToSource(source: LoadedSource, atHand: ReadonlyMap<number, Column>): (Route | undefined)[] {
  const best = new Map<number, Route | undefined>();
  const inverses = new Map<LoadedStep, () => readonly Column[] | undefined>();

  function routesToOutputs(loaded: LoadedStep): Route[] | undefined {
    const routes = slotsOf(loaded).map(routeTo);
    return routes.length > 0 && routes.every((route) => route !== undefined) ? routes : undefined;
  }

  function through(loaded: LoadedStep, slot: number): Route[] {
    const { step, kernel } = loaded;
    const routes = kernel.invert && routesToOutputs(loaded);
    if (!routes) return [];
    const invert = (): readonly Column[] | undefined => {
      const columns = columnsOf(routes);
      try {
        return columns && [kernel.invert?.(columns, step.state) ?? []].flat();
      } catch (error) {
        throw located(error, { column: source.plan.name, category: step.category });
      }
    };
    if (!inverses.has(loaded)) inverses.set(loaded, once(invert));
    return [
      onwardFrom(routes, isLossless(loaded) ? 0 : 2, () => inverses.get(loaded)?.()?.[step.inputs.indexOf(slot)]),
    ];
  }

  function jointly(invert: NonNullable<AnyKernel['invertJointly']>, readers: readonly LoadedStep[]): Route[] {
    const siblings = readers
      .filter(({ kernel }) => kernel.invertJointly === invert)
      .flatMap((loaded) => {
        const routes = routesToOutputs(loaded);
        return routes ? [{ loaded, routes }] : [];
      });
    if (siblings.length === 0) return [];
    const evidence = (): Parameters<typeof invert>[0] =>
      siblings.flatMap(({ loaded: { kernel, step }, routes }) => {
        const columns = columnsOf(routes);
        return columns ? [{ kernel, state: step.state, columns }] : [];
      });
    return [
      onwardFrom(
        siblings.flatMap(({ routes }) => routes),
        1,
        () => invert(evidence()),
      ),
    ];
  }

  function find(slot: number): Route | undefined {
    const column = atHand.get(slot);
    if (column) return { loss: 0, length: 0, from: [slot], column: () => column };
    const readers = source.steps.filter(({ step }) => step.inputs.includes(slot));
    const jointInverses = new Set(readers.flatMap(({ kernel }) => kernel.invertJointly ?? []));
    return [
      ...readers.flatMap((loaded) => through(loaded, slot)),
      ...[...jointInverses].flatMap((invert) => jointly(invert, readers)),
    ]
      .sort((a, b) => a.loss - b.loss || a.length - b.length)
      .find((route) => route.column() !== undefined);
  }

  function routeTo(slot: number): Route | undefined {
    if (!best.has(slot)) best.set(slot, find(slot));
    return best.get(slot);
  }

  return source.plan.readers.map((_, slot) => routeTo(slot));
}
