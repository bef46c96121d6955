/** A small sample of a run's beats, for fifoTrial.ts to time again. */
import { Miss, VertexFlag } from '../beats.js';
import type { Hardware } from '../hardware.js';
import type { Slicer } from '../timing/slicer.js';
import { DRAIN_ONLY, type Place, type Tape } from '../timing/tape.js';

/** The sample is evenly spaced windows of this many consecutive primitives. */
export const WINDOW_PRIMITIVES = 512;
const MAX_WINDOWS = 8;
/** A window is cut short when its beats weigh this much, which is about 1,500 stamps. */
const WINDOW_WEIGHT = 2 ** 14;
const WEIGHTS = { vertex: 2, drain: 2, primitive: 6, stamp: 9, miss: Miss.Stride, frameEnd: 1 };

interface Window {
  readonly tapes: Tape[];
  weight: number;
}

export class BeatSample {
  private windows: Window[] = [];
  /** Every `stride`th window is kept. It doubles whenever there are too many. */
  private stride = 1;
  private seen = 0;
  private current: Window | undefined = undefined;

  constructor(
    private readonly hardware: Hardware,
    private readonly slicer: Slicer,
  ) {}

  /** Keeps what the sample wants of a tape. One clear can outweigh a whole window, so clears and flushes stay out. */
  offer(tape: Tape, starts: readonly Place[]): void {
    for (let piece = 0; piece <= starts.length; piece++) {
      if (piece > 0) this.beginWindow();
      const { current } = this;
      if (current && current.weight < WINDOW_WEIGHT) this.keep(current, tape, starts[piece - 1], starts.at(piece));
    }
  }

  get tapes(): Tape[] {
    return this.windows.flatMap(({ tapes }) => tapes);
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
    const piece = this.slicer.slice(tape, from, { beat: beat + Number(endsInDrain), row }, kindOf);
    if (start && piece.drain[0] > 0) piece.drain = piece.drain.with(0, 0);
    if (endsInDrain) piece.flags = piece.flags.with(-1, piece.flags.at(-1)! | DRAIN_ONLY);
    piece.endsFrame = tape.endsFrame && !next && window.weight < WINDOW_WEIGHT;
    if (piece.endsFrame) window.weight += WEIGHTS.frameEnd;
    if (piece.endsFrame || piece.endBeat + piece.stamps > 0) window.tapes.push(piece);
  }
}
