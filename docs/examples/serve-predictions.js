// Answers POST /predict with the label of one raw row, on this machine only. PORT chooses the port.
// Usage: node docs/examples/serve-predictions.js FILE.json, with the file that train-model.js saved.
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { RandomForestClassifier } from 'ml-random-forest';
import { compile, invertLabels, MungeError } from 'mungetree/runtime';

const MOST_BODY_BYTES = 65_536;

const [path] = process.argv.slice(2);
if (!path) {
  console.error('Name the file that train-model.js saved.');
  process.exit(2);
}
const { postprocessDict, forest: savedForest } = JSON.parse(readFileSync(path, 'utf8'));
const forest = RandomForestClassifier.load(savedForest);
// Under strict, an unseen level or an unreadable number is an error. A gap is still filled.
const encoder = compile(postprocessDict, { strict: true });

class Refusal extends Error {
  constructor(status, message) {
    super(message);
    this.status = status;
  }
}

async function readJson(request) {
  const chunks = [];
  let size = 0;
  for await (const chunk of request.iterator({ destroyOnReturn: false })) {
    size += chunk.length;
    if (size > MOST_BODY_BYTES) throw new Refusal(413, `The body is over ${MOST_BODY_BYTES} bytes. Send one row.`);
    chunks.push(chunk);
  }
  try {
    return JSON.parse(Buffer.concat(chunks));
  } catch (error) {
    throw new Refusal(400, `The body is not JSON: ${error.message}`);
  }
}

async function predict(request) {
  if (request.method !== 'POST' || request.url !== '/predict') throw new Refusal(404, 'POST one row to /predict.');
  const row = await readJson(request);
  if (row?.constructor !== Object) throw new Refusal(400, 'Send one row, as a JSON object.');
  // An absent key is a gap, so a misspelt one would pass unnoticed.
  const { inputColumns } = postprocessDict;
  const stray = Object.keys(row).find((key) => !inputColumns.includes(key));
  if (stray !== undefined) throw new Refusal(400, `"${stray}" is not one of the columns: ${inputColumns.join(', ')}.`);
  const features = Array.from(encoder.encode(row));
  return invertLabels(postprocessDict, forest.predict([features]))[0];
}

const server = createServer({ requestTimeout: 10_000 }, async (request, response) => {
  const reply = (status, body) => {
    // A body that was not read to its end leaves the connection unusable.
    const headers = { 'content-type': 'application/json', ...(!request.complete && { connection: 'close' }) };
    response.writeHead(status, headers).end(`${JSON.stringify(body)}\n`);
  };
  try {
    reply(200, { label: await predict(request) });
  } catch (error) {
    if (error instanceof Refusal) return reply(error.status, { error: error.message });
    if (error instanceof MungeError) return reply(400, { error: error.message, code: error.code });
    console.error(error);
    reply(500, { error: 'The prediction failed.' });
  }
});
server.listen(Number(process.env.PORT ?? 8080), '127.0.0.1', () => {
  console.log(`POST a row to http://127.0.0.1:${server.address().port}/predict`);
});
