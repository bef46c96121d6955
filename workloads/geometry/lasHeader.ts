/** What a LAS or LAZ file says of its points. */
import { grouped } from '../../model/format.js';
import { DataFault, littleEndian } from '../bytes/chunks.js';
import type { PointBlock } from './points.js';

/** By point format: the least length of a record, and where its colour is. */
const RECORD_BYTES = [20, 28, 26, 34, 57, 63, 30, 36, 38, 59, 67];
const COLOR_AT: Readonly<Record<number, number>> = { 2: 20, 3: 28, 5: 28, 7: 30, 8: 30, 10: 30 };
const SHORTEST_HEADER = 227;
const REMEDY = 'It is cut off, or its header is wrong.';

export class LasHeader {
  readonly pointsAt: number;
  readonly format: number;
  readonly isCompressed: boolean;
  readonly recordBytes: number;
  readonly count: number;
  /** Where the points must end: at the waveforms or the extended records, or else with the file. */
  readonly pointsEnd: number | undefined;
  readonly scale: number[];
  readonly offset: number[];
  /** The greatest x, the least x, and so on. */
  readonly bounds: number[];

  constructor(head: Uint8Array) {
    const size = head.length < SHORTEST_HEADER ? Infinity : littleEndian(head, 94, 2);
    if (head.length < size) throw new DataFault('it ends within its LAS header', 'The file is cut off.');
    const view = new DataView(head.buffer, head.byteOffset);
    const doubles = (at: number, length: number): number[] =>
      Array.from({ length }, (_, i) => view.getFloat64(at + 8 * i, true));
    const later = (at: number): number =>
      size >= at + 8 && head[25] >= (at === 227 ? 3 : 4) ? littleEndian(head, at, 8) : 0;
    this.pointsAt = littleEndian(head, 96, 4);
    this.format = head[104] & 0x3f;
    this.isCompressed = head[104] >= 0x40;
    this.recordBytes = littleEndian(head, 105, 2);
    this.count = later(247) || littleEndian(head, 107, 4);
    this.pointsEnd = [later(227), later(235)].filter((at) => at > this.pointsAt).sort((a, b) => a - b)[0];
    [this.scale, this.offset, this.bounds] = [doubles(131, 3), doubles(155, 3), doubles(179, 6)];
    if (!(this.recordBytes >= RECORD_BYTES[this.format]))
      throw new DataFault(
        `its header gives ${this.recordBytes} bytes to a point of format ${this.format}, which LAS does not`,
      );
    if (this.pointsAt < size || this.pointsAt > 2 ** 28)
      throw new DataFault(`its header puts its points at byte ${grouped(this.pointsAt)}`);
    if (this.scale.includes(0) || ![...this.scale, ...this.offset].every(Number.isFinite))
      throw new DataFault('its header has a scale of 0, or a scale or an offset that is no number');
  }

  decode(records: Uint8Array, count: number, block: PointBlock): void {
    const { scale, offset, recordBytes } = this;
    const view = new DataView(records.buffer);
    const color = COLOR_AT[this.format] as number | undefined;
    const place = (at: number, axis: number): number => view.getInt32(at + 4 * axis, true) * scale[axis] + offset[axis];
    const channel = (at: number, index: number): number => (color ? view.getUint16(at + color + 2 * index, true) : 0);
    for (let at = 0; at < count * recordBytes; at += recordBytes)
      block.add(place(at, 0), place(at, 1), place(at, 2), channel(at, 0), channel(at, 1), channel(at, 2));
  }

  wrongCount(found: string): DataFault {
    return new DataFault(`its header states ${grouped(this.count)} points, but it ${found}`, REMEDY);
  }
}
