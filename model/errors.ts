import { distance } from 'fastest-levenshtein';

/** A fault in what the user gave us. Its message is complete as it stands: where, what, and what to do. */
export class InputError extends Error {
  override readonly name: string = 'InputError';
}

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
