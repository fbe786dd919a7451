import * as library from '../../../library/index.ts';
import type { AnyKernel } from '../../contract/kernel.ts';

export type Library = typeof library;

export const KERNELS = new Map(Object.entries(library)) as unknown as ReadonlyMap<string, AnyKernel>;
