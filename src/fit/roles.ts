// Which columns of a training table are labels, IDs and features.
import { MungeError, show } from '../base/errors.ts';
import type { Warn } from '../base/warnings.ts';
import type { Frame } from '../data/columns/frame.ts';
import { resolveColumn, resolveColumns, resolveIds, resolveIgnored } from '../data/table/column-refs.ts';
import { labelRefs } from './options/consolidation.ts';
import { conventionsOf, type FitSettings } from './options/fit-options.ts';
import { RootAssigner } from './plan/assign-roots.ts';
import { Registry } from './registry/registry.ts';
import { savedIndexColumns } from './saved-index.ts';

interface Roles {
  labels: string[];
  features: string[];
  ids: string[];
  /** The IDs that are not also features. */
  struck: string[];
}

function checkUnneeded(ignored: readonly string[], option: string, isNamed: (name: string) => boolean): void {
  const both = ignored.find(isNamed);
  if (both === undefined) return;
  throw new MungeError('INVALID_OPTION', `The column ${show(both)} is named by both ignore and ${option}. Keep one.`);
}

function namedRoles({ names }: Frame, settings: FitSettings): Roles & { ignored: string[] } {
  const { labelsColumn, trainIdColumn, groupColumn, timeColumn } = settings;
  const labels = resolveColumns(labelRefs(labelsColumn, names), names, 'labelsColumn');
  const named = resolveIds(trainIdColumn, names, 'trainIdColumn');
  // The groups are set aside as IDs are, so they come back with the rows and replay does not need them.
  const group = groupColumn === false ? [] : [resolveColumn(groupColumn, names, 'groupColumn')];
  const [ids, struck] = [named.all, named.struck].map((list) => [...new Set([...list, ...group])]);
  const both = labels.find((name) => struck.includes(name));
  if (both !== undefined) {
    throw new MungeError(
      'INVALID_OPTION',
      `The column ${show(both)} is named as both a label and ${group.includes(both) ? 'groupColumn' : 'an ID'}. Keep one role.`,
    );
  }
  const ignored = resolveIgnored(settings.ignore, names);
  const time = timeColumn === false ? [] : [resolveColumn(timeColumn, names, 'timeColumn')];
  const needs = { labelsColumn: labels, trainIdColumn: named.all, groupColumn: group, timeColumn: time };
  for (const [option, columns] of Object.entries(needs))
    checkUnneeded(ignored, option, (name) => columns.includes(name));
  const others = new Set([...labels, ...struck, ...ignored]);
  return { labels, ids, struck, ignored, features: names.filter((name) => !others.has(name)) };
}

/** Makes IDs of the features that are a saved index, unless the user has asked for them as features. */
function withoutSavedIndex(roles: Roles, index: readonly string[], isAppended: boolean, warn: Warn): Roles {
  const features = roles.features.filter((name) => !index.includes(name));
  if (features.length === 0) return roles;
  for (const column of index) {
    const message = `Column ${show(column)} is taken for a saved index, so it is ${isAppended ? 'left out' : 'an ID'} and not a feature. To encode it, give it a category in assigncat.`;
    warn({ code: 'SAVED_INDEX', message, column });
  }
  // Features that are appended to a dict bring no IDs.
  const ids = isAppended ? [] : index;
  return { ...roles, features, ids: [...ids, ...roles.ids], struck: [...ids, ...roles.struck] };
}

/** Each column's role, and the means to choose its category. */
export function castColumns(
  frame: Frame,
  settings: FitSettings,
  seed: number,
  warn: Warn,
): { roles: Roles; registry: Registry; roots: RootAssigner } {
  const named = namedRoles(frame, settings);
  const registry = new Registry(settings);
  const evaluation = { ...settings, conventions: conventionsOf(settings), seed, hasLabel: named.labels.length > 0 };
  const roots = new RootAssigner(settings, frame.names, registry, evaluation);
  checkUnneeded(named.ignored, 'assigncat', (name) => roots.isAssigned(name));
  const index = savedIndexColumns(frame).filter(
    (name) => named.features.includes(name) && !named.ids.includes(name) && !roots.isAssigned(name),
  );
  return { roles: withoutSavedIndex(named, index, Boolean(settings.ppdAppend), warn), registry, roots };
}
