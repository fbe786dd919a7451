import { MungeError, show, suggestion } from '../base/errors.ts';
import { isRecord } from '../base/json.ts';
import { checkSettings, matchKey, type Settings } from '../base/settings.ts';
import { type AutoMlType, VOCABULARIES, type Vocabulary } from './parameters.ts';
import { readDimension, type Space } from './tuning/space.ts';

export type Role = 'Classifier' | 'Regressor';

/** A learner's parameters: those that were given one value, and those that are to be searched. */
export interface Commands {
  values: Record<string, unknown>;
  space: Space;
}

export const ROLES: readonly Role[] = ['Classifier', 'Regressor'];

/** The learners whose parameters take one value each. */
export const UNSEARCHED: readonly AutoMlType[] = ['blend', 'customML', 'flaml', 'linear', 'knn'];

interface Section {
  name: string;
  type: AutoMlType;
  role: Role;
  entries: Record<string, unknown>;
}

const SECTIONS = new Map(
  (Object.entries(VOCABULARIES) as [AutoMlType, Vocabulary][]).flatMap(([type, { sections }]) =>
    sections.flatMap((section) => ROLES.map((role) => [section.replace('*', role), { type, role }] as const)),
  ),
);

/** The sections of `mlInfillCmnd` that hold anything. */
export function sectionsOf(mlInfillCmnd: Record<string, unknown>): Section[] {
  const names = [...SECTIONS.keys()];
  return Object.entries(mlInfillCmnd).flatMap(([key, entries = {}]) => {
    const name = matchKey(key, names);
    const owner = name && SECTIONS.get(name);
    if (!owner) {
      throw new MungeError(
        'UNKNOWN_OPTION',
        `There is no section ${show(key)} in mlInfillCmnd.${suggestion(key, names)}`,
      );
    }
    if (!isRecord(entries)) {
      throw new MungeError('INVALID_OPTION', `mlInfillCmnd.${key} is ${show(entries)}. It must be an object.`);
    }
    return Object.keys(entries).length > 0 ? [{ name, ...owner, entries }] : [];
  });
}

function readEntry(commands: Commands, key: string, value: unknown, { name: section, type, role }: Section): void {
  const { parameters = {}, aliases = {}, fixed = {} }: Vocabulary = VOCABULARIES[type];
  const known = [parameters, aliases, fixed]
    .flatMap(Object.keys)
    .filter((name) => role === 'Classifier' || name !== 'classWeight');
  const spelled = matchKey(key, known);
  if (spelled === undefined) {
    const message = `The parameter ${show(key)} in ${section} has no counterpart in this learner.${suggestion(key, known)}`;
    throw new MungeError('UNKNOWN_PARAMETER', message);
  }
  if (Object.hasOwn(fixed, spelled)) {
    if (fixed[spelled].includes(value as string)) return;
    const only = fixed[spelled].map(show).join(' or ');
    const message = `The parameter ${key} in ${section} is ${show(value)}, which has no counterpart here. Leave it out, or give ${only}.`;
    throw new MungeError('INVALID_PARAMETER', message);
  }
  const name = aliases[spelled] ?? spelled;
  if (Object.hasOwn(commands.values, name) || Object.hasOwn(commands.space, name)) {
    throw new MungeError(
      'INVALID_PARAMETER',
      `The parameter ${key} in ${section} sets ${name} a second time. Keep one.`,
    );
  }
  const dimension = !UNSEARCHED.includes(type) && readDimension(value, parameters[name].type, `${key} in ${section}`);
  if (dimension) commands.space[name] = dimension;
  else {
    const alone: Settings = { [spelled]: parameters[name] };
    commands.values[name] = checkSettings(alone, { [key]: value }, 'parameter', section)[spelled];
  }
}

/** Checks and reads what `mlInfillCmnd` says to one learner in one role. */
export function readCommands(type: AutoMlType, mlInfillCmnd: Record<string, unknown>, role: Role): Commands {
  const commands: Commands = { values: {}, space: {} };
  for (const section of sectionsOf(mlInfillCmnd)) {
    if (section.role !== role) continue;
    if (section.type !== type) {
      const message = `mlInfillCmnd.${section.name} is for the learner ${show(section.type)}, and autoMlType is ${show(type)}. Change one of them.`;
      throw new MungeError('INVALID_OPTION', message);
    }
    if (type === 'customML') commands.values = section.entries;
    else {
      for (const [key, value] of Object.entries(section.entries)) {
        if (value !== undefined) readEntry(commands, key, value, section);
      }
    }
  }
  return commands;
}
