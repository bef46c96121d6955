/** The entry point of the threads that simulate for `sweep` and `advise`. It is bundled as dist/bin/worker.cjs. */
import { evaluate as evaluateHere, type RunSpec } from '../../explore/evaluate.js';
import type { Reply, Request } from '../../explore/pool.js';
import { InputError } from '../../model/errors.js';
import type { Surface } from '../../model/surface.js';
import { survey } from '../../traces/survey.js';
import { openWorkloadFile } from '../workloadFile.js';
import { modelDigest, workloadDigest } from './digests.js';

const ownModel = modelDigest();
const surfaces = new Map<string, Surface>();

function checkUnchanged({ workload, digest }: RunSpec): void {
  if (workload.startsWith('gen:') || workloadDigest(workload) === digest) return;
  throw new InputError(`${workload}: it changed while it was in use. Run the command again.`);
}

export async function evaluate({ task, model, limitBytes }: Request): Promise<Reply> {
  const { run } = task;
  try {
    if (model !== ownModel) throw new InputError('rastersim was rebuilt while it ran. Run the command again.');
    checkUnchanged(run);
    const workload = await openWorkloadFile(run.workload);
    const identity = JSON.stringify(run);
    const surface = surfaces.get(identity) ?? (await survey(workload, run.framebuffer)).surface;
    surfaces.set(identity, surface);
    const outcomes = await evaluateHere(workload, surface, task, limitBytes);
    checkUnchanged(run);
    return { outcomes };
  } catch (error) {
    if (error instanceof InputError) return { inputError: error.message };
    throw error;
  }
}
