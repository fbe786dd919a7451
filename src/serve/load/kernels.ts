import * as library from '../../../library/index.ts';
import { MungeError, show } from '../../base/errors.ts';
import type { AnyKernel } from '../../contract/kernel.ts';

export type Library = typeof library;

export const KERNELS = new Map(Object.entries(library)) as unknown as ReadonlyMap<string, AnyKernel>;

export function builtInKernel(name: string): AnyKernel {
  const kernel = KERNELS.get(name);
  if (kernel) return kernel;
  throw new MungeError(
    'INVALID_DICT',
    `The dict uses a transform ${show(name)} that this release lacks. Upgrade mungetree.`,
  );
}
