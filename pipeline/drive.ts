import { Subject, type OperatorFunction } from 'rxjs';
import { replay, type Replayed } from '../driver/replay.js';
import type { Workload } from '../driver/workload.js';
import type { Architecture } from '../model/arch/architecture.js';
import type { Command } from '../model/commands.js';
import type { Setting } from '../driver/setting.js';
import type { SimulateOptions } from './options.js';

/** Replays a workload into a pipeline, to the end of both. What either throws, or the signal's reason, is the rejection. */
export async function drive(
  workload: Workload,
  arch: Architecture,
  setting: Setting,
  pipeline: OperatorFunction<Command, unknown>,
  { signal, stages }: SimulateOptions,
): Promise<Replayed> {
  const commands$ = new Subject<Command>();
  let failure: { error: unknown } | undefined;
  const subscription = commands$.pipe(pipeline).subscribe({ error: (error: unknown) => (failure = { error }) });
  try {
    const replayed = await replay(workload, arch, setting, {
      next: (command) => commands$.next(command),
      // A user's stage may keep a draw.
      recycles: stages === undefined,
      get closed() {
        return subscription.closed || Boolean(signal?.aborted);
      },
    });
    signal?.throwIfAborted();
    if (subscription.closed && !failure) throw new RangeError('a stage completed before the workload ended');
    commands$.complete();
    if (failure) throw failure.error;
    return replayed;
  } finally {
    subscription.unsubscribe();
  }
}
