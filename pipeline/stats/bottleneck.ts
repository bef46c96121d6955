/** Names what limits a run. docs/report.md gives the rule. */
import { STAGE_NAMES } from '../../model/arch/architecture.js';
import type { Wait } from '../hardware.js';
import type { Unit } from '../timing/scheduler.js';
import type { Timer } from '../timing/timer.js';
import { Overhead, type Totals } from './ledger.js';
import { MemoryTraffic } from '../memory/traffic.js';
import { FifoTrial } from './fifoTrial.js';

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
  const bus = Math.max(0, ...timer.scheduler.buses.map(({ busy }) => busy));
  const busiest = largest(busyCauses(timer));
  if (bus >= VERY_BUSY * total) return busCause(timer, bus);
  const found = busiest.cycles >= VERY_BUSY * total ? busiest : amongWaits(timer, busiest);
  const isShared =
    (found.bottleneck === 'memory.bandwidth' && timer.arch.memory.shared) ||
    timer.hardware.units.some(({ name, perRasterUnit }) => name === found.bottleneck && !perRasterUnit);
  const inRasterUnit = found.bottleneck === busiest.bottleneck && !isShared;
  if (!inRasterUnit || imbalance < LOPSIDED) return { bottleneck: found.bottleneck, explanation: found.explanation };
  return {
    bottleneck: 'imbalance',
    explanation:
      `One raster unit has ${imbalance.toFixed(1)} times the mean load, and sets the pace: ` +
      `its ${found.bottleneck} is in use for ${shareOf(timer, found.cycles)} of the cycles.`,
  };
}

/** A bus that is nearly always busy holds up every unit on it, so it is blamed for whoever moves most over it. */
function busCause(timer: Timer, cycles: number): Bottleneck {
  const {
    fetchBytes,
    binReadBytes,
    binWriteBytes,
    fillBytes,
    evictionBytes,
    clearBytes,
    flushBytes,
    resolveReadBytes,
    copyReadBytes,
  } = timer.traffic ?? new MemoryTraffic();
  const users = [
    {
      name: 'memory.bandwidth',
      what: 'the framebuffer',
      bytes: fillBytes + evictionBytes + clearBytes + flushBytes + resolveReadBytes + copyReadBytes,
    },
    { name: 'fetch', what: 'vertices', bytes: fetchBytes },
    { name: 'binning', what: 'the bins', bytes: binReadBytes + binWriteBytes },
  ];
  const { name, what } = users.reduce((most, user) => (user.bytes > most.bytes ? user : most));
  return {
    bottleneck: name,
    explanation: `${name === 'memory.bandwidth' ? 'Memory bandwidth' : 'Its memory traffic'} sets the pace: the bus is busy for ${shareOf(timer, cycles)} of the cycles, most of all for ${what}.`,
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
  return { bottleneck, cycles, explanation: sentence.replace(/\{share\}(?!.*\{share\})/, shareOf(timer, cycles)) };
}

/** What to call a unit that sets the pace, where that is not its own name. */
const PACE_SETTERS: ReadonlyMap<string, readonly [bottleneck: string, sentence: string]> = new Map([
  ['port', ['memory.bandwidth', 'Memory bandwidth sets the pace: the port is busy for {share} of the cycles.']],
  ['lookup', ['cache.lookup', 'Cache lookups and fast clears set the pace: they take {share} of the cycles.']],
]);

function busyCauses(timer: Timer): Cause[] {
  const { units, clock } = timer.scheduler;
  const busy = new Map<string, number>([...STAGE_NAMES, ...PACE_SETTERS.keys()].map((name) => [name, 0]));
  for (const { place, busy: cycles } of units)
    busy.set(place.spec.name, Math.max(busy.get(place.spec.name) ?? 0, cycles));
  // A lookup a cycle only keeps step with resolve. It is a limit of its own when clears or wide stamps add much to that.
  if (busy.get('lookup')! <= 1.25 * busy.get('resolve')!) busy.delete('lookup');
  busy.set('port', Math.max(busy.get('port')!, ...timer.scheduler.buses.map((bus) => bus.busy)));
  busy.set('vertex', busy.get('vertex')! - clock.drains * timer.arch.stateChange.drainCycles);
  return [...busy].map(([name, cycles]) => {
    const noun = STAGE_NAMES.some((stage) => stage === name) ? 'stage' : 'unit';
    const usual = [name, `The ${name} ${noun} sets the pace: it is busy for {share} of the cycles.`];
    const [bottleneck, sentence] = PACE_SETTERS.get(name) ?? usual;
    return cause(timer, bottleneck, cycles, sentence);
  });
}

/** The greatest of some count over the units that can meet a kind of wait. */
function worst({ scheduler }: Timer, wait: Wait, count: (unit: Unit) => number): number {
  return Math.max(0, ...scheduler.waitingFor(wait).map(count));
}

/** The cycles by which a frame outlasts its last vertex beat's issue, on idle hardware and memory aside. */
function fillCycles({ hardware }: Timer, { stamps, vertices }: Totals): number {
  const passed = hardware.units.filter(({ name, beat }) => (stamps > 0 ? !PACE_SETTERS.has(name) : beat === 'vertex'));
  return stamps + vertices === 0 ? 0 : passed.reduce((sum, { latency }) => sum + latency, -1);
}

function waitingCauses(timer: Timer): Cause[] {
  const { scheduler, ledger } = timer;
  // A drain also waits for real work, which would have taken its time anyway.
  const busyBehindVertex = Math.max(
    ...scheduler.units.map(({ place, busy }) => (place.spec.beat === 'vertex' ? 0 : busy)),
  );
  return [
    cause(
      timer,
      'stateChange',
      scheduler.clock.drainCycles - busyBehindVertex,
      'State changes set the pace: the pipeline drains and refills for them for {share} of the cycles.',
    ),
    memoryWait(timer),
    cause(
      timer,
      'resolve.hazards',
      worst(timer, 'hazard', (unit) => unit.orderWait),
      'Read-after-write hazards set the pace: overlapping stamps wait for each other for {share} of the cycles.',
    ),
    cause(
      timer,
      'pipelineLatency',
      ledger.frames.reduce((sum, frame) => sum + fillCycles(timer, frame), 0),
      'The frames are too short to fill the pipeline: the latency of its stages is {share} of the cycles.',
    ),
  ];
}

/** Waiting for memory, blamed on the limit that keeps its latency from being hidden, if one stands out. */
function memoryWait(timer: Timer): Cause {
  const { cache, memory } = timer.arch;
  const slotStalls = worst(timer, 'victim', (port) => port.stalled);
  const portWaits = worst(timer, 'victim', (port) => port.stalled + port.orderWait);
  const latencyWaits = worst(timer, 'memory', (unit) => unit.latencyWait);
  const flushes = timer.scheduler.clock.bulkTransfers * (memory.blockingReads ? 0 : memory.latency - 1);
  const cycles = Math.max(portWaits, latencyWaits) + flushes;
  const blame = (name: string, reason: string): Cause =>
    cause(timer, name, cycles, `${reason}: {share} of the cycles go to waiting for memory.`);
  if (worst(timer, 'victim', (port) => port.orderWait) > cycles / 2) {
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
  const { ledger } = timer;
  const bulk = [Overhead.Clear, Overhead.EndOfFrame, Overhead.Retarget, Overhead.Copy];
  const drawing = bulk.reduce((rest, account) => rest - ledger.cyclesOf(account), ledger.run.cycles);
  const found =
    worthwhile < drawing ? new FifoTrial(timer.hardware, timer.sample.tapes).find(worthwhile / drawing) : undefined;
  if (found === undefined) return undefined;
  const { link, depth, tried, saving } = found;
  return cause(
    timer,
    link.key,
    saving * drawing,
    `The FIFO behind ${link.producer} is too short: a depth of ${tried} instead of ${depth} ` +
      `saved ${Math.round(100 * saving)}% of the cycles in a sample of the beats.`,
  );
}
