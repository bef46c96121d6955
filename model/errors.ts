import { distance } from 'fastest-levenshtein';

/** A fault in what the user gave us. Its message is complete as it stands: where, what, and what to do. */
export class InputError extends Error {
  override readonly name: string = 'InputError';
}

/** The reader of an output has gone, as `head` does. That is no failure. */
export class OutputClosed extends Error {}

/** ` Did you mean X?` for the candidate nearest to a misspelt word, or nothing when none is near. */
export function suggestion(word: string, candidates: Iterable<string>): string {
  const wanted = word.slice(0, 100).toLowerCase();
  let best = '';
  let bestDistance = Math.max(2, Math.floor(wanted.length / 3)) + 1;
  for (const candidate of candidates) {
    const apart = distance(wanted, candidate.toLowerCase());
    if (apart < bestDistance) [best, bestDistance] = [candidate, apart];
  }
  return best ? ` Did you mean ${best}?` : '';
}

/** Whether the engine could not make an array, or could not go on, for want of memory. */
export function isOutOfMemory(error: unknown): boolean {
  const { message, code } = (error ?? {}) as { message?: string; code?: string };
  return (
    code === 'ERR_WORKER_OUT_OF_MEMORY' ||
    /allocation failed|out of memory|Invalid typed array length/i.test(message ?? '')
  );
}

/** Makes something large. `what` goes on from "there is not enough memory for", and names the setting to change. */
export function allocating<T>(what: () => string, make: () => T): T {
  try {
    return make();
  } catch (error) {
    throw isOutOfMemory(error) ? new InputError(`there is not enough memory for ${what()}`) : error;
  }
}
