import type { MessagePort, Worker } from 'node:worker_threads';
import type { Architecture } from '../../model/arch/architecture.js';
import type { Locate } from '../../driver/call.js';
import type { ResolvedBatch } from '../../pipeline/batches.js';
import type { Timing } from '../../pipeline/stats/timing.js';
import { fitsPackets, Packer, PacketTimer, type PacketHeader } from '../../pipeline/timing/packets.js';
import { simulate, simulateWith, type Timekeeper } from '../../pipeline/simulate.js';
import type { FinishedFrame, SimulateOptions, Simulation } from '../../pipeline/options.js';
import type { Workload } from '../../driver/workload.js';
import { copyBytes, FAILED, GROUP, slotOf, SLOTS, type Answer, type Setup } from './protocol.js';
import { tap } from 'rxjs';
import { architecture } from '../../model/arch/build.js';
import { checkTileFits } from '../../pipeline/memory/tileLayout.js';
import { takeClockThread } from './threads.js';

/** A run of fewer packets than this is over before a thread would have paid for its start. */
const WORTH_A_THREAD = SLOTS / 2;
/** A thread that times no packet for this long is taken to be dead. Most groups take milliseconds. */
const PATIENCE_SECONDS = 600;

/**
 * `simulate`, with the memory system and the clock on a second thread. They are a large part of a long run, and
 * nothing upstream depends on them. The result is the same to the byte.
 */
export async function simulateOnTwoCores(workload: Workload, options: SimulateOptions = {}): Promise<Simulation> {
  const arch = architecture(options.arch);
  // A user's stages and cost functions cannot move to another thread.
  if (!fitsPackets(arch) || options.stages || options.units || options.jobs === 1) return simulate(workload, options);
  let clock: ThreadedClock | undefined;
  const onFrame = (frame: FinishedFrame): void => {
    clock?.expect(frame.expected / (frame.index + 1));
    options.onFrame?.(frame);
  };
  const timekeeper: Timekeeper = {
    modelsMemory: true,
    operator: () => tap((batch) => (clock ??= new ThreadedClock(arch, batch, options.countsFifos)).add()),
    timings: async () => (clock ? [withPlaces(await clock.timing(), workload.locate)] : []),
  };
  try {
    return (await simulateWith(workload, [arch], { ...options, onFrame }, timekeeper))[0];
  } finally {
    await clock?.stop();
  }
}

function withPlaces(timing: Timing, locate: Locate): Timing {
  return { ...timing, draws: timing.draws.map((draw) => ({ ...draw, at: locate(Number(draw.at)) })) };
}

/** Holds the first packets back, and starts the thread only once it is clear that there will be enough of them. */
class ThreadedClock {
  private readonly setup: Setup;
  private readonly packer: Packer;
  /** Times the packets if no thread does. Making it first also refuses a cache that is too small, on this thread. */
  private readonly local: PacketTimer;
  private readonly held: PacketHeader[] = [];
  private packed = 0;
  private isLong = false;
  private thread: { port: Worker | MessagePort; answer: Promise<Answer> } | undefined = undefined;

  constructor(
    arch: Architecture,
    private readonly first: ResolvedBatch,
    countsFifos: boolean | undefined,
  ) {
    const { target, run, capacity: batchSize } = first.primitives;
    this.packer = new Packer(first, copyBytes);
    const ring = new Uint8Array(new SharedArrayBuffer(SLOTS * this.packer.packetBytes));
    this.setup = {
      arch,
      target,
      run,
      batchSize,
      countsFifos,
      ring,
      progress: new Int32Array(new SharedArrayBuffer(4)),
    };
    this.local = new PacketTimer(this.setup, copyBytes);
  }

  /** Takes the batch's present contents. */
  add(): void {
    // A target that the cache cannot hold is refused here, where the refusal is still an `InputError`.
    const { primitives } = this.first;
    if (primitives.surface.samples > 1 && !this.setup.arch.memory.ideal)
      checkTileFits(this.setup.arch, primitives.surface);
    if (this.thread && !this.awaitSlot()) return;
    this.held.push(this.packer.pack(slotOf(this.setup.ring, this.packed++)));
    this.expect(1);
    if (this.isLong && this.packed % GROUP === 0) this.release();
  }

  /** Starts the thread if the run, at `times` its length so far, will be long. */
  expect(times: number): void {
    if (this.isLong || this.packed * times < WORTH_A_THREAD) return;
    this.isLong = true;
    this.thread = this.start();
    this.release();
  }

  async timing(): Promise<Timing> {
    this.release();
    if (!this.thread) return this.local.timing();
    this.thread.port.postMessage(null);
    const answer = await this.thread.answer;
    if ('error' in answer) throw answer.error;
    return answer.timing;
  }

  async stop(): Promise<void> {
    const port = this.thread?.port;
    if (port && 'terminate' in port) await port.terminate();
    else port?.close();
  }

  private start(): ThreadedClock['thread'] {
    const port = takeClockThread();
    if (!port) return undefined;
    port.postMessage(this.setup);
    const answer = new Promise<Answer>((resolve) => {
      port.once('message', resolve).once('error', (error: unknown) => resolve({ error }));
    });
    return { port, answer };
  }

  private release(): void {
    const headers = this.held.splice(0);
    const first = this.packed - headers.length;
    if (this.thread) this.thread.port.postMessage(headers);
    else headers.forEach((header, index) => this.local.add(header, slotOf(this.setup.ring, first + index)));
  }

  /** Blocks while the ring is full. Returns false if the thread has failed. */
  private awaitSlot(): boolean {
    const { progress } = this.setup;
    const full = (this.packed + SLOTS) % (2 * SLOTS);
    // A wake-up may be the late notice of an earlier packet, so only the number itself counts.
    // Seconds are counted one by one, so that time spent suspended is not held against the thread.
    for (let waits = 0; Atomics.load(progress, 0) === full; waits++) {
      if (waits === PATIENCE_SECONDS) throw new Error("the clock's thread has stopped");
      Atomics.wait(progress, 0, full, 1000);
    }
    return Atomics.load(progress, 0) !== FAILED;
  }
}
