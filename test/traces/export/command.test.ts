import { expect } from 'chai';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { openTraceFile } from '../../../host/traceFile.js';
import { exportTrace } from '../../../traces/export/index.js';
import { rastersim, runJson, scratch } from '../../support/cli.js';
import { cutShort, exported } from './recorded.js';

describe('rastersim export', () => {
  let cwd;
  const run = (...args) => rastersim(['export', ...args], { cwd });
  const read = (name) => readFileSync(join(cwd, name), 'utf8');
  const TRACE = 'results/run.rtrace';

  before(() => {
    cwd = scratch({ 'kept.vcd': 'earlier', 'empty.gl': 'glPointSize(2);' });
    runJson(['gen:points,count=300,frames=4,width=64,height=64', '--out', 'results', '--frames', '1-2'], { cwd });
  });

  for (const format of ['perfetto', 'vcd', 'kanata']) {
    it(`writes the frames asked for as ${format}, and says nothing`, async () => {
      const result = run(TRACE, '--format', format, '--output', format, '--frames', '2');
      expect(result).to.include({ status: 0, stdout: '', stderr: '' });
      const expected = await exported(await openTraceFile(join(cwd, TRACE)), format, { first: 2, last: 2 });
      expect(read(format) === expected).to.equal(true);
    });
  }

  it('exports all the detail that there is, and names the frames that have none', () => {
    const { status, stderr } = run(TRACE, '--format', 'perfetto', '--output', 'all.json');
    expect(status).to.equal(0);
    expect(stderr).to.include(`warning: ${TRACE}: the trace has only frames 1–2 in detail, and not frames 0, 3.`);
    const frames = JSON.parse(read('all.json')).traceEvents.filter(({ cat }) => cat === 'frame');
    expect(frames.map(({ name }) => name)).to.deep.equal(['frame 1', 'frame 2']);
  });

  it('says how much it has of a frame that is cut short, in a warning and in each format', async () => {
    const trace = await cutShort();
    const [held, all] = [(await trace.frame(0)).fragments.count, trace.report.fragments];
    const share = `first ${((100 * held) / all).toFixed(1)}% of frame 0 (${held.toLocaleString('en')} of ${all.toLocaleString('en')} fragments)`;
    for (const format of ['perfetto', 'vcd', 'kanata']) {
      const warnings = [];
      let text = '';
      for await (const chunk of exportTrace(trace, format, [0], (warning) => warnings.push(warning))) text += chunk;
      expect(warnings).to.deep.equal([`trace: frame 0 did not fit in the trace, so the export has only the ${share}.`]);
      expect(text.includes(share), format).to.equal(true);
    }
  });

  const vcd = ['--format', 'vcd', '--output', 'kept.vcd'];
  const REFUSALS = {
    'a frame without detail': [
      [TRACE, ...vcd, '--frames', '2-'],
      'not frame 3. To export others, repeat the run with --frames 2-3.',
    ],
    'a frame that the run does not have': [[TRACE, ...vcd, '--frames', '4'], 'has 4 frames, counted from 0'],
    'an unknown format': [[TRACE, '--format', 'fst', '--output', 'kept.vcd'], 'perfetto, vcd, kanata'],
    'a missing output': [[TRACE, '--format', 'vcd'], '--output'],
    'a file that is no trace': [['results/report.json', ...vcd], 'results/report.json: '],
    'to overwrite the trace': [[TRACE, '--format', 'vcd', '--output', TRACE], 'this is an input'],
  };
  for (const [what, [args, message]] of Object.entries(REFUSALS)) {
    it(`refuses ${what}, and leaves the files as they were`, () => {
      const before = readdirSync(cwd, { recursive: true });
      const { status, stderr } = run(...args);
      expect(stderr).to.include(message);
      expect([status, read('kept.vcd'), readdirSync(cwd, { recursive: true })]).to.deep.equal([2, 'earlier', before]);
    });
  }

  it('refuses the trace of a run that drew nothing', () => {
    runJson(['empty.gl', '--out', 'nothing'], { cwd });
    const { status, stderr } = run('nothing/run.rtrace', ...vcd);
    expect([status, stderr]).to.deep.equal([
      2,
      'error: nothing/run.rtrace: the run drew no frame, so there is nothing to export.\n',
    ]);
  });
});
