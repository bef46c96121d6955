// Writes apitrace captures from the format's description. It shares no code with the reader.

import { brotliCompressSync, constants, gzipSync } from 'node:zlib';
import { compress } from 'snappyjs';

/** A value as a capture stores it. A plain number is an integer. */
export type Stored =
  | null
  | boolean
  | number
  | bigint
  | string
  | Uint8Array
  | Stored[]
  | { float: number }
  | { double: number }
  | { enum: number }
  | { mask: number }
  | { pointer: number | bigint }
  | { struct: Stored[] }
  | { readable: Stored; machine: Stored }
  | { wide: string };

export interface Details {
  thread?: number;
  /** Arguments by position; a hole is an argument that this record leaves out. */
  args?: (Stored | undefined)[];
  result?: Stored;
  /** The ids of stack frames. */
  backtrace?: number[];
  fake?: boolean;
}

export class CaptureWriter {
  private readonly output: number[] = [];
  private readonly ids = new Map<string, number>();
  private entries = 0;

  constructor(private readonly version = 6) {
    this.varint(version);
    if (version >= 6) this.varint(version).text('process.name').text('test').text('');
  }

  get length(): number {
    return this.output.length;
  }

  /** The decompressed stream. */
  bytes(): Uint8Array {
    return Uint8Array.from(this.output);
  }

  call(name: string, args: Stored[] = [], result?: Stored): this {
    return this.exit(this.enter(name, args.length, { args }), { result });
  }

  /** Writes an entry record, and returns the call's number. */
  enter(name: string, argumentCount: number, details: Details = {}): number {
    this.raw(0);
    if (this.version >= 4) this.varint(details.thread ?? 0);
    if (this.isNew('function', `${name}/${argumentCount}`)) {
      this.text(name).varint(argumentCount);
      for (let index = 0; index < argumentCount; index++) this.text(`arg${index}`);
    }
    this.fields(details);
    return this.entries++;
  }

  exit(call: number, details: Details = {}): this {
    return this.raw(1).varint(call).fields(details);
  }

  raw(...bytes: number[]): this {
    this.output.push(...bytes);
    return this;
  }

  varint(value: number | bigint): this {
    let rest = BigInt(value);
    for (; rest >= 128n; rest >>= 7n) this.raw(Number(rest & 127n) | 128);
    return this.raw(Number(rest));
  }

  text(text: string): this {
    return this.counted(Buffer.from(text));
  }

  private counted(bytes: Uint8Array): this {
    this.varint(bytes.length);
    for (const byte of bytes) this.output.push(byte);
    return this;
  }

  /** Writes the id of a definition, and returns whether the definition must follow. Ids are sparse, and some huge. */
  private isNew(table: string, key: string | number): boolean {
    const known = this.ids.get(`${table} ${key}`);
    const id = known ?? this.ids.size * (this.ids.size % 3 === 2 ? 10007 : 1);
    this.ids.set(`${table} ${key}`, id);
    this.varint(id);
    return known === undefined;
  }

  private fields({ args = [], result, backtrace, fake }: Details): this {
    args.forEach((arg, index) => arg === undefined || this.raw(1).varint(index).value(arg));
    if (result !== undefined) this.raw(2).value(result);
    if (backtrace && this.version >= 5) {
      this.raw(4).varint(backtrace.length);
      for (const frame of backtrace) {
        if (!this.isNew('frame', frame)) continue;
        this.raw(1).text('/lib/app.so').raw(2).text('draw(int)').raw(3).text('app.c');
        this.raw(4).varint(frame).raw(5).varint(4096).raw(0);
      }
    }
    if (fake && this.version >= 6) this.raw(5, 1);
    return this.raw(0);
  }

  private integer(value: number | bigint): this {
    return value < 0 ? this.raw(3).varint(-value) : this.raw(4).varint(value);
  }

  private values(values: Stored[]): this {
    for (const value of values) this.value(value);
    return this;
  }

  private value(value: Stored): this {
    if (value === null) return this.raw(0);
    if (typeof value === 'boolean') return this.raw(value ? 2 : 1);
    if (typeof value === 'string') return this.raw(7).text(value);
    if (typeof value !== 'object') return this.integer(value);
    if (value instanceof Uint8Array) return this.raw(8).counted(value);
    if (Array.isArray(value)) return this.raw(11).varint(value.length).values(value);
    if ('float' in value) return this.raw(5, ...new Uint8Array(Float32Array.of(value.float).buffer));
    if ('double' in value) return this.raw(6, ...new Uint8Array(Float64Array.of(value.double).buffer));
    if ('pointer' in value) return this.raw(13).varint(value.pointer);
    if ('readable' in value) return this.raw(14).values([value.readable, value.machine]);
    if ('enum' in value) return this.raw(9).enumeration(value.enum);
    if ('mask' in value) {
      if (this.raw(10).isNew('mask', 0)) this.varint(1).text('GL_COLOR_BUFFER_BIT').varint(0x4000);
      return this.varint(value.mask);
    }
    if ('struct' in value) {
      if (this.raw(12).isNew('struct', value.struct.length)) {
        this.text('Thing').varint(value.struct.length);
        value.struct.forEach((_, index) => this.text(`member${index}`));
      }
      return this.values(value.struct);
    }
    const codes = [...value.wide].map((char) => char.codePointAt(0)!);
    this.raw(15).varint(codes.length);
    for (const code of codes) this.varint(code);
    return this;
  }

  private enumeration(value: number): this {
    if (this.version < 3) return this.isNew('enum', value) ? this.text(`GL_${value}`).integer(value) : this;
    if (this.isNew('enum', 'all')) this.varint(2).text('GL_POINTS').integer(0).text('GL_LINES').integer(1);
    return this.integer(value);
  }
}

function piecesOf(bytes: Uint8Array, pieceBytes: number): Uint8Array[] {
  const count = Math.ceil(bytes.length / pieceBytes);
  return Array.from({ length: count }, (_, index) => bytes.subarray(index * pieceBytes, (index + 1) * pieceBytes));
}

function littleEndian(value: number, lengthBytes: number): Buffer {
  const bytes = Buffer.alloc(lengthBytes);
  bytes.writeUIntLE(value, 0, lengthBytes);
  return bytes;
}

/** apitrace's container around Snappy blocks that are already encoded. */
export function snappyContainer(blocks: Uint8Array[]): Uint8Array {
  return Buffer.concat([Buffer.from('at'), ...blocks.flatMap((block) => [littleEndian(block.length, 4), block])]);
}

export function snappy(bytes: Uint8Array, chunkBytes = 2 ** 20): Uint8Array {
  return snappyContainer(piecesOf(bytes, chunkBytes).map((piece) => compress(piece)));
}

/** Seekable Zstandard made of stored blocks: many frames, then a skippable frame in the place of the seek table. */
export function zstandard(bytes: Uint8Array, frameBytes = 300): Uint8Array {
  const frames = piecesOf(bytes, frameBytes).flatMap((frame) => [
    Buffer.from([0x28, 0xb5, 0x2f, 0xfd, 0, 0x38]),
    ...piecesOf(frame, 100).flatMap((block, index, all) => [
      littleEndian((block.length << 3) | Number(index === all.length - 1), 3),
      block,
    ]),
  ]);
  return Buffer.concat([...frames, littleEndian(0x184d2a5e, 4), littleEndian(9, 4), Buffer.alloc(9)]);
}

export const CONTAINERS: Record<string, (bytes: Uint8Array) => Uint8Array> = {
  Snappy: (bytes) => snappy(bytes, 200),
  gzip: (bytes) => gzipSync(bytes),
  Brotli: (bytes) => brotliCompressSync(bytes, { params: { [constants.BROTLI_PARAM_QUALITY]: 4 } }),
  Zstandard: (bytes) => zstandard(bytes),
};
