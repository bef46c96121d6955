/** Primitives that wait in the bins, as records of numbers. */
import type { Draw } from '../../model/commands.js';
import { PrimitiveFlag, type Corners, type PrimitiveBatch } from '../batches.js';

const CORNER_NUMBERS = 9;

/** The numbers that a record starts with. Its corners follow, and then its varyings. */
enum Head {
  Id = 0,
  Draw = 1,
  Flags = 2,
  EyeDistance = 3,
  PointSize = 4,
  Number = 5,
  Length = 6,
}

export function cornersOf(flags: number): number {
  if (flags & PrimitiveFlag.Triangle) return 3;
  return flags & PrimitiveFlag.Line ? 2 : 1;
}

export const varyingsOf = ({ program }: Draw): number => program?.kernels.fragment?.varyings.length ?? 0;

function withRoom(numbers: Float64Array<ArrayBuffer>, length: number): Float64Array<ArrayBuffer> {
  if (length <= numbers.length) return numbers;
  const grown = new Float64Array(2 * length);
  grown.set(numbers);
  return grown;
}

export class BinStore {
  private numbers = new Float64Array(1024);
  private end = 0;
  private readonly draws: Draw[] = [];
  /** By record: where it starts. */
  private readonly starts: number[] = [];
  private varyingsEnd = 0;

  /** Returns the record's number. */
  keep(batch: PrimitiveBatch, index: number): number {
    const { draws, end: at } = this;
    const draw = batch.draws[batch.draw[index]];
    const corners = cornersOf(batch.flags[index]);
    const varyings = corners * varyingsOf(draw);
    const numbers = (this.numbers = withRoom(this.numbers, at + Head.Length + corners * CORNER_NUMBERS + varyings));
    if (draws.at(-1) !== draw) draws.push(draw);
    numbers[at + Head.Id] = batch.id[index];
    numbers[at + Head.Draw] = draws.length - 1;
    numbers[at + Head.Flags] = batch.flags[index];
    numbers[at + Head.EyeDistance] = batch.eyeDistance[index];
    numbers[at + Head.PointSize] = batch.pointSize[index];
    numbers[at + Head.Number] = batch.number[index];
    this.end += Head.Length;
    for (let corner = 0; corner < corners; corner++)
      this.keepCorner(corner < 2 ? batch : batch.third, corner < 2 ? 2 * index + corner : index);
    for (let i = 0; i < varyings; i++) numbers[this.end++] = batch.varyings[batch.varyingsAt[index] + i];
    return this.starts.push(at) - 1;
  }

  drawOf(record: number): Draw {
    return this.draws[this.numbers[this.starts[record] + Head.Draw]];
  }

  /** Appends a record's primitive to a batch, and returns its index there. */
  give(record: number, batch: PrimitiveBatch): number {
    const { numbers } = this;
    const draw = this.drawOf(record);
    const index = batch.count++;
    let at = this.starts[record];
    if (index === 0) this.varyingsEnd = 0;
    if (batch.draws.at(-1) !== draw) batch.draws.push(draw);
    batch.id[index] = numbers[at + Head.Id];
    batch.draw[index] = batch.draws.length - 1;
    batch.flags[index] = numbers[at + Head.Flags];
    batch.eyeDistance[index] = numbers[at + Head.EyeDistance];
    batch.pointSize[index] = numbers[at + Head.PointSize];
    batch.number[index] = numbers[at + Head.Number];
    numbers[at + Head.Flags] |= PrimitiveFlag.Repeat;
    at += Head.Length;
    const corners = cornersOf(batch.flags[index]);
    for (let corner = 0; corner < corners; corner++, at += CORNER_NUMBERS)
      this.giveCorner(at, corner < 2 ? batch : batch.third, corner < 2 ? 2 * index + corner : index);
    const varyings = corners * varyingsOf(draw);
    batch.varyings = withRoom(batch.varyings, this.varyingsEnd + varyings);
    batch.varyingsAt[index] = this.varyingsEnd;
    for (let i = 0; i < varyings; i++) batch.varyings[this.varyingsEnd++] = numbers[at + i];
    return index;
  }

  clear(): void {
    this.end = this.draws.length = this.starts.length = 0;
  }

  private keepCorner({ x, y, z, w, r, g, b, a, fog }: Corners, index: number): void {
    for (const column of [x, y, z, w, r, g, b, a, fog]) this.numbers[this.end++] = column[index];
  }

  private giveCorner(from: number, { x, y, z, w, r, g, b, a, fog }: Corners, index: number): void {
    let at = from;
    for (const column of [x, y, z, w, r, g, b, a, fog]) column[index] = this.numbers[at++];
  }
}
