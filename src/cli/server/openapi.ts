import { show } from '../../base/errors.ts';
import type { PostprocessDict, SourcePlan } from '../../contract/dict-format.ts';
import type { Reader } from '../../data/reader/reader-format.ts';

export interface ServiceLimits {
  maxBodyBytes: number;
  maxBatchRows: number;
}

interface Described extends ServiceLimits {
  classes?: readonly unknown[];
  showsLevels: boolean;
}

type Schema = Record<string, unknown>;

const MOST_LEVELS_LISTED = 20;

const ref = (name: string): Schema => ({ $ref: `#/components/schemas/${name}` });
const json = (description: string, schema: Schema) => ({ description, content: { 'application/json': { schema } } });
const numbers = (description: string, count: number, type: string | string[] = 'number'): Schema => ({
  description,
  type: 'array',
  items: { type },
  minItems: count,
  maxItems: count,
});
const object = (properties: Record<string, Schema | undefined>, required: string[]): Schema => ({
  type: 'object',
  properties,
  required,
});

/** Levels are examples and no `enum`, since an unseen one is answered, with a warning. */
function cellSchema(reader: Reader, { levels }: SourcePlan, showsLevels: boolean): Schema {
  if (reader.type === 'list') {
    return { type: ['array', 'string', 'null'], description: `A list of ${reader.length} numbers.` };
  }
  if (reader.type === 'number') {
    const description = `A number${reader.clock ? ' of seconds' : ''}, or text written as in training.`;
    return { type: ['number', 'string', 'null'], description };
  }
  if (reader.type === 'date') {
    return { type: ['string', 'number', 'null'], description: 'A date, in ISO 8601 or written as in training.' };
  }
  const examples = showsLevels ? levels?.slice(0, MOST_LEVELS_LISTED) : undefined;
  return { type: ['string', 'number', 'boolean', 'array', 'null'], description: 'A level, text or a list.', examples };
}

function rowSchema({ features }: PostprocessDict, showsLevels: boolean): Schema {
  const cells = features.sources
    .filter(({ outputs }) => outputs.length > 0)
    .flatMap((source) => source.readers.map((reader) => [reader.column, cellSchema(reader, source, showsLevels)]));
  return {
    type: 'object',
    description: 'A raw row. An absent key or null is a gap, and other keys are ignored.',
    properties: Object.fromEntries(cells),
  };
}

const WARNINGS: Schema = { type: 'array', items: ref('Warning') };

const hasIntervals = ({ finalModel }: PostprocessDict): boolean => finalModel?.evaluation?.bands !== undefined;

function predictionSchema(dict: PostprocessDict, classes: Described['classes']): Schema {
  const description = `The predicted ${dict.labels.sources.map(({ name }) => show(name)).join(', ')}.`;
  const properties = {
    label: { description, enum: classes, type: hasIntervals(dict) ? 'number' : undefined },
    probabilities: classes && numbers('One for each class, in the order in which label lists them.', classes.length),
    ...(hasIntervals(dict) && {
      lower: { type: 'number', description: 'The start of the interval, if one was asked for.' },
      upper: { type: 'number', description: 'The end of the interval, if one was asked for.' },
    }),
  };
  return object({ ...properties, warnings: WARNINGS }, ['label', 'warnings']);
}

function rowOperation(operationId: string, summary: string, answer: string, limits: ServiceLimits): Schema {
  const oneOrMany = (name: string): Schema => ({
    oneOf: [ref(name), { type: 'array', items: ref(name), maxItems: limits.maxBatchRows }],
  });
  return {
    operationId,
    summary,
    requestBody: { required: true, ...json('One row, or an array of rows.', oneOrMany('Row')) },
    responses: {
      200: json('An answer for each row, in the shape of the request.', oneOrMany(answer)),
      400: json('The request cannot be answered, for the cause that is named.', ref('Refusal')),
      408: json('The request did not arrive in time.', ref('Refusal')),
      413: json(`The body is over ${limits.maxBodyBytes} bytes or ${limits.maxBatchRows} rows.`, ref('Refusal')),
    },
  };
}

const INTERVAL = {
  name: 'interval',
  in: 'query',
  description: 'The share of new rows that lower and upper should cover, such as 0.9.',
  schema: { type: 'number', exclusiveMinimum: 0, exclusiveMaximum: 1 },
};

const getOperation = (operationId: string, summary: string, schema: Schema): Schema => ({
  get: { operationId, summary, responses: { 200: json(summary, schema) } },
});

/** The OpenAPI 3.1 description of a dict's server. Entries that are `undefined` fall away when it is written. */
export function describeService(dict: PostprocessDict, described: Described): object {
  const { classes, showsLevels } = described;
  const text = { type: 'string' };
  const predict = {
    ...rowOperation('predict', 'Predicts the label of raw rows.', 'Prediction', described),
    parameters: hasIntervals(dict) ? [INTERVAL] : undefined,
  };
  const features = numbers(
    'The numbers for a model, in the order of the columns that /health lists.',
    dict.features.columns.length,
    ['number', 'null'],
  );
  const health = object(
    {
      status: { const: 'ok' },
      checksum: text,
      classes: classes && { type: 'array' },
      columns: { type: 'array', items: text },
    },
    ['status', 'checksum', 'columns'],
  );
  return {
    openapi: '3.1.0',
    info: { title: 'mungetree', description: "The version is the dict's checksum.", version: dict.checksum },
    paths: {
      '/predict': dict.finalModel && { post: predict },
      '/encode': { post: rowOperation('encode', 'Prepares raw rows as in training.', 'Encoding', described) },
      '/health': getOperation('health', 'Says that the server is up, and what it serves.', health),
      '/openapi.json': getOperation('openapi', 'Gives this description.', { type: 'object' }),
    },
    components: {
      schemas: {
        Row: rowSchema(dict, showsLevels),
        Prediction: dict.finalModel && predictionSchema(dict, classes),
        Encoding: object({ features, warnings: WARNINGS }, ['features', 'warnings']),
        Warning: object({ code: text, message: text, column: text, count: { type: 'integer' } }, ['code', 'message']),
        Refusal: object({ error: text, code: text, row: { type: 'integer' }, column: text }, ['error', 'code']),
      },
    },
  };
}
