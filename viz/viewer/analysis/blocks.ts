/** A run's hardware as the blocks and wires of a diagram. It needs only what every trace has. */
import { isPort, traitsOf } from '../../../pipeline/hardware.js';
import type { Report } from '../../../pipeline/report.js';
import { verdictOf } from '../../../pipeline/stats/grounds.js';
import type { FifoUse, UnitActivity } from '../../../pipeline/stats/timing.js';
import type { FifoEnds } from '../../../traces/rtrace/index.js';

/** All the copies of one unit. */
export interface Block {
  readonly role: string;
  readonly copies: readonly UnitActivity[];
  /** The chain is row 0. A port hangs in row 1, between the unit that feeds it and the unit that waits for it. */
  readonly column: number;
  readonly row: number;
  readonly isBottleneck: boolean;
}

/** All the copies of one link, by the fullest of them. */
export interface Wire {
  readonly from: Block;
  /** None for a port's slots. */
  readonly to: Block | undefined;
  readonly fifo: FifoUse;
  readonly isBottleneck: boolean;
}

/** Whether a bottleneck that is not a FIFO lies in a unit. */
function isToBlame(bottleneck: string, role: string): boolean {
  const { waits } = traitsOf(role);
  if (bottleneck.startsWith('memory.')) return isPort(role);
  if (bottleneck.startsWith('cache.')) return role === 'lookup';
  if (bottleneck === 'stateChange') return waits.includes('drain');
  return bottleneck === role || (bottleneck === 'resolve.hazards' && waits.includes('hazard'));
}

export function blocksOf(report: Report, ends: readonly FifoEnds[]): { blocks: Block[]; wires: Wire[] } {
  const { units, fifos } = report;
  const { bottleneck } = verdictOf(report);
  const isFifo = fifos.some(({ key }) => key === bottleneck);
  const busiest = units.reduce((best, unit) => (unit.busy > best.busy ? unit : best));
  let column = -1;
  const blocks = [...new Set(units.map(({ role }) => role))].map((role): Block => ({
    role,
    copies: units.filter((unit) => unit.role === role),
    ...(isPort(role) ? { column: column + 0.5, row: 1 } : { column: ++column, row: 0 }),
    isBottleneck: bottleneck === 'imbalance' ? role === busiest.role : !isFifo && isToBlame(bottleneck, role),
  }));
  const blockOf = (unit: number | null): Block | undefined =>
    unit === null ? undefined : blocks.find(({ role }) => role === units[unit].role);
  const wires = ends
    .map(({ producer, consumer }, index): Wire => {
      const fifo = fifos[index];
      return { from: blockOf(producer)!, to: blockOf(consumer), fifo, isBottleneck: fifo.key === bottleneck };
    })
    .sort((a, b) => b.fifo.mean - a.fifo.mean)
    .filter((wire, index, all) => all.findIndex(({ from, to }) => from === wire.from && to === wire.to) === index);
  return { blocks, wires };
}
