import type { Output, VertexRecord } from '../kernels.js';

/** Lays out the numbers that one stage hands to the next, as the next asks for them. */
export class RecordLayout {
  readonly outputs: Output[] = [];
  readonly linear: number[] = [];
  private readonly offsets = new Map<string, number>();

  /** A scalar's offset, which is new the first time that it is asked for. */
  offsetOf(name: string, component: number): number {
    const key = `${name} ${component}`;
    if (!this.offsets.has(key)) this.offsets.set(key, this.outputs.push({ name, component }) - 1);
    return this.offsets.get(key)!;
  }

  /** Adds all of an output, in order. Returns its offset. */
  addWhole(name: string, size: number): number {
    for (let component = 0; component < size; component++) this.outputs.push({ name, component });
    return this.outputs.length - size;
  }

  /** Adds what the fixed-function hardware reads of those outputs that `has` says there are. */
  complete(has: (name: string) => boolean, wants: { colors: boolean; fog: boolean }): VertexRecord {
    const optional = (name: string, size: number): number => (has(name) ? this.addWhole(name, size) : -1);
    const sides = wants.colors ? ['Front', 'Back', 'FrontSecondary', 'BackSecondary'] : [];
    return {
      outputs: this.outputs,
      linear: this.linear,
      clipVertex: optional('gl_ClipVertex', 4),
      clipDistances: optional('gl_ClipDistance', 8),
      pointSize: optional('gl_PointSize', 1),
      primitiveId: optional('gl_PrimitiveID', 1),
      fog: wants.fog ? optional('gl_FogFragCoord', 1) : -1,
      colors: sides.map((side) => this.addWhole(`gl_${side}Color`, 4))[0] ?? -1,
    };
  }
}
