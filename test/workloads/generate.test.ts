import { expect } from 'chai';
import { openWorkloadFile } from '../../host/workloadFile.js';
import type { Call } from '../../driver/call.js';
import { GL } from '../../model/enums/gl.js';
import {
  generatedScript,
  generateWorkload,
  GENERATOR_KINDS,
  type GeneratorOptions,
  parseGeneratorSpec,
} from '../../workloads/generate/index.js';
import { scriptWorkload } from '../../workloads/open.js';
import { survey } from '../../driver/survey.js';
import { readAll, refusal } from '../support/reading.js';

async function callsOf(kind: string, options: GeneratorOptions): Promise<Call[]> {
  return (await readAll(generateWorkload(kind, options))).calls;
}

/** Assembles points and segments as GL does. Each is a list of its vertices. */
function primitivesOf(calls: Call[]): number[][][] {
  const primitives: number[][][] = [];
  let [mode, run]: [unknown, number[][]] = [undefined, []];
  for (const { name, args } of calls) {
    if (name === 'glBegin') [mode, run] = [args[0], []];
    if (name !== 'glVertex3f') continue;
    run.push(args as number[]);
    if (mode === GL.POINTS) primitives.push(run.slice(-1));
    else if (mode === GL.LINES ? run.length % 2 === 0 : run.length > 1) primitives.push(run.slice(-2));
  }
  return primitives;
}

describe('a generated workload', () => {
  for (const kind of Object.keys(GENERATOR_KINDS)) {
    it(`of ${kind} has count primitives in each frame, which the seed and the frame move`, async () => {
      const primitives = primitivesOf(await callsOf(kind, { count: 131, frames: 2 }));
      expect(primitives).to.have.length(262);
      expect(primitives.slice(131)).not.to.deep.equal(primitives.slice(0, 131));
      expect(primitivesOf(await callsOf(kind, { count: 131 }))).to.deep.equal(primitives.slice(0, 131));
      expect(primitivesOf(await callsOf(kind, { count: 131, seed: 2 }))).not.to.deep.equal(primitives.slice(0, 131));
    });

    it(`of ${kind} reads back from its script as exactly the same calls`, async () => {
      const workload = generateWorkload(kind, { count: 300, frames: 2, smooth: true, depth: true, size: 1 / 3 });
      let script = '';
      for await (const piece of generatedScript(workload)) script += piece;
      expect(await readAll(scriptWorkload(script))).to.deep.equal(await readAll(workload));
    });
  }

  it('has segments of the given length and angle, inside the framebuffer', async () => {
    for (const kind of ['short-lines', 'lines', 'long-lines', 'strips']) {
      const calls = await callsOf(kind, { count: 200, length: 20, angle: 30, width: 90, height: 50 });
      for (const [[x0, y0], [x1, y1]] of primitivesOf(calls)) {
        expect(Math.hypot(x1 - x0, y1 - y0)).to.be.closeTo(20, 1e-3);
        expect((y1 - y0) / (x1 - x0)).to.be.closeTo(Math.tan(Math.PI / 6), 1e-3);
        expect([x0, x1].every((x) => x >= 0 && x <= 90) && [y0, y1].every((y) => y >= 0 && y <= 50), kind).to.equal(
          true,
        );
      }
    }
  });

  it('enables what its switches say', async () => {
    const enabled = async (kind: string, options: GeneratorOptions) =>
      (await callsOf(kind, { count: 1, ...options }))
        .filter(({ name }) => name === 'glEnable')
        .map(({ args }) => args[0]);
    expect(await enabled('points', {})).to.deep.equal([]);
    expect(await enabled('points', { smooth: true })).to.deep.equal([GL.POINT_SMOOTH, GL.BLEND]);
    expect(await enabled('mesh', { smooth: true, blend: false })).to.deep.equal([GL.LINE_SMOOTH, GL.DEPTH_TEST]);
  });

  it('can set the size before every primitive, and still draw the same', async () => {
    const calls = await callsOf('lines', { count: 50, stateChanges: true });
    const beforeBegins = calls.filter((_, index) => calls[index + 1]?.name === 'glBegin');
    expect(beforeBegins.map((call) => call.name)).to.deep.equal(new Array(50).fill('glLineWidth'));
    expect(primitivesOf(calls)).to.deep.equal(primitivesOf(await callsOf('lines', { count: 50 })));
  });

  it('is surveyed and started without being made whole', async () => {
    const workload = await openWorkloadFile('gen:points,count=1e9,frames=3,width=32,height=16');
    expect(await survey(workload)).to.deep.include({
      surface: { width: 32, height: 16, samples: 1 },
      frames: 3,
      cropped: false,
      warnings: [],
    });
    for await (const calls of workload.calls(() => {})) return expect(calls.length).to.be.below(1000);
  });
});

describe('a generator spec', () => {
  it('gives a kind and typed options', () => {
    expect(parseGeneratorSpec('gen:lines,size=1,smooth,state-changes=off, size=2.5')).to.deep.equal({
      kind: 'lines',
      options: { size: 2.5, smooth: true, stateChanges: false },
    });
    expect(parseGeneratorSpec('general.gl')).to.equal(undefined);
  });

  const faults: [string, string][] = [
    ['gen:ponts', 'Did you mean points?'],
    ['gen:points,cuont=3', 'Did you mean count?'],
    ['gen:points,length=3', 'the kind points has no option "length"'],
    ['gen:points,count=1.5', 'count must be a whole number from 0'],
    ['gen:points,count=', 'count must be a whole number from 0'],
    ['gen:points,size=0', 'size must be a number from 0.01'],
    ['gen:points,size=2,5', 'write numbers as 2.5'],
    ['gen:points,size=64x64', 'width and height'],
    ['gen:points,smooth=maybe', 'must be true or false'],
    ['gen:points,width=16384,height=16384', 'over the limit'],
  ];
  for (const [spec, cause] of faults) {
    it(`refuses ${spec}`, async () => {
      expect(await refusal(openWorkloadFile(spec)))
        .to.contain(`${spec}: `)
        .and.contain(cause);
    });
  }
});
