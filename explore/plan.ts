import { createHash } from 'node:crypto';
import type { Architecture, KeyValue } from '../model/arch/architecture.js';
import { architecture } from '../model/arch/build.js';
import { isKey, KEYS } from '../model/arch/keys.js';
import { formatGeneratorSpec, parseGeneratorSpec } from '../workloads/generate/spec.js';
import { changed, difference, type Changes } from './changes.js';
import { hardwareOptions, runCommand } from './commandLine.js';
import type { RunSpec } from './evaluate.js';
import { KEY_LENGTH } from './saved/record.js';
import { Space } from './space.js';
import type { Study } from './study.js';
import { viewOf } from '../driver/view.js';

/** A study, with the versions of everything else that its results depend on. */
export interface PinnedStudy {
  readonly study: Study;
  /** The digest of the simulator's code. */
  readonly model: string;
  /** By workload: the digest of its content. */
  readonly digests: readonly string[];
}

/** A workload with one value of each workload option. */
export interface Case {
  /** As the study names it. */
  readonly workload: string;
  readonly options: Readonly<Record<string, KeyValue>>;
  readonly run: RunSpec;
  /** The start of the command that reproduces a row. */
  readonly command: string;
  /** The part of a row's key that does not depend on the hardware. */
  readonly identity: string;
}

interface CaseOptions {
  readonly samples?: number;
  readonly pointSize?: number;
  readonly lineWidth?: number;
  readonly smooth?: boolean;
}

function changesPicture({ axes }: Study): boolean {
  return axes.some(({ key }) => isKey(key) && KEYS[key].effect === 'picture');
}

function caseOf({ study, model, digests }: PinnedStudy, index: number, options: Case['options']): Case {
  const workload = study.workloads[index];
  const { samples = study.framebuffer.samples, pointSize, lineWidth, ...rest }: CaseOptions = options;
  const spec = parseGeneratorSpec(workload);
  const run: RunSpec = {
    workload: spec ? formatGeneratorSpec({ ...spec, options: { ...spec.options, ...rest } }) : workload,
    digest: digests[index],
    framebuffer: { width: study.framebuffer.width, height: study.framebuffer.height, samples },
    overrides: { pointSize, lineWidth, smooth: spec ? undefined : rest.smooth, only: study.only, ...viewOf(options) },
    coverageError: changesPicture(study),
  };
  const content = spec ? run.workload : run.digest;
  const identity = JSON.stringify([model, content, run.framebuffer, run.overrides, run.coverageError]);
  return { workload, options, run, command: runCommand(run), identity };
}

/** Says what each row of a study is. A design is known by its number in `designs`. */
export class Plan {
  readonly study: Study;
  readonly designs: Space;
  readonly cases: readonly Case[];
  /** Whether quality varies, which makes coverage error a third objective. */
  readonly measuresQuality: boolean;
  private readonly fixedChanges: Changes;

  constructor(readonly pinned: PinnedStudy) {
    const study = (this.study = pinned.study);
    this.designs = new Space(study.axes.filter(({ key }) => isKey(key)));
    const options = new Space(study.axes.filter(({ key }) => !isKey(key)));
    this.cases = Array.from({ length: options.size }, (_, index) => options.valuesOf(index)).flatMap((values) =>
      study.workloads.map((_, workload) => caseOf(pinned, workload, values)),
    );
    this.measuresQuality = changesPicture(study);
    this.fixedChanges = difference(architecture(study.preset), study.arch);
  }

  /** How many designs the study tries. A search may stop short of it. */
  get designCount(): number {
    const { strategy } = this.study;
    return strategy.kind === 'grid' ? this.designs.size : Math.min(strategy.count, this.designs.size);
  }

  archOf(design: number): Architecture {
    return changed(this.study.arch, this.designs.valuesOf(design));
  }

  /** What a row is saved under: the model, the workload's content, the framebuffer and the resolved architecture. */
  keyOf(arch: Architecture, { identity }: Case): string {
    return createHash('sha256').update(identity).update(JSON.stringify(arch)).digest('hex').slice(0, KEY_LENGTH);
  }

  /** What follows a case's `command` to reproduce its row for a design. */
  optionsOf(design: number): string {
    return hardwareOptions(this.study.preset, { ...this.fixedChanges, ...this.designs.valuesOf(design) });
  }
}
