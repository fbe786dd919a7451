// The only way by which a command runs a user's code. A dict or a configuration never names any.
import { access } from 'node:fs/promises';
import { pathToFileURL } from 'node:url';
import { Option } from 'commander';
import { MungeError, messageOf, show } from '../base/errors.ts';
import { getOwn, isRecord } from '../base/json.ts';
import { checkSettings, matchKey } from '../base/settings.ts';
import { FIT_SETTINGS, type FitSettings } from '../fit/options/fit-options.ts';
import { ioFailure } from '../io/file-errors.ts';
import { collected } from './input.ts';

export interface PluginFlags {
  plugin?: string[];
}

const PLUGGED = ['processdict', 'transformdict', 'mlCmnd'] as const;

export type Plugged = Partial<Pick<FitSettings, (typeof PLUGGED)[number]>>;

export const pluginOption = (): Option =>
  new Option('--plugin <file>', 'a JavaScript module with custom categories or a learner; may be repeated').argParser(
    collected,
  );

async function readPlugin(path: string): Promise<Plugged> {
  await access(path).catch((error) => {
    throw ioFailure('read', path, error);
  });
  const module = await import(pathToFileURL(path).href).catch((cause) => {
    throw new MungeError('INVALID_OPTION', `The plugin ${path} failed to load: ${messageOf(cause)}`, { cause });
  });
  const exported = { ...module.default, ...module };
  const entries = Object.keys(exported).flatMap((key) => {
    const name = matchKey(key, PLUGGED);
    return name ? [[name, exported[key]]] : [];
  });
  if (entries.length > 0) return checkSettings(FIT_SETTINGS, Object.fromEntries(entries), 'option', path);
  throw new MungeError('INVALID_OPTION', `The plugin ${path} exports none of ${show(PLUGGED)}.`);
}

/** Lays one value over another, key by key, so that a configuration can set the parameters of a plugin's entry. */
function overlaid(below: unknown, above: unknown): unknown {
  if (!isRecord(below) || !isRecord(above)) return above === undefined ? below : above;
  const keys = new Set([...Object.keys(below), ...Object.keys(above)]);
  return Object.fromEntries([...keys].map((key) => [key, overlaid(getOwn(below, key), getOwn(above, key))]));
}

/** What the plugins export, with a later one over an earlier, and the options that are given over them all. */
export async function withPlugins<Options extends Plugged>(flags: PluginFlags, given: Options): Promise<Options> {
  const layers: Plugged[] = [];
  for (const path of flags.plugin ?? []) layers.push(await readPlugin(path));
  const entries = PLUGGED.map((name) => [
    name,
    [...layers, given].map((layer): unknown => layer[name]).reduce(overlaid),
  ]);
  return { ...given, ...Object.fromEntries(entries.filter(([, value]) => value !== undefined)) };
}
