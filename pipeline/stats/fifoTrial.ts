/**
 * Finds out whether a short FIFO holds a run back. No counter can tell: a full FIFO looks the same whether more
 * entries would help or not. So a sample of the beats is kept and timed again with deeper FIFOs.
 */
import { isPort, type Hardware, type LinkSpec } from '../hardware.js';
import { Scheduler } from '../timing/scheduler.js';
import type { Tape } from '../timing/tape.js';

export interface FifoFinding {
  readonly link: LinkSpec;
  /** The depth that it has, the depth that was tried, and the share of the sample's cycles that this saved. */
  readonly depth: number;
  readonly tried: number;
  readonly saving: number;
}

const deeper = (depth: number): number => Math.max(8 * depth, 64);

export class FifoTrial {
  constructor(
    private readonly hardware: Hardware,
    private readonly tapes: readonly Tape[],
  ) {}

  /** The FIFO whose deepening alone saves most, provided that deepening all of them saves at least `worthwhile`. */
  find(worthwhile: number): FifoFinding | undefined {
    const { links } = this.hardware;
    // What is on either side of a port is judged with the memory.
    const memorySide = links
      .filter(({ consumer }) => consumer === null || isPort(consumer))
      .map(({ producer }) => producer);
    const candidates = links.filter(({ producer }) => !memorySide.includes(producer));
    const base = this.cycles([]);
    const saving = (deepened: readonly LinkSpec[]): number => 1 - this.cycles(deepened) / base;
    if (base === 0 || saving(candidates) < worthwhile) return undefined;
    const findings = candidates.map((link) => {
      const depth = this.depthOf(link);
      return { link, depth, tried: deeper(depth), saving: saving([link]) };
    });
    // FIFOs in series can stand in for each other. Of those that do about as well, the shortest is to blame.
    const best = Math.max(...findings.map((finding) => finding.saving));
    return findings.filter(({ saving }) => saving > 0 && saving >= 0.9 * best).sort((a, b) => a.depth - b.depth)[0];
  }

  private depthOf({ producer, credits }: LinkSpec): number {
    const { latency, width } = this.hardware.units.find(({ name }) => name === producer)!;
    return credits - latency * width;
  }

  private cycles(deepened: readonly LinkSpec[]): number {
    const links = this.hardware.links.map((link) => {
      const more = deepened.includes(link) ? deeper(this.depthOf(link)) - this.depthOf(link) : 0;
      return { ...link, credits: link.credits + more };
    });
    const scheduler = new Scheduler({ ...this.hardware, links }, { countsFifos: false, sharesCode: true });
    for (const tape of this.tapes) scheduler.run(tape);
    return scheduler.clock.now;
  }
}
