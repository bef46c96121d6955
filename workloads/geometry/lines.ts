import { DataFault, type Chunks } from '../bytes/chunks.js';
import { ChunkDecoder, type Encoding } from '../text/encoding.js';

const MAX_LINE_CHARS = 2 ** 24;
const PIECE_BYTES = 2 ** 16;

export const splitLines = (text: string): string[] => (text.includes('\r') ? text.split(/\r\n?|\n/) : text.split('\n'));

/** A text's lines, some at a time. */
export async function* linesOf(chunks: Chunks, encoding: Encoding): AsyncIterable<string[]> {
  const decoder = new ChunkDecoder(encoding);
  let rest = '';
  for await (const chunk of chunks) {
    for (let at = 0; at < chunk.length; at += PIECE_BYTES) {
      const text = rest + decoder.decode(chunk.subarray(at, at + PIECE_BYTES));
      // A carriage return at the end may be half of a line end.
      const held = text.endsWith('\r') ? '\r' : '';
      const lines = splitLines(held ? text.slice(0, -1) : text);
      rest = lines.pop()! + held;
      if (rest.length > MAX_LINE_CHARS)
        throw new DataFault(`a line is longer than the limit of ${MAX_LINE_CHARS} characters`);
      yield lines;
    }
  }
  yield [rest];
}

/** With a decimal point or a decimal comma. NaN for what is no number, or is written as NaN. */
export function numberOf(word: string | undefined): number {
  const value = word ? Number(word) : NaN;
  return Number.isNaN(value) && word ? Number(word.replace(',', '.')) : value;
}

export const isNotFinite = (word: string): boolean => /^[-+]?(nan|inf(inity)?)$/i.test(word);

/** A coordinate, which may be written as NaN. */
export function coordinateOf(word: string | undefined, line: number): number {
  const value = numberOf(word);
  if (!Number.isNaN(value) || (word && isNotFinite(word))) return value;
  if (!word) throw new DataFault(`line ${line} has too few numbers`, 'The file is cut off or damaged.');
  throw new DataFault(
    `line ${line} has "${word.slice(0, 40)}" where a number should be`,
    'Correct or remove that line.',
  );
}
