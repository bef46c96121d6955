import type { Command } from 'commander';
import { pipe, tap } from 'rxjs';
import { resolve } from '../../pipeline/stages/resolve.js';
import { replay } from '../../driver/replay.js';
import { FRAGMENT_CSV_HEADER, fragmentCsv } from '../../traces/fragmentCsv.js';
import { simulate, withoutMemory } from '../../pipeline/simulate.js';
import { survey } from '../../driver/survey.js';
import { loadArchitecture } from '../../host/loadArchitecture.js';
import { addRunOptions, framebufferOf, WORKLOAD_HELP, type RunFlags } from '../runOptions.js';
import { warningsOf } from '../summary.js';
import { print, warn } from '../terminal.js';
import { openWorkloadFile } from '../../host/workloadFile.js';
import { withOverrides, type Overrides } from '../../driver/overrides.js';
import { addDrawingOptions } from '../overrideOptions.js';

export function defineFragments(program: Command): void {
  const command = program
    .command('fragments')
    .description('print every fragment as CSV, before the per-fragment tests')
    .argument('<WORKLOAD>', WORKLOAD_HELP);
  addDrawingOptions(addRunOptions(command))
    .addHelpText(
      'after',
      `
Columns: ${FRAGMENT_CSV_HEADER}Frames and primitives count from 0, and y is up. Colours are 0 to 1 and include fog;
a includes smooth coverage and fade.

Example:
  rastersim fragments scene.gl --samples 4 | head`,
    )
    .action(fragments);
}

async function fragments(path: string, flags: RunFlags & Overrides): Promise<void> {
  const arch = withoutMemory(await loadArchitecture(flags, { onWarning: warn }));
  const workload = withOverrides(await openWorkloadFile(path), flags);
  const setting = await survey(workload, framebufferOf(flags));
  // A dry run first, so that a bad call late in the workload leaves no half-printed table.
  await replay(workload, arch, setting, { next: () => {}, closed: false });

  print(FRAGMENT_CSV_HEADER);
  const printing = pipe(
    resolve(arch),
    tap((batch) => print(fragmentCsv(batch.covered))),
  );
  const { report } = await simulate(workload, {
    arch,
    framebuffer: framebufferOf(flags),
    stages: { resolve: printing },
  });
  warningsOf(report).forEach(warn);
}
