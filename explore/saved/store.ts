import { randomBytes } from 'node:crypto';
import { appendFileSync, closeSync, openSync, readdirSync, readSync, statSync } from 'node:fs';
import { join } from 'node:path';
import type { Outcome } from '../outcome.js';
import { onDisk } from './diskError.js';
import { KeyIndex } from './keyIndex.js';
import { encodeRecord, keyOfRecord, outcomeOfRecord } from './record.js';

export const LOG_SUFFIX = '.results';
const NEWLINE = 10;
const MAX_OPEN_LOGS = 128;
/** A record's place is its log's number times this, plus its offset. */
const LOG_SPAN = 2 ** 37;
/** No line is longer than the scan's buffer, unless it is damaged. */
const SCAN_BYTES = 2 ** 20;
const TYPICAL_RECORD_BYTES = 512;

interface Log {
  readonly number: number;
  readonly path: string;
  /** The offset after its last whole line so far. */
  indexed: number;
}

/**
 * The outcomes saved in a folder, by key. Only an index is in memory.
 *
 * Each process appends to a log of its own and nobody rewrites one, so any number can share a folder, also over NFS,
 * and any can be killed at any moment. A line that is torn or damaged is passed over, and so its row is run again.
 */
export class ResultStore {
  /** The records seen so far, of any study. */
  count = 0;
  private readonly index = new KeyIndex();
  private readonly logs: Log[] = [];
  private readonly logsByPath = new Map<string, Log>();
  private readonly descriptors = new Map<Log, number>();
  private readonly buffer = Buffer.allocUnsafe(SCAN_BYTES);
  private readonly ownPath: string;

  constructor(private readonly folder: string) {
    this.ownPath = join(folder, randomBytes(8).toString('hex') + LOG_SUFFIX);
    this.refresh();
  }

  /** Takes in what other processes have saved since. */
  refresh(): void {
    const { folder } = this;
    const names = onDisk(folder, () => readdirSync(folder)).filter((name) => name.endsWith(LOG_SUFFIX));
    for (const name of names) this.scan(join(folder, name));
  }

  get(key: string): Outcome | undefined {
    for (const place of this.index.candidates(key)) {
      const line = this.lineAt(this.logs[Math.floor(place / LOG_SPAN)], place % LOG_SPAN);
      if (keyOfRecord(line) === key) return outcomeOfRecord(line);
    }
    return undefined;
  }

  /** When this returns, the outcomes outlast the process. */
  add(keys: readonly string[], outcomes: readonly Outcome[]): void {
    const lines = keys.map((key, index) => encodeRecord(key, outcomes[index])).join('');
    onDisk(this.ownPath, () => appendFileSync(this.ownPath, lines));
    this.scan(this.ownPath);
  }

  close(): void {
    for (const descriptor of this.descriptors.values()) closeSync(descriptor);
    this.descriptors.clear();
  }

  private scan(path: string): void {
    let log = this.logsByPath.get(path);
    if (!log) {
      this.logs.push((log = { number: this.logs.length, path, indexed: 0 }));
      this.logsByPath.set(path, log);
    }
    const { size } = onDisk(path, () => statSync(path));
    while (log.indexed < size) {
      const bytes = this.read(log, log.indexed, SCAN_BYTES);
      let start = 0;
      for (let end; (end = bytes.indexOf(NEWLINE, start)) >= 0; start = end + 1) {
        const key = keyOfRecord(bytes.subarray(start, end));
        if (key === undefined) continue;
        this.index.add(key, log.number * LOG_SPAN + log.indexed + start);
        this.count++;
      }
      // The last line may be one that its writer has yet to finish.
      if (start === 0 && bytes.length < SCAN_BYTES) return;
      log.indexed += start || SCAN_BYTES;
    }
  }

  private lineAt(log: Log, offset: number): Buffer {
    for (let length = TYPICAL_RECORD_BYTES; ; length *= 2) {
      const bytes = this.read(log, offset, length);
      const end = bytes.indexOf(NEWLINE);
      if (end >= 0 || length === SCAN_BYTES) return bytes.subarray(0, Math.max(end, 0));
    }
  }

  /** The bytes are good until the next read. */
  private read(log: Log, offset: number, length: number): Buffer {
    return onDisk(log.path, () => {
      let descriptor = this.descriptors.get(log);
      if (descriptor === undefined) {
        if (this.descriptors.size === MAX_OPEN_LOGS) this.close();
        this.descriptors.set(log, (descriptor = openSync(log.path, 'r')));
      }
      return this.buffer.subarray(0, readSync(descriptor, this.buffer, 0, length, offset));
    });
  }
}
