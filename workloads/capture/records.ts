import type { Call, Value } from '../../driver/call.js';
import { DataFault } from '../bytes/chunks.js';
import { intern } from '../intern.js';
import { MAX_ARGUMENTS, MAX_OPEN_CALLS, MAX_RECORD_BYTES, MIB } from '../limits.js';
import { GROUP_CALLS } from '../../driver/workload.js';
import { OUT_OF_BYTES } from './cursor.js';
import { Definitions } from './definitions.js';
import { ValueReader } from './values.js';
import { otherApiOf } from '../otherApis.js';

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
  private readonly reader = new ValueReader();
  private readonly signatures = new Definitions<Signature>(this.reader.undo);
  private wantedBytes = 1;
  private recordStart = 0;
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
    this.reader.append(chunk, this.wantedBytes);
  }

  /** Says that no more bytes will come, so that `next` makes do with those it has. */
  end(): void {
    this.wantedBytes = 1;
  }

  /** The next group of calls; an empty one when it takes more bytes. */
  next(): Call[] {
    const reader = this.reader;
    const calls: Call[] = [];
    if (reader.end - reader.at < this.wantedBytes) return calls;
    this.wantedBytes = 1;
    this.recordStart = reader.at;
    try {
      if (reader.version === 0) this.readHeader();
      this.readRecords(calls);
    } catch (error) {
      if (error !== OUT_OF_BYTES) throw error;
      this.rewind();
    }
    return calls;
  }

  /** The calls that were entered and never left, oldest first, and whether the stream stops inside a record. */
  finish(): { unfinished: Call[]; cut: boolean } {
    this.shelveNewest();
    const cut = this.reader.at < this.reader.end || this.older.size > 0 || this.reader.version === 0;
    this.older.delete(this.exiting);
    return { unfinished: [...this.older.values()].filter((call) => call !== null), cut };
  }

  private readRecords(calls: Call[]): void {
    const reader = this.reader;
    for (let count = 0; reader.at < reader.end && count < GROUP_CALLS;) {
      this.recordStart = reader.at;
      reader.elements = 0;
      const kind = reader.byte();
      if (kind === ENTRY) this.readEntry();
      else if (kind === EXIT) {
        const call = this.readExit();
        if (call !== null) calls[count++] = call;
      } else throw new DataFault(`a record starts with the unknown byte ${kind}`);
      if (reader.undo.length > 0) reader.undo.length = 0;
    }
  }

  /** Goes back to the start of a record that ran out of bytes, and decides when to try it again. */
  private rewind(): void {
    const { reader, recordStart } = this;
    const needed = reader.at - recordStart;
    if (needed > MAX_RECORD_BYTES) throw new DataFault(`a call is over the limit of ${MAX_RECORD_BYTES / MIB} MiB`);
    // A little more than is known to be needed, as a blob is followed by the rest of its record.
    this.wantedBytes = Math.max(needed + 256, Math.min(2 * (reader.end - recordStart), MAX_RECORD_BYTES));
    reader.at = recordStart;
    for (const undo of reader.undo.splice(0)) undo();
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

  private readExit(): Call | null {
    const number = this.reader.varint();
    const isNewest = number === this.newestNumber;
    const call = isNewest ? this.newest : (this.older.get(number) ?? null);
    if (number < this.entries) this.exiting = number;
    this.readFields(call);
    this.exiting = -1;
    if (isNewest) this.newestNumber = -1;
    else this.older.delete(number);
    return call;
  }

  private readSignature(id: number): Signature {
    const reader = this.reader;
    const name = intern(reader.text());
    if (!/^[ -~]{1,256}$/.test(name)) throw new DataFault("a function's name is not readable text");
    const other = otherApiOf(name);
    if (other) throw new DataFault(other.cause, other.remedy);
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
