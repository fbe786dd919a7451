// The transport: limits on size and time, refusals as JSON, and a stop that loses no accepted request.
import { createServer, type IncomingMessage, type ServerResponse, STATUS_CODES } from 'node:http';
import { type AddressInfo, Server as NetServer, type Socket } from 'node:net';
import type { Duplex } from 'node:stream';
import { getOwn } from '../../base/json.ts';
import { Refusal, refusalFor } from './refusal.ts';

export interface Route {
  method: 'GET' | 'POST';
  /** Returns JSON text, or throws a `Refusal` or a `MungeError`. */
  answer(body: Buffer, query: string): string | Promise<string>;
}

export interface HttpOptions {
  host: string;
  port: number;
  maxBodyBytes: number;
  /** The time that a client has to send a request, and again to take the answer. */
  timeoutMs: number;
  /** Is told of a failure that is not the client's. */
  onFault(error: unknown): void;
}

export interface RunningServer {
  address: AddressInfo;
  /** Takes no more connections, and resolves once every request that had begun is answered. */
  stop(): Promise<void>;
}

const JSON_TYPE = 'application/json; charset=utf-8';
const SWEEP_MS = 100;
/** Longer than the 60 s for which load balancers commonly keep a connection, so that they close it first. */
const KEEP_ALIVE_MS = 65_000;

const tooLarge = (limit: number): Refusal =>
  new Refusal(413, 'LIMIT_EXCEEDED', `The body is over ${limit} bytes. Send fewer rows at a time.`);

/** Gives nothing if the client leaves first. Past the limit, the rest is discarded as it comes. */
const readBody = (request: IncomingMessage, limit: number): Promise<Buffer | undefined> =>
  new Promise((resolve, reject) => {
    const chunks: Buffer[] = [];
    let size = 0;
    const keep = (chunk: Buffer): void => {
      size += chunk.length;
      chunks.push(chunk);
      if (size <= limit) return;
      request.off('data', keep);
      chunks.length = 0;
      reject(tooLarge(limit));
    };
    request.on('data', keep);
    request.on('end', () => resolve(chunks.length === 1 ? chunks[0] : Buffer.concat(chunks)));
    request.on('close', () => resolve(undefined));
  });

function protocolRefusal({ code }: NodeJS.ErrnoException, timeoutMs: number): Refusal {
  if (code === 'ERR_HTTP_REQUEST_TIMEOUT') {
    return new Refusal(408, 'TIMED_OUT', `The request did not arrive whole within ${timeoutMs / 1000} s.`);
  }
  if (code === 'HPE_HEADER_OVERFLOW') return new Refusal(431, 'LIMIT_EXCEEDED', 'The headers are too large.');
  return new Refusal(400, 'INVALID_REQUEST', `The request is not valid HTTP (${code}).`);
}

export async function listen(routes: Readonly<Record<string, Route>>, options: HttpOptions): Promise<RunningServer> {
  const { maxBodyBytes, timeoutMs, onFault } = options;
  const sockets = new Set<Socket>();
  /** The answers that have begun and are not yet out. */
  const sending = new Set<ServerResponse>();
  let isStopping = false;

  function routeFor(path: string, { method, headers }: IncomingMessage, response: ServerResponse): Route {
    const route = getOwn(routes, path);
    if (!route) {
      const choices = Object.entries(routes).map(([known, each]) => `${each.method} ${known}`);
      throw new Refusal(404, 'NOT_FOUND', `There is no such path. The choices are ${choices.join(', ')}.`);
    }
    if (route.method !== (method === 'HEAD' ? 'GET' : method)) {
      response.setHeader('allow', route.method === 'GET' ? 'GET, HEAD' : route.method);
      throw new Refusal(405, 'WRONG_METHOD', `${path} takes ${route.method}.`);
    }
    if ((headers['content-encoding'] ?? 'identity') !== 'identity') {
      throw new Refusal(415, 'INVALID_REQUEST', 'The body has a Content-Encoding. Send it uncompressed.');
    }
    if (Number(headers['content-length']) > maxBodyBytes) throw tooLarge(maxBodyBytes);
    return route;
  }

  function send(response: ServerResponse, status: number, json: string, isBodyComing: boolean): void {
    if (response.destroyed) return;
    if (isStopping) response.setHeader('connection', 'close');
    response.writeHead(status, {
      'content-type': JSON_TYPE,
      'content-length': Buffer.byteLength(json),
      'x-content-type-options': 'nosniff',
    });
    if (isBodyComing) {
      // Closing on a client that is still writing would reset the connection before it read the refusal.
      response.write(json);
      response.req.resume().once('end', () => response.end());
    } else {
      response.end(json);
    }
    if (response.writableFinished) return;
    const { socket } = response.req;
    const deadline = setTimeout(() => {
      sending.delete(response);
      socket.destroy();
    }, timeoutMs).unref();
    sending.add(response);
    response.once('close', () => {
      sending.delete(response);
      clearTimeout(deadline);
    });
  }

  async function handle(request: IncomingMessage, response: ServerResponse, awaitsLeave = false): Promise<void> {
    let mayHaveBody = !awaitsLeave;
    try {
      const [path, query = ''] = (request.url ?? '').split('?', 2);
      const route = routeFor(path, request, response);
      if (awaitsLeave) response.writeContinue();
      mayHaveBody = true;
      const body = await readBody(request, maxBodyBytes);
      if (body) send(response, 200, await route.answer(body, query), false);
    } catch (error) {
      const known = refusalFor(error);
      if (!(known instanceof Refusal)) onFault(error);
      const refusal = known instanceof Refusal ? known : new Refusal(500, 'SERVER_FAULT', 'The server failed.');
      send(response, refusal.status, JSON.stringify(refusal), mayHaveBody && !request.complete);
    }
  }

  function refuseConnection(error: Error, socket: Duplex): void {
    if (socket.writable && ![...sending].some((response) => response.socket === socket)) {
      const refusal = protocolRefusal(error, timeoutMs);
      const json = JSON.stringify(refusal);
      const head = `HTTP/1.1 ${refusal.status} ${STATUS_CODES[refusal.status]}\r\nconnection: close`;
      socket.write(`${head}\r\ncontent-type: ${JSON_TYPE}\r\ncontent-length: ${json.length}\r\n\r\n${json}`);
    }
    socket.destroy();
  }

  const server = createServer({
    requestTimeout: timeoutMs,
    headersTimeout: timeoutMs,
    keepAliveTimeout: KEEP_ALIVE_MS,
    connectionsCheckingInterval: Math.min(1000, Math.ceil(timeoutMs / 4)),
  })
    .on('request', handle)
    .on('checkContinue', (request, response) => handle(request, response, true))
    .on('clientError', refuseConnection)
    .on('connection', (socket) => {
      sockets.add(socket.once('close', () => sockets.delete(socket)));
    });
  await new Promise<void>((resolve, reject) =>
    server.once('error', reject).listen(options.port, options.host, resolve),
  );
  server.on('error', onFault);

  /** Node takes a connection for idle while its answer is still going out, and for busy before its first byte. */
  function closeIdle(): void {
    if (sending.size === 0) server.closeIdleConnections();
    for (const socket of sockets) if (socket.bytesRead === 0) socket.destroy();
  }

  async function stop(): Promise<void> {
    isStopping = true;
    // An immediate runs after the sockets are read, so a request that arrived during long work is not taken for silence.
    const sweep = setInterval(() => setImmediate(closeIdle), SWEEP_MS);
    // The HTTP server's own close would lift the time limits, and one stalled client could then hold it open.
    await new Promise((resolve) => NetServer.prototype.close.call(server, resolve));
    clearInterval(sweep);
  }
  return { address: server.address() as AddressInfo, stop };
}
