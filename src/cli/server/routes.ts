import { setImmediate as nextTurn } from 'node:timers/promises';
import { MungeError, plural, show } from '../../base/errors.ts';
import { isRecord } from '../../base/json.ts';
import type { Warning } from '../../base/warnings.ts';
import type { PostprocessDict } from '../../contract/dict-format.ts';
import { type CompileOptions, compile } from '../../serve/compile/compile.ts';
import type { Row } from '../../serve/compile/lone-row.ts';
import { loadModels } from '../../serve/final-model/label-model.ts';
import { loadDict } from '../../serve/load/load-dict.ts';
import type { Route } from './http.ts';
import { describeService, type ServiceLimits } from './openapi.ts';
import { Refusal, refusalFor } from './refusal.ts';
import { rowParser } from './request-rows.ts';

export interface ServiceOptions extends ServiceLimits {
  compiling: Omit<CompileOptions, 'onWarning'>;
  /** Whether the description may list the training levels. */
  showsLevels: boolean;
}

/** A batch gives way this often, so that it does not hold up other requests. */
const LONGEST_TURN_MS = 10;

/** A short batch of empty rows can ask a wide dict for more than memory holds. */
const LONGEST_ANSWER = 64 * 2 ** 20;

/** A long integer is sent as text, since most clients would round it as a number. */
function asJsonLabel(label: unknown): unknown {
  if (typeof label === 'bigint') return String(label);
  if (!isRecord(label) || label instanceof Date) return label;
  return Object.fromEntries(Object.entries(label).map(([name, cell]) => [name, asJsonLabel(cell)]));
}

function parametersOf(query: string, known: readonly string[]): URLSearchParams {
  const parameters = new URLSearchParams(query);
  const stray = [...parameters.keys()].find((name) => !known.includes(name));
  if (stray === undefined) return parameters;
  throw new MungeError('UNKNOWN_OPTION', `There is no query parameter ${show(stray)}.`);
}

/** What the server answers at each path. */
export function routesFor(dict: PostprocessDict, options: ServiceOptions): Record<string, Route> {
  let warnings: Warning[] = [];
  const encoder = compile(dict, { ...options.compiling, onWarning: (warning) => warnings.push(warning) });
  // A model that cannot be loaded stops the start, and is never blamed on a request.
  if (dict.finalModel) loadModels(loadDict(dict));
  const parse = rowParser(dict.inputColumns, options.maxBatchRows);
  const classes = encoder.classes?.map(asJsonLabel);

  /** Answers a row with an object, and a batch with an array of them. */
  function eachRow(body: Buffer, answer: (row: Row) => object): string | Promise<string> {
    const withWarnings = (row: Row): string => {
      warnings = [];
      return JSON.stringify({ ...answer(row), warnings });
    };
    const given = parse(body);
    return Array.isArray(given) ? inTurns(given, withWarnings) : withWarnings(given);
  }

  function predict(body: Buffer, query: string): string | Promise<string> {
    if (!dict.finalModel) {
      throw new MungeError('INVALID_DICT', 'The dict holds no model of the labels. Serve one from mungetree train.');
    }
    const asked = parametersOf(query, ['interval']).get('interval');
    const settings = asked === null ? undefined : { interval: Number(asked) };
    return eachRow(body, (row) => {
      const prediction = encoder.predict(row, settings);
      return { ...prediction, label: asJsonLabel(prediction.label) };
    });
  }

  function encode(body: Buffer, query: string): string | Promise<string> {
    parametersOf(query, []);
    return eachRow(body, (row) => ({ features: Array.from(encoder.encode(row)) }));
  }

  const { columns } = encoder;
  const health = JSON.stringify({ status: 'ok', checksum: dict.checksum, classes, columns });
  const description = JSON.stringify(describeService(dict, { ...options, classes }));
  return {
    '/predict': { method: 'POST', answer: predict },
    '/encode': { method: 'POST', answer: encode },
    '/health': { method: 'GET', answer: () => health },
    '/openapi.json': { method: 'GET', answer: () => description },
  };
}

async function inTurns(rows: readonly Row[], answer: (row: Row) => string): Promise<string> {
  const answers: string[] = [];
  let length = 0;
  let turnEnds = performance.now() + LONGEST_TURN_MS;
  for (const [position, row] of rows.entries()) {
    try {
      answers.push(answer(row));
    } catch (error) {
      throw refusalFor(error, position);
    }
    length += answers[position].length;
    if (length > LONGEST_ANSWER) {
      const message = `The answer would be over ${LONGEST_ANSWER} characters. Send at most ${plural(position, 'row')} at a time.`;
      throw new Refusal(413, 'LIMIT_EXCEEDED', message);
    }
    if (performance.now() < turnEnds) continue;
    await nextTurn();
    turnEnds = performance.now() + LONGEST_TURN_MS;
  }
  return `[${answers.join(',')}]`;
}
