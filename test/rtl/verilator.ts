/** Builds the twin with Verilator, in a scratch folder, and runs it. */
import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { floorplan } from '../../pipeline/floorplan.js';
import { scratch } from '../support/cli.js';
import { encodeStimulus, settingsOf, type Feed, type Size, type Wiring } from './stimulus.js';

/** What a build needs on PATH. */
export const BUILD_TOOLS = ['verilator', 'make', 'g++'];

function execute(program: string, args: string[]): void {
  const { status, stdout, stderr, error } = spawnSync(program, args, { encoding: 'utf8' });
  if (status !== 0) throw new Error(`${program} failed: ${error?.message ?? stderr + stdout}`);
}

export class Twin {
  private readonly folder = scratch();
  private units: { name: string; beats: number }[] = [];

  /** `flags` go to Verilator, and `optimization` to the C++ compiler. */
  private constructor(
    private readonly size: Size,
    flags: string[],
    optimization: string,
  ) {
    const sources = join(import.meta.dirname, 'sv');
    // The package comes first, because the modules import it.
    const files = new Set(['twin_pkg.sv', ...readdirSync(sources)]);
    execute('verilator', [
      ...['--cc', '--exe', '--build', '-j', '2', '--top-module', 'twin', '--Mdir', this.folder, '-o', 'twin'],
      ...['-MAKEFLAGS', `OPT_FAST='${optimization}' OPT_GLOBAL=-O1 VM_PARALLEL_BUILDS=0`],
      ...[`-GUNITS=${size.units}`, `-GLINKS=${size.links}`, '-Wno-WIDTH', '-Wno-SPLITVAR', ...flags],
      ...[...files].map((file) => join(sources, file)),
      join(import.meta.dirname, 'harness.cpp'),
    ]);
  }

  /** With assertions, for any description that is no larger. */
  static general(size: Size): Twin {
    return new Twin(size, ['--assert'], '-O1');
  }

  /** As fast as Verilator can make it: just this hardware, with its description as constants, and no assertions. */
  static sizedFor(wiring: Wiring): Twin {
    const { units, links } = floorplan(wiring.described);
    const size = { units: units.length, links: links.length };
    const flags = [
      ...['-O3', '--inline-mult', '0', '--x-assign', 'fast', '--x-initial', 'fast', '--output-split', '0'],
      `-DFIXED_SETTINGS=${settingsOf(wiring, size)}`,
    ];
    return new Twin(size, flags, '-O3 -march=native -flto');
  }

  fits({ described }: Wiring): boolean {
    const { units, links } = floorplan(described);
    return units.length <= this.size.units && links.length <= this.size.links;
  }

  /** Writes the stimulus for the runs that follow. */
  load(wiring: Wiring, feeds: Feed[]): this {
    writeFileSync(join(this.folder, 'stimulus'), encodeStimulus(settingsOf(wiring, this.size), feeds));
    this.units = feeds.map(({ name, beats }) => ({ name, beats }));
    return this;
  }

  /** Clocks the twin to the end. Throws if an assertion fails or it deadlocks. `seconds` is for the clocking alone. */
  run() {
    const [program, stimulus, result] = ['twin', 'stimulus', 'result'].map((name) => join(this.folder, name));
    execute(program, [stimulus, result]);
    const words = new Uint32Array(new Uint8Array(readFileSync(result)).buffer);
    let at = 2;
    const issues = Object.fromEntries(this.units.map(({ name, beats }) => [name, words.subarray(at, (at += beats))]));
    return { cycles: words[0], seconds: words[1] / 1e6, issues };
  }
}
