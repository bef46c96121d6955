/** The entry point of the threads that simulate for `sweep` and `advise`. It is bundled as dist/bin/worker.cjs. */
import { evaluate as evaluateHere } from './evaluate.js';
import type { Reply, Request } from './pool.js';
import { InputError } from '../model/errors.js';
import type { Surface } from '../model/surface.js';
import { survey } from '../driver/survey.js';
import { openWorkloadFile } from '../host/workloadFile.js';
import { modelDigest, workloadDigest, workloadIn } from './digests.js';

const ownModel = modelDigest();
const surfaces = new Map<string, Surface>();

function checkUnchanged(workload: string, digest: string): void {
  if (workload.startsWith('gen:') || workloadDigest(workload) === digest) return;
  throw new InputError(`${workload}: it changed while it was in use. Run the command again.`);
}

export async function evaluate({ task, model, limitBytes, home }: Request): Promise<Reply> {
  const { run } = task;
  const path = workloadIn(home, run.workload);
  try {
    if (model !== ownModel) throw new InputError('rastersim was rebuilt while it ran. Run the command again.');
    checkUnchanged(path, run.digest);
    const workload = await openWorkloadFile(path);
    const identity = JSON.stringify(run);
    const surface = surfaces.get(identity) ?? (await survey(workload, run.framebuffer)).surface;
    surfaces.set(identity, surface);
    const outcomes = await evaluateHere(workload, surface, task, limitBytes);
    checkUnchanged(path, run.digest);
    return { outcomes };
  } catch (error) {
    if (error instanceof InputError) return { inputError: error.message };
    throw error;
  }
}
