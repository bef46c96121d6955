/** Writes a sweep's results from its shards. It simulates nothing and reads no workload, so it also reads older sweeps. */
import { copyFileSync, existsSync, readdirSync, renameSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { Plan, type PinnedStudy } from './plan.js';
import { Unfinished } from './results.js';
import { onDisk } from './saved/diskError.js';
import { inputDifference, studyDifference, SweepFolder } from './saved/folder.js';
import { LOG_SUFFIX, ResultStore } from './saved/store.js';
import { InputError } from '../model/errors.js';
import type { Listener } from '../host/listener.js';
import { writeResults, type SweepResults } from './writeResults.js';

export interface MergeOptions extends Listener {
  /** The first of the folders if not given. */
  readonly out?: string;
  readonly replace?: boolean;
}

function commonStudy([first, ...others]: readonly SweepFolder[]): PinnedStudy {
  const pinned = first.require();
  for (const folder of others) {
    const other = folder.require();
    const changedInput = inputDifference(pinned, other);
    const difference =
      studyDifference(pinned.study, other.study) ?? (changedInput && `another version of ${changedInput}`);
    if (difference) {
      throw new InputError(
        `${folder.path}: it is not a shard of the sweep in ${first.path}; it has ${difference}. ` +
          'Run every shard with the same command, files and rastersim.',
      );
    }
  }
  return pinned;
}

/** A log has a random name and only grows, so a longer copy holds all that a shorter one does. */
function copyLogs(from: SweepFolder, to: SweepFolder): void {
  for (const name of readdirSync(from.saved).filter((each) => each.endsWith(LOG_SUFFIX))) {
    const [source, target] = [join(from.saved, name), join(to.saved, name)];
    if (existsSync(target) && statSync(target).size >= statSync(source).size) continue;
    copyFileSync(source, `${target}.tmp`);
    renameSync(`${target}.tmp`, target);
  }
}

export async function merge(paths: readonly string[], options: MergeOptions = {}): Promise<SweepResults> {
  const folders = paths.map((path) => new SweepFolder(path));
  const pinned = commonStudy(folders);
  const out = new SweepFolder(options.out ?? paths[0]);
  const earlier = out.claim(pinned, options.replace === true);
  const changedInput = earlier && inputDifference(pinned, earlier);
  if (changedInput)
    options.onWarning?.(`${changedInput} differs from the one behind the results in ${out.path}; they are replaced.`);
  for (const folder of folders) onDisk(out.path, () => copyLogs(folder, out));

  const store = new ResultStore(out.saved);
  try {
    return await writeResults(new Plan(pinned), store, out);
  } catch (error) {
    if (!(error instanceof Unfinished)) throw error;
    throw new InputError(
      `${out.path}: ${error.message}. Merge the missing shards too, or finish here with \`rastersim sweep --resume --out\`.`,
    );
  } finally {
    store.close();
  }
}
