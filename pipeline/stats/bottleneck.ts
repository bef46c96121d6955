/** Names what limits a run. docs/report.md gives the rule. */
import { STAGE_NAMES } from '../../model/arch/architecture.js';
import type { RasterUnit } from '../timing/machine.js';
import type { Timer } from '../timing/timer.js';
import type { UnitRole } from '../timing/unit.js';
import { Overhead } from './ledger.js';

export interface Bottleneck {
  /** A stage's name, or a cause such as `memory.latency` or `clampRound.fifoDepth`. */
  readonly bottleneck: string;
  /** The same in one plain sentence. */
  readonly explanation: string;
}

interface Cause extends Bottleneck {
  /** The cycles that it accounts for. */
  readonly cycles: number;
}

/** Above this share of the cycles, the busiest unit is the limit and nothing else can matter much. */
const VERY_BUSY = 0.8;
/** From this imbalance on, spreading the load gains as much as a much faster unit would. */
const LOPSIDED = 1.5;

export function findBottleneck(timer: Timer, imbalance: number): Bottleneck {
  const total = timer.ledger.run.cycles;
  if (total === 0) return { bottleneck: 'none', explanation: 'Nothing took any cycles.' };
  const busiest = largest(busyCauses(timer));
  const found = busiest.cycles >= VERY_BUSY * total ? busiest : amongWaits(timer, busiest);
  const inRasterUnit = found.bottleneck === busiest.bottleneck && !['vertex', 'clampRound'].includes(found.bottleneck);
  if (!inRasterUnit || imbalance < LOPSIDED) return { bottleneck: found.bottleneck, explanation: found.explanation };
  return {
    bottleneck: 'imbalance',
    explanation:
      `One raster unit has ${imbalance.toFixed(1)} times the mean load, and sets the pace: ` +
      `its ${found.bottleneck} is in use for ${shareOf(timer, found.cycles)} of the cycles.`,
  };
}

/** The cause, when no unit is very busy. */
function amongWaits(timer: Timer, busiest: Cause): Cause {
  const idle = timer.ledger.run.cycles - busiest.cycles;
  const wait = largest(waitingCauses(timer));
  const found = shortFifo(timer, Math.max(wait.cycles, idle / 2)) ?? largest([busiest, wait]);
  if (found !== busiest) return found;
  const rival = wait.cycles > idle / 4 ? `, and ${wait.bottleneck} accounts for ${shareOf(timer, wait.cycles)}` : '';
  const lead = `${busiest.bottleneck} is the busiest, at ${shareOf(timer, busiest.cycles)} of the cycles`;
  return { ...busiest, explanation: `No one thing sets the pace: ${lead}${rival}.` };
}

function shareOf({ ledger }: Timer, cycles: number): string {
  return `${Math.min(100, Math.round((100 * cycles) / ledger.run.cycles))}%`;
}

/** The first of the largest, so that a tie goes to the earlier stage. */
function largest(causes: readonly Cause[]): Cause {
  return causes.reduce((best, cause) => (cause.cycles > best.cycles ? cause : best));
}

/** `{share}` in the sentence becomes the cause's share of the run's cycles. */
function cause(timer: Timer, bottleneck: string, cycles: number, sentence: string): Cause {
  return { bottleneck, cycles, explanation: sentence.replace('{share}', shareOf(timer, cycles)) };
}

function busyCauses(timer: Timer): Cause[] {
  const { units } = timer.scheduler.machine;
  const busy = (role: UnitRole): number =>
    Math.max(0, ...units.filter((unit) => unit.role === role).map((unit) => unit.busy));
  // A lookup a cycle only keeps step with resolve. It is a limit of its own when clears or wide stamps add much to that.
  const lookups = busy('lookup') > 1.25 * busy('resolve') ? busy('lookup') : 0;
  const loadingState = timer.scheduler.drains * timer.arch.stateChange.drainCycles;
  return [
    ...STAGE_NAMES.map((name) =>
      cause(
        timer,
        name,
        busy(name) - (name === 'vertex' ? loadingState : 0),
        `The ${name} stage sets the pace: it is busy for {share} of the cycles.`,
      ),
    ),
    cause(
      timer,
      'memory.bandwidth',
      busy('port'),
      `Memory bandwidth sets the pace: the port is busy for {share} of the cycles.`,
    ),
    cause(
      timer,
      'cache.lookup',
      lookups,
      `Cache lookups and fast clears set the pace: they take {share} of the cycles.`,
    ),
  ];
}

function waitingCauses(timer: Timer): Cause[] {
  const { arch, scheduler, ledger } = timer;
  const worst = (wait: (unit: RasterUnit) => number): number => Math.max(...scheduler.machine.rasterUnits.map(wait));
  const depth = STAGE_NAMES.reduce((sum, name) => sum + arch[name].latency, 0);
  const fills = ledger.frames.map(({ stamps, vertices }) =>
    stamps > 0 ? depth - 1 : vertices > 0 ? arch.vertex.latency - 1 : 0,
  );
  // A drain also waits for real work, which would have taken its time anyway.
  const busyBehindVertex = Math.max(...scheduler.machine.units.slice(1).map((unit) => unit.busy));
  return [
    cause(
      timer,
      'stateChange',
      scheduler.drainCycles - busyBehindVertex,
      'State changes set the pace: the pipeline drains and refills for them for {share} of the cycles.',
    ),
    memoryWait(timer, worst),
    cause(
      timer,
      'resolve.hazards',
      worst((unit) => unit.hazardWait),
      'Read-after-write hazards set the pace: overlapping stamps wait for each other for {share} of the cycles.',
    ),
    cause(
      timer,
      'pipelineLatency',
      fills.reduce((sum, cycles) => sum + cycles, 0),
      'The frames are too short to fill the pipeline: the latency of its stages is {share} of the cycles.',
    ),
  ];
}

/** Waiting for memory, blamed on the limit that keeps its latency from being hidden, if one stands out. */
function memoryWait(timer: Timer, worst: (wait: (unit: RasterUnit) => number) => number): Cause {
  const { cache, memory } = timer.arch;
  const slotStalls = worst((unit) => unit.memory?.port.stalled ?? 0);
  const portWaits = worst((unit) => (unit.memory?.port.stalled ?? 0) + unit.evictionWait);
  const flushes = timer.scheduler.bulkTransfers * (memory.latency - 1);
  const cycles =
    Math.max(
      portWaits,
      worst((unit) => unit.latencyWait),
    ) + flushes;
  const blame = (name: string, reason: string): Cause =>
    cause(timer, name, cycles, `${reason}: {share} of the cycles go to waiting for memory.`);
  if (worst((unit) => unit.evictionWait) > cycles / 2) {
    return blame('cache.sizeBytes', 'The cache has too few lines to fetch ahead');
  }
  if (slotStalls > cycles / 2 && 8 * memory.maxOutstanding <= cache.fifoDepth) {
    return blame('memory.maxOutstanding', 'Too few misses may be outstanding to hide the memory latency');
  }
  if (flushes < cycles / 2 && 4 * (cache.latency + cache.fifoDepth) <= memory.maxOutstanding) {
    return blame('cache.fifoDepth', 'The FIFO behind the cache lookup is too short to hide the memory latency');
  }
  return blame('memory.latency', 'Memory latency sets the pace');
}

/** A FIFO whose deepening was measured to save at least `worthwhile` cycles. */
function shortFifo(timer: Timer, worthwhile: number): Cause | undefined {
  const { ledger, arch } = timer;
  const drawing = ledger.run.cycles - ledger.cyclesOf(Overhead.Clear) - ledger.cyclesOf(Overhead.EndOfFrame);
  const found = worthwhile < drawing ? timer.fifoTrial.find(worthwhile / drawing) : undefined;
  if (found === undefined) return undefined;
  const { stage, depth, saving } = found;
  return cause(
    timer,
    `${stage}.fifoDepth`,
    saving * drawing,
    `The FIFO behind ${stage} is too short: a depth of ${depth} instead of ${arch[stage].fifoDepth} ` +
      `saved ${Math.round(100 * saving)}% of the cycles in a sample of the beats.`,
  );
}
