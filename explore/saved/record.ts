/** One line of a results log: `CHECK KEY JSON`, where CHECK is the CRC-32 of the rest. Both are in hexadecimal. */
import { crc32 } from '../../model/crc32.js';
import type { Outcome } from '../outcome.js';

export const KEY_LENGTH = 32;
const CHECK_LENGTH = 8;
const KEY_AT = CHECK_LENGTH + 1;
const JSON_AT = KEY_AT + KEY_LENGTH + 1;

const checkOf = (body: string | Buffer): string => crc32(body).toString(16).padStart(CHECK_LENGTH, '0');

export function encodeRecord(key: string, outcome: Outcome): string {
  const body = `${key} ${JSON.stringify(outcome)}`;
  return `${checkOf(body)} ${body}\n`;
}

/** The key of a line without its line end, or nothing if the line is damaged. */
export function keyOfRecord(line: Buffer): string | undefined {
  const isWhole = line.length > JSON_AT && line.toString('latin1', 0, CHECK_LENGTH) === checkOf(line.subarray(KEY_AT));
  return isWhole ? line.toString('latin1', KEY_AT, KEY_AT + KEY_LENGTH) : undefined;
}

export function outcomeOfRecord(line: Buffer): Outcome {
  return JSON.parse(line.toString('utf8', JSON_AT)) as Outcome;
}
