/**
 * Finds out whether a short FIFO holds a run back. No counter can tell: a full FIFO looks the same whether more
 * entries would help or not. So a sample of the beats is kept and timed again with deeper FIFOs.
 */
import type { Architecture } from '../../model/arch/architecture.js';
import { Scheduler } from '../timing/scheduler.js';
import { Tape } from '../timing/tape.js';

/** The sample is evenly spaced windows of this many consecutive primitives. */
export const WINDOW_PRIMITIVES = 512;
const MAX_WINDOWS = 8;
/** A window is cut short at about 1,500 stamps. */
const MAX_WINDOW_WORDS = 2 ** 14;

const PRODUCERS = ['vertex', 'clampRound', 'fragmentGen', 'coverage'] as const;
type Producer = (typeof PRODUCERS)[number];

export interface FifoFinding {
  readonly stage: Producer;
  /** The depth that was tried, and the share of the sample's cycles that it saved. */
  readonly depth: number;
  readonly saving: number;
}

const deeper = (depth: number): number => Math.max(8 * depth, 64);

export class FifoTrial {
  private windows: Tape[] = [];
  private spare: Tape[] = [];
  /** Every `stride`th window is kept. It doubles whenever there are too many. */
  private stride = 1;
  private seen = 0;
  private current: Tape | undefined = undefined;

  constructor(private readonly arch: Architecture) {}

  /** Call before every `WINDOW_PRIMITIVES`th primitive, from the first. */
  beginWindow(): void {
    this.current = undefined;
    if (this.seen++ % this.stride !== 0) return;
    if (this.windows.length === MAX_WINDOWS) {
      this.spare = this.windows.filter((_, index) => index % 2 === 1);
      this.windows = this.windows.filter((_, index) => index % 2 === 0);
      this.stride *= 2;
    }
    this.current = this.spare.pop() ?? new Tape();
    this.current.length = 0;
    this.windows.push(this.current);
  }

  offer(tape: Tape): void {
    this.current?.append(tape, MAX_WINDOW_WORDS);
  }

  /** The FIFO whose deepening alone saves most, provided that deepening all of them saves at least `worthwhile`. */
  find(worthwhile: number): FifoFinding | undefined {
    const base = this.cycles([]);
    const saving = (stages: readonly Producer[]): number => 1 - this.cycles(stages) / base;
    if (base === 0 || saving(PRODUCERS) < worthwhile) return undefined;
    const findings = PRODUCERS.map((stage) => ({
      stage,
      depth: deeper(this.arch[stage].fifoDepth),
      saving: saving([stage]),
    }));
    // FIFOs in series can stand in for each other. Of those that do about as well, the shortest is to blame.
    const best = Math.max(...findings.map((finding) => finding.saving));
    return findings
      .filter((finding) => finding.saving > 0 && finding.saving >= 0.9 * best)
      .sort((a, b) => this.arch[a.stage].fifoDepth - this.arch[b.stage].fifoDepth)[0];
  }

  private cycles(deepened: readonly Producer[]): number {
    let arch = this.arch;
    for (const stage of deepened)
      arch = { ...arch, [stage]: { ...arch[stage], fifoDepth: deeper(arch[stage].fifoDepth) } };
    const scheduler = new Scheduler(arch, { countsFifos: false });
    for (const { words, length } of this.windows) scheduler.run(words, length);
    return scheduler.now;
  }
}
