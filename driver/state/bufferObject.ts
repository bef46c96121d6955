import { MissingData } from '../call.js';
import { encode } from '../componentTypes.js';
import { GL } from '../../model/enums/gl.js';

/** The part of a buffer that the program sees at `address`. */
export interface Mapping {
  readonly address: number;
  readonly offsetBytes: number;
  readonly lengthBytes: number;
  /** Whether draws may read the buffer meanwhile. */
  readonly persistent: boolean;
}

/** What a script's numbers are stored as, by the bytes that each takes. */
export const TYPE_OF_WIDTH = new Map<number, GL>([
  [1, GL.UNSIGNED_BYTE],
  [2, GL.UNSIGNED_SHORT],
  [4, GL.FLOAT],
  [8, GL.DOUBLE],
]);

/** A buffer object (GL 2.1, section 2.9). Callers check ranges. */
export class BufferObject {
  mapping: Mapping | undefined = undefined;
  /** Whether GL has written something into it that the model does not have. */
  isSpoilt = false;
  usage: number = GL.STATIC_DRAW;
  /** Goes up whenever the contents change. */
  revision = 0;
  private bytes = new Uint8Array(0);
  /** A script does not say whether its four-byte numbers are floats or integers, so they are stored both ways. */
  private integerBytes: Uint8Array | undefined = undefined;
  private missing: MissingData | undefined = undefined;

  constructor(readonly name: number) {}

  get sizeBytes(): number {
    return this.bytes.length;
  }

  /** Replaces the contents with zeros. */
  allocate(sizeBytes: number): void {
    this.bytes = new Uint8Array(sizeBytes);
    this.integerBytes = undefined;
    this.missing = undefined;
    this.isSpoilt = false;
    this.revision++;
  }

  spoil(): void {
    this.isSpoilt = true;
    this.revision++;
  }

  write(offsetBytes: number, data: Uint8Array | MissingData): void {
    this.revision++;
    if (data instanceof MissingData) {
      this.missing = data;
      return;
    }
    this.bytes.set(data, offsetBytes);
    this.integerBytes?.set(data, offsetBytes);
  }

  /** `type` is a value of `TYPE_OF_WIDTH`. */
  writeNumbers(offsetBytes: number, numbers: readonly number[], type: GL): void {
    if (type === GL.FLOAT) this.integerBytes ??= this.bytes.slice();
    this.write(offsetBytes, encode(numbers, type));
    if (type === GL.FLOAT) this.integerBytes?.set(encode(numbers, GL.INT), offsetBytes);
  }

  /** The contents, for a reader of the given component type. */
  contents(type: number): Uint8Array | MissingData {
    const asIntegers = type === GL.INT || type === GL.UNSIGNED_INT;
    return this.missing ?? (asIntegers ? this.integerBytes : undefined) ?? this.bytes;
  }
}
