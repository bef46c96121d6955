/** The attributes that only textures and shaders read: texture coordinates and generic attributes. */
import { ExtraSlot, type ExtraColumn } from '../../model/commands.js';

const INITIAL = Float64Array.from({ length: 4 * ExtraSlot.Count }, (_, index) => Number(index % 4 === 3));

export class CurrentExtras {
  /** Four numbers for each `ExtraSlot`. */
  readonly values = INITIAL.slice();
  private shared: Float64Array | undefined = INITIAL;

  read(slot: number): number[] {
    return Array.from(this.values.subarray(4 * slot, 4 * slot + 4));
  }

  set(slot: number, x: number, y: number, z: number, w: number): void {
    const { values } = this;
    values[4 * slot] = x;
    values[4 * slot + 1] = y;
    values[4 * slot + 2] = z;
    values[4 * slot + 3] = w;
    this.shared = undefined;
  }

  restore(snapshot: Float64Array): void {
    this.values.set((this.shared = snapshot));
  }

  /** A copy that never changes. */
  snapshot(): Float64Array {
    return (this.shared ??= this.values.slice());
  }
}

/** Collects the columns of a run whose vertices come one by one. An attribute gets a column when it is first set. */
export class ExtraWriter {
  slots: number[] = [];
  private columns: { values: number[]; inherited: number }[] = [];

  /** Call before an attribute is set. The `count` vertices so far keep its value in `current`, or else inherit it. */
  open(slot: number, count: number, current?: CurrentExtras): void {
    if (this.columns[slot]) return;
    const values: number[] = [];
    for (let index = 0; index < 4 * count; index++) values.push(current ? current.values[4 * slot + (index & 3)] : 0);
    this.columns[slot] = { values, inherited: current ? 0 : count };
    this.slots.push(slot);
  }

  append({ values }: CurrentExtras): void {
    for (const slot of this.slots)
      this.columns[slot].values.push(
        values[4 * slot],
        values[4 * slot + 1],
        values[4 * slot + 2],
        values[4 * slot + 3],
      );
  }

  /** Ends the run. */
  take(): ExtraColumn[] | undefined {
    if (this.slots.length === 0) return undefined;
    const columns = this.columns.map(({ values, inherited }) => ({ values: new Float64Array(values), inherited }));
    [this.slots, this.columns] = [[], []];
    return columns;
  }
}
