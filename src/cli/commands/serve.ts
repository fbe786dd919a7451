import { type Command, InvalidArgumentError } from 'commander';
import { MungeError, messageOf } from '../../base/errors.ts';
import { systemCode } from '../../io/file-errors.ts';
import { addConventionFlags, type ConventionFlags } from '../conventions.ts';
import { wholeNumber } from '../input.ts';
import { type KeyFlags, keyOption, readModel } from '../model-file.ts';
import { pluginOption } from '../plugin.ts';
import type { Reporter } from '../reporter.ts';

interface ServeFlags extends KeyFlags, ConventionFlags {
  port: number;
  host: string;
  maxBodyBytes: number;
  maxBatchRows: number;
  timeout: number;
  strict?: boolean;
}

const STOP_SIGNALS = ['SIGTERM', 'SIGINT'] as const;
const LONGEST_TIMEOUT_SECONDS = 3600;

function portNumber(text: string): number {
  if (/^\d+$/.test(text) && Number(text) <= 65_535) return Number(text);
  throw new InvalidArgumentError('It must be a whole number from 0 to 65535.');
}

function seconds(text: string): number {
  if (Number(text) > 0 && Number(text) <= LONGEST_TIMEOUT_SECONDS) return Number(text);
  throw new InvalidArgumentError(`It must be a number of seconds, above 0 and at most ${LONGEST_TIMEOUT_SECONDS}.`);
}

/** Node takes an empty host, as from an unset variable, to mean every interface. */
function hostName(text: string): string {
  if (text.trim() !== '') return text;
  throw new InvalidArgumentError('It is empty. For every interface, pass 0.0.0.0.');
}

/** Resolves at the first signal. A second one ends the process at once, as it is no longer caught. */
const stopSignal = (): Promise<void> =>
  new Promise((resolve) => {
    const stop = (): void => {
      for (const signal of STOP_SIGNALS) process.off(signal, stop);
      resolve();
    };
    for (const signal of STOP_SIGNALS) process.on(signal, stop);
  });

/** A message may quote a row, so a fault is logged by its kind and place alone. */
function faultLine(error: unknown): string {
  if (!(error instanceof Error)) return 'error: A request failed.';
  const place = error.stack?.replace(error.message, '').match(/^\s+(at .*)$/m)?.[1] ?? '';
  return `error: A request failed with ${systemCode(error) ?? error.name} ${place}`;
}

async function serve(model: string, flags: ServeFlags, reporter: Reporter): Promise<void> {
  const { host, port, maxBodyBytes, maxBatchRows, strict } = flags;
  const dict = await readModel(model, flags);
  // Imported here, so that the other commands start without node:http.
  const [{ listen }, { routesFor }] = await Promise.all([import('../server/http.ts'), import('../server/routes.ts')]);
  const showsLevels = !dict.privacyEncode && flags.keyFile === undefined;
  const routes = routesFor(dict, { maxBodyBytes, maxBatchRows, showsLevels, compiling: { strict } });
  const server = await listen(routes, {
    host,
    port,
    maxBodyBytes,
    timeoutMs: Math.ceil(1000 * flags.timeout),
    onFault: (error) => reporter.say(faultLine(error)),
  }).catch((error) => {
    const cause = systemCode(error) === 'EADDRINUSE' ? 'it is in use. Choose another with --port' : messageOf(error);
    throw new MungeError('IO_FAILED', `Cannot listen on port ${port} of ${host}: ${cause}.`, { cause: error });
  });
  const stopped = stopSignal();
  const { address, family, port: taken } = server.address;
  reporter.say(`Listening on http://${family === 'IPv6' ? `[${address}]` : address}:${taken}`);
  if (!dict.finalModel) reporter.say(`warning: ${model} holds no model of the labels, so only /encode takes rows.`);
  if (!dict.rowIndependent) {
    reporter.say(
      "warning: This dict's numbers depend on neighbouring rows or on noise, and each row is answered alone.",
    );
  }
  await stopped;
  await server.stop();
}

export function addServe(program: Command, reporter: Reporter): void {
  const command = program
    .command('serve')
    .description('answer POST /predict and POST /encode over HTTP')
    .argument('<model>', 'the file that train or fit saved')
    .option('-p, --port <n>', 'the port, or 0 for any that is free', portNumber, 8080)
    .option('--host <address>', 'the address to listen on', hostName, '127.0.0.1')
    .option('--max-body-bytes <n>', 'the largest body of a request', wholeNumber(1), 5 * 2 ** 20)
    .option('--max-batch-rows <n>', 'the most rows in a request', wholeNumber(1), 10_000)
    .option('--timeout <seconds>', 'the time for a client to send a request, and to take its answer', seconds, 10)
    .option('--strict', 'refuse a row that would get a warning')
    .addOption(keyOption())
    .addOption(pluginOption())
    .action((model, flags) => serve(model, flags, reporter));
  addConventionFlags(command);
}
