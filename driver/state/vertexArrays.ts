import type { MissingData } from '../call.js';
import { GL } from '../../model/enums/gl.js';
import type { BufferObject } from './bufferObject.js';

/** A place for one vertex array. Texture units and generic attributes follow on from their first slot. */
export enum Slot {
  Vertex,
  Color,
  Normal,
  EdgeFlag,
  FogCoord,
  SecondaryColor,
  Index,
  TexCoord = 8,
  Generic = 16,
}

/** What a gl*Pointer call set (GL 2.1, section 2.8). */
export interface ArrayPointer {
  /** 1 to 4, or `BGRA`. */
  readonly size: number;
  readonly type: number;
  /** 0 means tightly packed. */
  readonly strideBytes: number;
  readonly normalized: boolean;
  readonly buffer: BufferObject | undefined;
  /** Client memory, or an offset into `buffer`. A number with no buffer is an address that we cannot follow. */
  readonly data: Uint8Array | MissingData | number;
}

const SLOT_OF_ARRAY = new Map<number, Slot>([
  [GL.VERTEX_ARRAY, Slot.Vertex],
  [GL.COLOR_ARRAY, Slot.Color],
  [GL.NORMAL_ARRAY, Slot.Normal],
  [GL.EDGE_FLAG_ARRAY, Slot.EdgeFlag],
  [GL.FOG_COORD_ARRAY, Slot.FogCoord],
  [GL.SECONDARY_COLOR_ARRAY, Slot.SecondaryColor],
  [GL.INDEX_ARRAY, Slot.Index],
]);

/** The slot that glEnableClientState means by a name, if any. */
export function slotOfArray(array: number, clientActiveTexture: number): Slot | undefined {
  return array === GL.TEXTURE_COORD_ARRAY ? Slot.TexCoord + clientActiveTexture : SLOT_OF_ARRAY.get(array);
}

function unset(size: number): ArrayPointer {
  return { size, type: GL.FLOAT, strideBytes: 0, normalized: false, buffer: undefined, data: 0 };
}

/** The state of one vertex array object. */
export class VertexArrays {
  /** A bit for each slot. */
  enabled = 0;
  elementBuffer: BufferObject | undefined = undefined;
  /** Whether a recorded draw has used the client memory since it was given. The tracer gives it anew for each draw. */
  spent = false;
  /** By slot: how many instances share an element. With 0 or none, each vertex has its own. */
  divisors: readonly number[] = [];
  private pointers = new Map<Slot, ArrayPointer>();

  isEnabled(slot: Slot): boolean {
    return (this.enabled & (1 << slot)) !== 0;
  }

  pointer(slot: Slot): ArrayPointer {
    return this.pointers.get(slot) ?? unset(slot === Slot.SecondaryColor ? 3 : 4);
  }

  setPointer(slot: Slot, pointer: ArrayPointer): void {
    this.pointers.set(slot, pointer);
    this.spent = false;
  }

  /** Drops every reference to a buffer that is being deleted. */
  detach(buffer: BufferObject): void {
    if (this.elementBuffer === buffer) this.elementBuffer = undefined;
    for (const [slot, pointer] of this.pointers) {
      if (pointer.buffer === buffer) this.pointers.set(slot, { ...pointer, buffer: undefined });
    }
  }

  copy(): VertexArrays {
    const copy = new VertexArrays();
    copy.enabled = this.enabled;
    copy.elementBuffer = this.elementBuffer;
    copy.spent = this.spent;
    copy.divisors = this.divisors;
    copy.pointers = new Map(this.pointers);
    return copy;
  }
}
