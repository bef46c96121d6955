/** The two promises of docs/code.md, against what each release really gave. */
import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { readCsv, succeed, sweep, tableText } from '../explore/support.js';
import { BIN, ROOT, runJson, scratch } from '../support/cli.js';
import { runProgram } from './program.js';
import { PRESETS, resultsOf } from './runs.js';

/** Of a result, the fields that an earlier one had. Later releases may add fields, but no item to a list. */
function fieldsLike(now, then) {
  if (typeof now !== 'object' || typeof then !== 'object' || now === null || then === null) return now;
  if (Array.isArray(now)) return now.map((item, index) => fieldsLike(item, then[index]));
  return Object.fromEntries(Object.keys(then).map((key) => [key, fieldsLike(now[key], then[key])]));
}
const expectKept = (now, then, what?) => expect(fieldsLike(now, then), what).to.deep.equal(then);

for (const release of readdirSync(join(import.meta.dirname, 'fixtures'))) {
  describe(`what release ${release} gave`, () => {
    const cwd = join(import.meta.dirname, 'fixtures', release);
    const read = (name) => readFileSync(join(cwd, name), 'utf8');

    for (const preset of PRESETS) {
      it(`is what ${preset} gives now: reports, pictures, fragments and beats`, () => {
        const recorded = JSON.parse(read(`${preset}.results.json`));
        for (const [workload, results] of recorded)
          expectKept(resultsOf(BIN, cwd, workload, preset), results, workload);
        const [workload, { report }] = recorded[0];
        expectKept(runJson([workload, '--arch', `${preset}.yaml`], { cwd }), report, 'its file');
      });
    }

    it('is what a program that uses every export prints now', () => {
      expect(runProgram(ROOT, cwd)).to.equal(read('program.txt'));
    });

    it('is what its study file gives now, and what its saved sweep merges to', () => {
      const withoutCommand = (folder) => readCsv(folder).map((row) => ({ ...row, command: '' }));
      expectKept(withoutCommand(sweep(['--study', 'study.yaml'], { cwd }).out), withoutCommand(join(cwd, 'sweep')));
      const copy = scratch();
      cpSync(join(cwd, 'sweep/saved'), join(copy, 'saved'), { recursive: true });
      succeed(['merge', copy]);
      expect(tableText(copy)).to.equal(tableText(join(cwd, 'sweep')));
    });

    it('is in the advice now, which may suggest more', () => {
      const now = JSON.parse(succeed(['advise', 'everything.gl', '--arch', 'embedded', '--json'], { cwd }).stdout);
      const then = JSON.parse(read('advice.json'));
      expect(now).to.include.keys(Object.keys(then));
      expectKept(now.present, then.present);
      for (const single of then.singles)
        expectKept(
          now.singles.find(({ command }) => command === single.command),
          single,
        );
    });

    it('exports from its stored trace as from a new one', () => {
      const out = scratch();
      succeed(['run', 'everything.gl', '--arch', 'workstation', '--frames', '0-', '--out', out], { cwd });
      for (const format of ['vcd', 'kanata']) {
        const [stored, fresh] = ['workstation.rtrace', join(out, 'run.rtrace')].map(
          (trace) => succeed(['export', trace, '--format', format, '--output', '-'], { cwd }).stdout,
        );
        expect(stored.length).to.be.above(10_000);
        expect(stored === fresh, format).to.equal(true);
      }
    });
  });
}
