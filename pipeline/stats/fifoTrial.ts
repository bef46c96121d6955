/**
 * Finds out whether a short FIFO holds a run back. No counter can tell: a full FIFO looks the same whether more
 * entries would help or not. So a sample of the beats is kept and timed again with deeper FIFOs.
 */
import { Miss, VertexFlag } from '../beats.js';
import { isPort, type Hardware, type LinkSpec } from '../hardware.js';
import { Scheduler } from '../timing/scheduler.js';
import { DRAIN_ONLY, sliceTape, type Place, type Tape } from '../timing/tape.js';

/** The sample is evenly spaced windows of this many consecutive primitives. */
export const WINDOW_PRIMITIVES = 512;
const MAX_WINDOWS = 8;
/** A window is cut short when its beats weigh this much, which is about 1,500 stamps. */
const WINDOW_WEIGHT = 2 ** 14;
const WEIGHTS = { vertex: 2, drain: 2, primitive: 6, stamp: 9, miss: Miss.Stride, frameEnd: 1 };

export interface FifoFinding {
  readonly link: LinkSpec;
  /** The depth that it has, the depth that was tried, and the share of the sample's cycles that this saved. */
  readonly depth: number;
  readonly tried: number;
  readonly saving: number;
}

interface Window {
  readonly tapes: Tape[];
  weight: number;
}

const deeper = (depth: number): number => Math.max(8 * depth, 64);

export class FifoTrial {
  private windows: Window[] = [];
  /** Every `stride`th window is kept. It doubles whenever there are too many. */
  private stride = 1;
  private seen = 0;
  private current: Window | undefined = undefined;

  constructor(private readonly hardware: Hardware) {}

  /** Keeps what the sample wants of a tape. One clear can outweigh a whole window, so clears and flushes stay out. */
  offer(tape: Tape, starts: readonly Place[]): void {
    for (let piece = 0; piece <= starts.length; piece++) {
      if (piece > 0) this.beginWindow();
      const { current } = this;
      if (current && current.weight < WINDOW_WEIGHT) this.keep(current, tape, starts[piece - 1], starts.at(piece));
    }
  }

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

  private beginWindow(): void {
    this.current = undefined;
    if (this.seen++ % this.stride !== 0) return;
    if (this.windows.length === MAX_WINDOWS) {
      this.windows = this.windows.filter((_, index) => index % 2 === 0);
      this.stride *= 2;
    }
    this.windows.push((this.current = { tapes: [], weight: 0 }));
  }

  /** Adds the beats from the window's `start`, if that is on this tape, up to the `next` window's or until it is full. */
  private keep(window: Window, tape: Tape, start: Place | undefined, next: Place | undefined): void {
    const from = start ?? { beat: tape.firstBeat, row: 0 };
    let { beat, row } = from;
    let [forked, endsInDrain] = [-1, false];
    while (window.weight < WINDOW_WEIGHT && (row < tape.stamps || beat < tape.endBeat)) {
      if (row < tape.stamps && (row === forked || tape.fork[row] === 0)) {
        window.weight += WEIGHTS.stamp + WEIGHTS.miss * tape.missCount[row++];
        continue;
      }
      const drains = tape.drain[beat] > 0 && beat !== start?.beat;
      if (drains) window.weight += WEIGHTS.drain;
      if (beat === next?.beat || window.weight >= WINDOW_WEIGHT) {
        endsInDrain = drains;
        break;
      }
      if (tape.flags[beat++] & VertexFlag.Emits) forked = row;
      window.weight += forked === row ? WEIGHTS.primitive : WEIGHTS.vertex;
    }
    const kindOf = (name: string): string | undefined => this.hardware.units.find((unit) => unit.name === name)?.beat;
    const piece = sliceTape(tape, from, { beat: beat + Number(endsInDrain), row }, kindOf);
    if (start) piece.drain[0] = 0;
    if (endsInDrain) piece.flags[beat - from.beat] |= DRAIN_ONLY;
    piece.endsFrame = tape.endsFrame && !next && window.weight < WINDOW_WEIGHT;
    if (piece.endsFrame) window.weight += WEIGHTS.frameEnd;
    if (piece.endsFrame || piece.endBeat + piece.stamps > 0) window.tapes.push(piece);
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
    for (const { tapes } of this.windows) for (const tape of tapes) scheduler.run(tape);
    return scheduler.clock.now;
  }
}
