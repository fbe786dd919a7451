import { MungeError, messageOf } from '../base/errors.ts';

export const invalidFile = (message: string): MungeError => new MungeError('INVALID_FILE', message);

const SYSTEM_CAUSES = new Map([
  ['ENOENT', 'there is no such file or folder'],
  ['EACCES', 'permission is denied'],
  ['EISDIR', 'it is a folder'],
  ['ENOTDIR', 'part of its path is not a folder'],
  ['ENOSPC', 'the disk is full'],
  ['EDQUOT', 'the disk quota is used up'],
  ['EFBIG', 'it would pass the largest size allowed for a file'],
  ['EROFS', 'the file system is read-only'],
]);

export const systemCode = (error: unknown): string | undefined => (error as NodeJS.ErrnoException | undefined)?.code;

export const isSystemError = (error: unknown): boolean => error instanceof Error && 'syscall' in error;

export function ioFailure(verb: 'read' | 'write', name: string, error: unknown): MungeError {
  const cause = SYSTEM_CAUSES.get(systemCode(error) ?? '') ?? messageOf(error);
  return new MungeError('IO_FAILED', `Cannot ${verb} ${name}: ${cause}.`, { cause: error });
}

/** Whatever a reader threw, as a `MungeError` that names the file. */
export function readFailure(name: string, kind: string, error: unknown): MungeError {
  if (isSystemError(error)) return ioFailure('read', name, error);
  if (error instanceof MungeError) return new MungeError(error.code, `${name}: ${error.message}`, { cause: error });
  const message = `${name} cannot be read as ${kind} (${messageOf(error)}). It is damaged, cut short or in another format.`;
  return new MungeError('INVALID_FILE', message, { cause: error });
}
