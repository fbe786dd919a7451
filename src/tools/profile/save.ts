// A fitted converter as JSON, and back. Functions are never saved: they come from the converters that were given.

import { MungeError, show } from '../../base/errors.ts';
import { asSaved, getOwn, isRecord, type Json } from '../../base/json.ts';
import { checksumOf } from '../../contract/checksum.ts';
import type { Converter } from './converter.ts';
import { BinaryConverter } from './converters/binary.ts';
import { ForEachConverter, ParallelConverter, PipelineConverter, TryConverter } from './converters/combine.ts';
import { FloatConverter } from './converters/float.ts';
import { FunctionConverter } from './converters/functions.ts';
import { EnumerateConverter, OneHotConverter } from './converters/levels.ts';
import { ListConverter } from './converters/list.ts';
import { ConstConverter, MappingConverter } from './converters/mapping.ts';
import {
  FlattenConverter,
  IdConverter,
  IgnoreConverter,
  LabelConverter,
  TransposeConverter,
} from './converters/shape.ts';
import { SplitConverter, StripConverter } from './converters/text.ts';
import type { ColumnKey } from './entry.ts';
import { IndexedConverter } from './methods.ts';

export interface SavedConverter {
  kind: string;
  fields: Record<string, Json>;
  converters: SavedConverter[];
}

export const PROFILE_VERSION = 1;

export interface SavedProfile {
  profileVersion: number;
  checksum: string;
  preProcessing: 'default' | 'none' | 'custom';
  entries: { key: ColumnKey; names: string[]; converter: SavedConverter }[];
}

const CLASSES: Record<string, { prototype: Converter }> = {
  Binary: BinaryConverter,
  Const: ConstConverter,
  Enumerate: EnumerateConverter,
  Flatten: FlattenConverter,
  Float: FloatConverter,
  Fn: FunctionConverter,
  ForEach: ForEachConverter,
  Id: IdConverter,
  Ignore: IgnoreConverter,
  Indexed: IndexedConverter,
  Label: LabelConverter,
  List: ListConverter,
  ListAndOr: ListConverter,
  Mapping: MappingConverter,
  OneHot: OneHotConverter,
  Parallel: ParallelConverter,
  Pipeline: PipelineConverter,
  Split: SplitConverter,
  StrictFunction: FunctionConverter,
  Strip: StripConverter,
  Transpose: TransposeConverter,
  Try: TryConverter,
};

export function saveConverter({ kind, converters, ...own }: Converter): SavedConverter {
  const fields = Object.entries(own).filter(([, value]) => typeof value !== 'function');
  return {
    kind,
    fields: asSaved(Object.fromEntries(fields)) as SavedConverter['fields'],
    converters: converters.map(saveConverter),
  };
}

/** In the order in which they are written, which fitting keeps. */
export const functionsIn = (converter: Converter): FunctionConverter[] =>
  converter instanceof FunctionConverter ? [converter] : converter.converters.flatMap(functionsIn);

/** Takes what it needs from the front of `functions`. */
export function loadConverter({ kind, fields, converters }: SavedConverter, functions: FunctionConverter[]): Converter {
  const Class = getOwn(CLASSES, kind);
  if (!Class) {
    throw new MungeError('INVALID_DICT', `The profile uses a converter ${show(kind)} that this release lacks.`);
  }
  const inner = converters.map((each) => loadConverter(each, functions));
  const loaded = Object.assign(Object.create(Class.prototype), fields, { kind, converters: inner });
  if (Class !== FunctionConverter) return loaded;
  const given = functions.shift();
  if (given?.kind === kind) return Object.assign(loaded, { run: given.run, rename: given.rename });
  throw new MungeError(
    'MISSING_CODE',
    `Its converter has a function (${kind}), and a saved profile never holds code. Pass the same converters to fromJSON.`,
  );
}

export function checkSaved(saved: unknown): void {
  const refuse = (message: string): never => {
    throw new MungeError('INVALID_DICT', message);
  };
  if (typeof saved === 'string') refuse('The saved profile is text. Pass it through JSON.parse first.');
  const { profileVersion, checksum } = isRecord(saved) ? saved : ({} as Record<string, unknown>);
  if (profileVersion === undefined) refuse(`${show(saved)} is not a saved profile. Pass what toJSON returned.`);
  if (profileVersion !== PROFILE_VERSION) {
    refuse(
      `The profile has version ${show(profileVersion)}, and this release reads ${PROFILE_VERSION}. Upgrade mungetree.`,
    );
  }
  if (checksum !== checksumOf(saved as object)) {
    refuse('The profile does not match its checksum: it was edited or damaged. Restore the saved copy, or fit again.');
  }
}
