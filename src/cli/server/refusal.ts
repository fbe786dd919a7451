import { MungeError } from '../../base/errors.ts';

/** A request that is not answered, with its HTTP status and a cause that a client can act on. */
export class Refusal extends Error {
  readonly status: number;
  readonly code: string;
  readonly place: { row?: number; column?: string };

  constructor(status: number, code: string, message: string, place: Refusal['place'] = {}) {
    super(message);
    this.status = status;
    this.code = code;
    this.place = place;
  }

  toJSON(): object {
    return { error: this.message, code: this.code, ...this.place };
  }
}

/** The engine's errors are the fault of the request. `position` is the row's in a batch, and has no bearing on a bad option. */
export function refusalFor(error: unknown, position?: number): unknown {
  if (!(error instanceof MungeError)) return error;
  const row = error.code === 'INVALID_OPTION' ? undefined : position;
  const message = row === undefined ? error.message : `At position ${row} of the batch: ${error.message}`;
  return new Refusal(400, error.code, message, { row, column: error.column });
}
