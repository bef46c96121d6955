import { Observable } from 'rxjs';
import type { Command } from '../model/commands.js';
import { Driver } from './driver.js';
import type { GlLog } from './log.js';
import type { Capabilities } from '../model/limits.js';
import type { Surface } from '../model/surface.js';
import type { Setting } from './setting.js';
import { survey } from './survey.js';
import type { Workload } from './workload.js';

/** The longest that a replay goes on, where it has a choice, before timers and signals get a turn. */
const SLICE_MS = 50;

/** What a replay found besides its commands. */
export interface Replayed {
  readonly log: GlLog;
  readonly warnings: readonly string[];
}

/** Where a replay's commands go. It stops early once `closed` is true. */
export interface CommandSink {
  next(command: Command): void;
  readonly closed: boolean;
  /** Whether it is done with a draw's vertices when `next` returns. */
  readonly recycles?: boolean;
}

function nextTurn(): Promise<void> {
  return new Promise((resolve) => (globalThis.setImmediate ?? setTimeout)(resolve));
}

/** Runs a workload's calls through GL. */
export async function replay(
  workload: Workload,
  capabilities: Capabilities,
  { surface, windows, run }: Setting,
  sink: CommandSink,
): Promise<Replayed> {
  const warnings: string[] = [];
  let callsUntilCheck = 0;
  const emit = (command: Command): void => {
    if (command.kind === 'frameEnd') callsUntilCheck = 0;
    sink.next(command);
  };
  const driver = new Driver({
    capabilities,
    surface,
    windows,
    run,
    locate: workload.locate,
    emit,
    recycles: sink.recycles,
  });
  let sliceEnd = Date.now() + SLICE_MS;
  for await (const calls of workload.calls((message) => warnings.push(message), undefined, surface)) {
    for (const call of calls) {
      driver.execute(call);
      if (callsUntilCheck-- > 0) continue;
      callsUntilCheck = 64;
      if (Date.now() >= sliceEnd) {
        await nextTurn();
        sliceEnd = Date.now() + SLICE_MS;
      }
      if (sink.closed) return { log: driver.log, warnings };
    }
  }
  // In a capture that is cut off, that is the one thing to say.
  if (!warnings.some((warning) => warning.includes(' is cut off here;'))) warnings.push(...driver.unfinished());
  driver.finish();
  return { log: driver.log, warnings };
}

/**
 * A workload as the stream that feeds the vertex stage. Each subscription reads it afresh. The parts of the
 * framebuffer that are not given come from the workload.
 */
export function commands(
  workload: Workload,
  arch: Capabilities,
  framebuffer: Partial<Surface> = {},
): Observable<Command> {
  return new Observable((subscriber) => {
    survey(workload, framebuffer)
      .then((setting) => replay(workload, arch, setting, subscriber))
      .then(
        () => subscriber.complete(),
        (error: unknown) => subscriber.error(error),
      );
  });
}
