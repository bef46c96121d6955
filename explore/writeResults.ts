/** Writes a finished sweep's files. */
import { join } from 'node:path';
import { Overview } from './overview.js';
import type { Study } from './study.js';
import type { Case, Plan } from './plan.js';
import { readResults, type DesignResult } from './results.js';
import { RESULT_FILES, type SweepFolder } from './saved/folder.js';
import type { ResultStore } from './saved/store.js';
import { Tables } from './tables.js';
import { InputError } from '../model/errors.js';
import { OutputFiles } from '../host/outputFiles.js';
import { sweepPage } from './sweepPage.js';

export class NothingValid extends InputError {}

/** A bounded digest of a finished sweep. Its files have every row. */
export interface SweepResults {
  readonly study: Study;
  readonly files: Readonly<Record<keyof typeof RESULT_FILES, string>>;
  /** Each design has an outcome for each of these. */
  readonly cases: readonly Pick<Case, 'workload' | 'options' | 'command'>[];
  /** The designs on the Pareto front, and the others. Of each there are at most 4,000, drawn at random. */
  readonly front: readonly DesignResult[];
  readonly others: readonly DesignResult[];
  readonly frontCount: number;
  readonly designCount: number;
  /** Whether only some of the space was tried. */
  readonly isSample: boolean;
  /** Whether coverage error is a third objective. */
  readonly measuresQuality: boolean;
  readonly rows: number;
  readonly skippedRows: number;
  /** The first few of those, each as its values and its problem. */
  readonly skips: readonly string[];
  readonly caveats: readonly string[];
  /** Whether so much was not modelled that there is no verdict. */
  readonly lacksGrounds: boolean;
}

export async function writeResults(plan: Plan, store: ResultStore, folder: SweepFolder): Promise<SweepResults> {
  const pathOf = (file: keyof typeof RESULT_FILES): string => join(folder.path, RESULT_FILES[file]);
  const overview = new Overview(plan);
  await OutputFiles.collect(plan.study.workloads, async (files) => {
    const writer = (name: keyof typeof RESULT_FILES): ((text: string) => void) => {
      const file = files.create(pathOf(name));
      return (text) => file.write(text);
    };
    const tables = new Tables(plan, { table: writer('table'), skipped: writer('skipped'), json: writer('json') });
    for await (const design of readResults(plan, store)) {
      tables.add(design);
      overview.add(design);
    }
    if (overview.rows === 0) throw new NothingValid(`no design is valid. The first: ${overview.skips[0]}`);
    tables.end();
    files.write(pathOf('page'), sweepPage(plan, overview));
  });

  const { rows, skippedRows, skips, front, others, lacksGrounds } = overview;
  return {
    study: plan.study,
    files: { table: pathOf('table'), skipped: pathOf('skipped'), json: pathOf('json'), page: pathOf('page') },
    cases: plan.cases.map(({ workload, options, command }) => ({ workload, options, command })),
    front: front.items(),
    others: others.items(),
    frontCount: front.seen,
    designCount: front.seen + others.seen,
    isSample: plan.designCount < plan.designs.size,
    measuresQuality: plan.measuresQuality,
    caveats: overview.caveats(),
    ...{ rows, skippedRows, skips, lacksGrounds },
  };
}
