// The prediction server under load, beside an empty handler. Both are started here, on loopback.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { connect } from 'node:net';
import { compile } from 'mungetree';
import { readTable } from 'mungetree/io';
import { spawned } from '../support/command.js';
import { scratch } from '../support/files.js';
import { requestHead, serving } from '../support/server.js';
import { datasetPath } from '../support/tables.js';
import { benchPath } from './measure.js';

const GOOD_REQUESTS = 100_000;
const WARM_UP_REQUESTS = 5000;
/** One bad request follows so many good ones. */
const GOOD_TO_EACH_BAD = 20;
const CONNECTIONS = 16;
const MOST_MS = 120_000;
const LABEL = 'Effect Amount of damage';

const posting = (body, path = '/predict') => Buffer.from(requestHead(path, Buffer.byteLength(body)) + body);

const BAD = [
  { bytes: posting('{"Origin State":'), status: 400 },
  { bytes: posting('[1]'), status: 400 },
  { bytes: posting('{"Origin State":{"a":1}}'), status: 400 },
  { bytes: posting('['.repeat(500)), status: 400 },
  { bytes: posting('{}', '/nowhere'), status: 404 },
  { bytes: posting(JSON.stringify(Array(101).fill({}))), status: 413 },
  { bytes: posting(' '.repeat(17_000)), status: 413 },
];
const LIMITS = ['--max-batch-rows', '100', '--max-body-bytes', '16384'];

/** Sends one request at a time on a kept connection. node:http's client would be slower than either server. */
async function openClient(port) {
  const socket = connect({ port, host: '127.0.0.1', noDelay: true }).setEncoding('latin1');
  await once(socket, 'connect');
  let received = '';
  let settle;
  socket.on('data', (text) => {
    received += text;
    const bodyStart = received.indexOf('\r\n\r\n') + 4;
    if (bodyStart < 4 || received.length < bodyStart + Number(/content-length: (\d+)/i.exec(received)[1])) return;
    settle({ status: Number(received.slice(9, 12)), body: received.slice(bodyStart) });
    received = '';
  });
  socket.on('error', () => {}).on('close', () => settle?.({}));
  const send = (bytes) =>
    new Promise((resolve) => {
      settle = resolve;
      if (socket.destroyed) resolve({});
      else socket.write(bytes);
    });
  return { send, close: () => socket.destroy() };
}

/** A request fails unless it gets the status and the answer that were expected, before the time is up. */
async function load(port, requests) {
  const clients = await Promise.all(Array.from({ length: CONNECTIONS }, () => openClient(port)));
  const closeAll = () => clients.map(({ close }) => close());
  const deadline = setTimeout(closeAll, MOST_MS);
  const times = new Float64Array(requests.length);
  let [next, failed] = [0, 0];
  const start = performance.now();
  await Promise.all(
    clients.map(async ({ send }) => {
      for (let at = next++; at < requests.length; at = next++) {
        const { bytes, status, opening = '' } = requests[at];
        const sent = performance.now();
        const reply = await send(bytes);
        times[at] = performance.now() - sent;
        if (reply.status !== status || !reply.body.startsWith(opening)) failed++;
      }
    }),
  );
  const rate = (1000 * requests.length) / (performance.now() - start);
  clearTimeout(deadline);
  closeAll();
  return { failed, rate, p99: times.sort()[Math.floor(0.99 * times.length)] };
}

async function measure(port, requests) {
  await load(port, requests.slice(0, WARM_UP_REQUESTS));
  return load(port, requests);
}

/** The table's rows, with the speed changed on each pass so that no request repeats, and bad requests among them. */
function requestsFor(dict, rows) {
  const encoder = compile(dict);
  return Array.from({ length: GOOD_REQUESTS }, (_, at) => {
    const { [LABEL]: _label, ...row } = rows[at % rows.length];
    const body = JSON.stringify({ ...row, 'Speed IAS in knots': (row['Speed IAS in knots'] ?? 150) + at / 1e5 });
    const opening = JSON.stringify(encoder.predict(JSON.parse(body))).slice(0, -1);
    const good = { bytes: posting(body), status: 200, opening };
    return at % GOOD_TO_EACH_BAD === 0 ? [good, BAD[(at / GOOD_TO_EACH_BAD) % BAD.length]] : good;
  }).flat();
}

export async function run() {
  const [table, model] = [datasetPath('birdstrikes.csv'), scratch('model.json')];
  const training = await spawned(['train', table, '--label', LABEL, '--seed', '1', '--model', model]);
  if (training.status !== 0) throw new Error(training.stderr);
  const requests = requestsFor(JSON.parse(readFileSync(model, 'utf8')), (await readTable(table)).objects());

  const server = await serving(model, ...LIMITS);
  const ours = await measure(new URL(server.url).port, requests).finally(server.stop);
  const child = spawn(process.execPath, [benchPath('empty-server.js')]);
  const [port] = await once(child.stdout, 'data');
  const accepted = requests.map(({ bytes }) => ({ bytes, status: 200 }));
  const empty = await measure(Number(port), accepted).finally(() => child.kill());

  const note = `${GOOD_REQUESTS} rows and ${requests.length - GOOD_REQUESTS} bad requests, on ${CONNECTIONS} connections`;
  return [
    { work: 'Requests a second', value: ours.rate, note: `an empty handler: ${Math.round(empty.rate)}` },
    { work: '99th percentile', ours: ours.p99, peer: empty.p99, peerName: 'an empty handler', unit: 'ms' },
    { work: 'Failed requests', value: ours.failed + empty.failed, atMost: 0, note },
  ];
}
