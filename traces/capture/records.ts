import type { Call, Value } from '../../model/gl/call.js';
import { ByteQueue, DataFault } from '../bytes/chunks.js';
import { intern } from '../intern.js';
import { MAX_ARGUMENTS, MAX_OPEN_CALLS, MAX_RECORD_BYTES, MIB } from '../limits.js';
import { GROUP_CALLS } from '../workload.js';
import { OUT_OF_BYTES } from './cursor.js';
import { Definitions } from './definitions.js';
import { ValueReader } from './values.js';

const OLDEST_VERSION = 1;
const THREADS_VERSION = 4;
const NEWEST_VERSION = 6;

const ENTRY = 0;
const EXIT = 1;

const enum Field {
  End,
  Argument,
  Result,
  Thread,
  Backtrace,
  Flags,
}

interface Signature {
  readonly name: string;
  /** A null for each argument, or no list at all if calls to this function are passed over. */
  readonly blank: readonly Value[] | null;
}

/** A call that its exit record may still add to. */
interface OpenCall extends Call {
  readonly args: Value[];
  result: Value;
}

/**
 * Turns a capture's decompressed stream into calls, in the order of their exits. `push` bytes, then call `next` until
 * it returns no calls; after the last bytes, `finish`.
 *
 * A record is read in one go. One that runs past the bytes at hand is read again when there are twice as many, which
 * keeps the decoder free of resumable state and the total work linear.
 */
export class RecordDecoder {
  private readonly queue = new ByteQueue();
  private readonly reader = new ValueReader();
  private readonly signatures = new Definitions<Signature>(this.reader.undo);
  private wantedBytes = 1;
  private ended = false;
  private entries = 0;
  /** Nearly every exit follows its own entry, so the newest open call stays out of the map. Null is a call passed over. */
  private newest: OpenCall | null = null;
  private newestNumber = -1;
  private readonly older = new Map<number, OpenCall | null>();
  /** The call whose exit record is being read, or -1. */
  private exiting = -1;

  /** @param only If given, calls to other functions are checked but not built. */
  constructor(private readonly only?: ReadonlySet<string>) {}

  /** The number of the call being read. */
  get position(): number {
    if (this.exiting >= 0) return this.exiting;
    return this.entries;
  }

  push(chunk: Uint8Array): void {
    this.queue.push(chunk);
  }

  /** Says that no more bytes will come, so that `next` makes do with those it has. */
  end(): void {
    this.ended = true;
    this.wantedBytes = Math.max(this.queue.length, 1);
  }

  /** The next group of calls; an empty one when it takes more bytes. */
  next(): Call[] {
    const { queue, reader } = this;
    const calls: Call[] = [];
    while (calls.length === 0 && queue.length >= this.wantedBytes) {
      reader.open(queue.peek(this.wantedBytes));
      this.wantedBytes = 1;
      queue.skip(this.readWindow(calls));
    }
    return calls;
  }

  /** The calls that were entered and never left, oldest first, and whether the stream stops inside a record. */
  finish(): { unfinished: Call[]; cut: boolean } {
    this.shelveNewest();
    const cut = this.queue.length > 0 || this.older.size > 0 || this.reader.version === 0;
    this.older.delete(this.exiting);
    return { unfinished: [...this.older.values()].filter((call) => call !== null), cut };
  }

  /** Reads whole records into `calls`, and returns how many bytes they took. */
  private readWindow(calls: Call[]): number {
    const reader = this.reader;
    let start = 0;
    try {
      if (reader.version === 0) this.readHeader();
      for (start = reader.at; start < reader.end && calls.length < GROUP_CALLS; start = reader.at) {
        reader.elements = 0;
        const kind = reader.byte();
        if (kind === ENTRY) this.readEntry();
        else if (kind === EXIT) this.readExit(calls);
        else throw new DataFault(`a record starts with the unknown byte ${kind}`);
        if (reader.undo.length > 0) reader.undo.length = 0;
      }
    } catch (error) {
      if (error !== OUT_OF_BYTES) throw error;
      for (const undo of reader.undo.splice(0)) undo();
      this.waitFor(reader.wantedEnd - start, reader.end - start, this.queue.length - start);
    }
    return start;
  }

  /** Decides when to try again a record that needs at least `needed` bytes, of which the window `had` some. */
  private waitFor(needed: number, had: number, queued: number): void {
    if (needed > MAX_RECORD_BYTES) throw new DataFault(`a call is over the limit of ${MAX_RECORD_BYTES / MIB} MiB`);
    // A little more than is known to be needed, as a blob is followed by the rest of its record.
    const ample = Math.max(needed + 256, Math.min(2 * had, MAX_RECORD_BYTES));
    this.wantedBytes = this.ended ? Math.max(needed, Math.min(ample, queued)) : ample;
  }

  private readHeader(): void {
    const reader = this.reader;
    const version = reader.varint();
    if (version < OLDEST_VERSION || version > NEWEST_VERSION) {
      throw new DataFault(
        `the capture has format version ${version}, and only ${OLDEST_VERSION} to ${NEWEST_VERSION} can be read`,
        'Record it with another release of apitrace, or give its `apitrace dump` text.',
      );
    }
    if (version >= 6) {
      reader.varint(); // The semantic version, then properties up to an empty key.
      while (reader.text() !== '') reader.skipBytes();
    }
    reader.version = version;
  }

  private readEntry(): void {
    const reader = this.reader;
    const thread = reader.version >= THREADS_VERSION ? reader.varint() : 0;
    const id = reader.varint();
    const { name, blank } = this.signatures.get(id) ?? this.readSignature(id);
    const call: OpenCall | null = blank && {
      name,
      args: blank.slice(),
      result: null,
      thread,
      position: this.entries,
      recorded: true,
    };
    this.readFields(call);
    if (this.newestNumber >= 0) this.shelveNewest();
    this.newest = call;
    this.newestNumber = this.entries++;
  }

  private readExit(calls: Call[]): void {
    const number = this.reader.varint();
    const isNewest = number === this.newestNumber;
    const call = isNewest ? this.newest : (this.older.get(number) ?? null);
    if (number < this.entries) this.exiting = number;
    this.readFields(call);
    this.exiting = -1;
    if (isNewest) this.newestNumber = -1;
    else this.older.delete(number);
    if (call !== null) calls.push(call);
  }

  private readSignature(id: number): Signature {
    const reader = this.reader;
    const name = intern(reader.text());
    if (!/^[ -~]{1,256}$/.test(name)) throw new DataFault("a function's name is not readable text");
    const count = reader.varint();
    if (count > MAX_ARGUMENTS) throw new DataFault(`${name} claims ${count} arguments; the limit is ${MAX_ARGUMENTS}`);
    const blank: Value[] = [];
    for (let index = 0; index < count; index++) {
      reader.skipBytes();
      blank.push(null);
    }
    return this.signatures.define(id, { name, blank: !this.only || this.only.has(name) ? blank : null });
  }

  private readFields(call: OpenCall | null): void {
    const reader = this.reader;
    for (let field: Field = reader.byte(); field !== Field.End; field = reader.byte()) {
      if (field === Field.Argument) {
        const index = reader.varint();
        if (index >= MAX_ARGUMENTS) throw new DataFault(`it has an argument ${index}; the limit is ${MAX_ARGUMENTS}`);
        if (call === null) reader.skipValue(0);
        else {
          while (call.args.length < index) call.args.push(null);
          call.args[index] = reader.value(0);
        }
      } else if (field === Field.Result) {
        if (call === null) reader.skipValue(0);
        else call.result = reader.value(0);
      } else if (field === Field.Flags || field === Field.Thread) reader.varint();
      else if (field === Field.Backtrace) reader.skipBacktrace();
      else throw new DataFault(`a record has the unknown field ${field as number}`);
    }
  }

  private shelveNewest(): void {
    if (this.newestNumber < 0) return;
    if (this.older.size >= MAX_OPEN_CALLS) throw new DataFault(`over ${MAX_OPEN_CALLS} calls are open at once`);
    this.older.set(this.newestNumber, this.newest);
    this.newestNumber = -1;
  }
}
