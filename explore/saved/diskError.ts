import { InputError } from '../../model/errors.js';

/** Runs an operation on a sweep's folder, and turns a failure of the system into a clear error. */
export function onDisk<T>(path: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    const { syscall, message } = error as NodeJS.ErrnoException;
    if (syscall === undefined) throw error;
    const cause = message.replace(/^\w+: /, '').replace(/, \w+( '.*)?$/s, '');
    throw new InputError(`${path}: ${cause}. Mend that or choose another --out; what is saved so far is safe.`);
  }
}
