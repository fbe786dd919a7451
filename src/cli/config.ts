import { CORE_SCHEMA, load, mergeTag, YAMLException } from 'js-yaml';
import { MungeError, show } from '../base/errors.ts';
import { isRecord } from '../base/json.ts';
import { checkLimit, LIMITS } from '../base/limits.ts';
import { ignoreWarning } from '../base/warnings.ts';
import { asUtf8 } from '../io/encoding.ts';
import { readFailure } from '../io/file-errors.ts';
import { type OpenSource, openSource, sourceName } from '../io/source.ts';

/** Counts as if each alias were written out, since a few nested ones can stand for billions of values. */
function checkSize(config: unknown): void {
  let count = 0;
  const visit = (value: unknown, depth: number): void => {
    checkLimit('The number of values, with aliases written out,', ++count, LIMITS.yamlValues, 'Use fewer aliases.');
    checkLimit('The depth of nesting', depth, LIMITS.jsonDepth, 'Check that no alias holds itself.');
    if (typeof value === 'object' && value !== null) for (const item of Object.values(value)) visit(item, depth + 1);
  };
  visit(config, 0);
}

function parse(text: string): Record<string, unknown> {
  if (text.split(/[\r\n]/).every((line) => /^\s*(#|$)/.test(line))) return {};
  let config: unknown;
  try {
    config = load(text, { schema: CORE_SCHEMA.withTags(mergeTag), maxAliases: LIMITS.yamlAliases }) ?? {};
  } catch (error) {
    if (!(error instanceof YAMLException)) throw error;
    const place = error.mark ? `Line ${error.mark.line + 1}` : 'It';
    throw new MungeError('INVALID_OPTION', `${place} cannot be read as YAML: ${error.reason}.`);
  }
  checkSize(config);
  if (isRecord(config)) return config;
  throw new MungeError(
    'INVALID_OPTION',
    `It holds ${show(config)}, where lines such as "labelsColumn: y" were expected.`,
  );
}

/** Reads options from a YAML or JSON file. */
export async function readConfig(path: string): Promise<Record<string, unknown>> {
  let source: OpenSource | undefined;
  try {
    source = await openSource(path);
    const text = asUtf8(source.window, 'utf-8', ignoreWarning);
    return parse((await text.whole(LIMITS.configBytes, 'Check that this is the configuration.')).toString());
  } catch (error) {
    throw readFailure(sourceName(path), 'YAML', error);
  } finally {
    source?.close();
  }
}
