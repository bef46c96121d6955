import { expect } from 'chai';
import fc from 'fast-check';
import { architecture } from '../../model/arch/build.js';
import { KEY_NAMES, KEYS } from '../../model/arch/keys.js';
import { resolve } from '../../pipeline/stages/resolve.js';
import { vertex } from '../../pipeline/stages/vertex.js';
import { scriptWorkload } from '../../workloads/open.js';
import { simulateEach } from '../../pipeline/simulate.js';
import { draw, pixelSpace, shape, sum, useProgram } from '../support/drawing.js';
import { coverage } from '../../pipeline/stages/coverage.js';
import { fragmentGen } from '../../pipeline/stages/fragmentGen.js';

const SIZE = 48;
const real = (min, max) =>
  fc.integer({ min: Math.round(min * 100), max: Math.round(max * 100) }).map((value) => value / 100);
const CAPABILITIES = [
  'BLEND',
  'DEPTH_TEST',
  'FOG',
  'POINT_SMOOTH',
  'LINE_SMOOTH',
  'LINE_STIPPLE',
  'SCISSOR_TEST',
  'MULTISAMPLE',
];
const corner = fc.tuple(real(0, 1), real(0, 1), real(-8, SIZE + 8), real(-8, SIZE + 8), real(-1.1, 1.1));
const statement = fc.oneof(
  {
    weight: 4,
    arbitrary: fc
      .tuple(
        fc.constantFrom('POINTS', 'LINES', 'LINE_STRIP', 'LINE_LOOP', 'TRIANGLE_STRIP', 'POLYGON'),
        fc.array(corner, { maxLength: 7 }),
      )
      .map(([mode, corners]) =>
        shape(mode, ...corners.flatMap(([r, a, ...position]) => [`glColor4f(${r}, 0.7, ${1 - r}, ${a});`, position])),
      ),
  },
  {
    weight: 3,
    arbitrary: fc
      .tuple(fc.constantFrom('Enable', 'Enable', 'Disable'), fc.constantFrom(...CAPABILITIES))
      .map(([verb, name]) => `gl${verb}(GL_${name});`),
  },
  real(0.5, 14).map((size) => `glPointSize(${size}); glLineWidth(${size / 2});`),
  fc.constantFrom(
    'glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);',
    'glXSwapBuffers(0, 0);',
    'glDepthMask(GL_FALSE);',
    'glColorMask(0, 0, 0, 0);',
    'glColorMask(1, 1, 1, 1);',
    'glDepthFunc(GL_GEQUAL);',
  ),
);
const SETUP = `glPolygonMode(GL_FRONT_AND_BACK, GL_LINE); glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA);
  glLineStipple(2, 0x3c5f); glScissor(5, 7, 30, 33); glFogfv(GL_FOG_COLOR, {0.3, 0.1, 0.9, 1});`;
const scene = fc.array(statement, { minLength: 10, maxLength: 30 }).map((statements) => SETUP + statements.join('\n'));
const samples = fc.constantFrom(1, 1, 1, 4);

/** Values for every key with one of the given effects, taken from the table so that no new key can be forgotten. */
function settingsWith(...effects) {
  const special = {
    screenTileSize: fc.constantFrom(8, 16),
    rasterUnits: fc.integer({ min: 1, max: 5 }),
    'cache.sizeBytes': fc.constantFrom(4096, 16384),
    'vertex.width': fc.constantFrom(1, 1, 3),
    ...Object.fromEntries(
      ['vertex', 'clampRound', 'shader'].map((group) => [`${group}.latency`, fc.integer({ min: 2, max: 12 })]),
    ),
    'binning.tileSize': fc.constantFrom(0, 0, 5, 16),
    'binning.bufferBytes': fc.constantFrom(64, 300, 2 ** 20),
    'memory.banks': fc.constantFrom(0, 1, 4),
    'memory.rowBytes': fc.constantFrom(64, 2048),
  };
  const arbitraryFor = (key, spec) => {
    if (spec.type === 'boolean') return fc.boolean();
    if (spec.type === 'choice') return fc.constantFrom(...spec.choices);
    if (/Width|Height|ways/.test(key)) return fc.constantFrom(1, 2, 4, 8);
    return special[key] ?? fc.integer({ min: Math.ceil(spec.min), max: Math.min(spec.max, 12) });
  };
  const keys = KEY_NAMES.filter((key) => effects.includes(KEYS[key].effect));
  return fc.record(Object.fromEntries(keys.map((key) => [key, arbitraryFor(key, KEYS[key])])));
}
const hardware = settingsWith('walk', 'timing');
const holds = (seed, ...args) => fc.assert(fc.asyncProperty(...args), { seed, numRuns: 60 });
const sameBytes = (a, b) => expect(Buffer.from(a).equals(b)).to.equal(true);

const stampSides = fc.constantFrom(1, 2, 2, 3, 4, 8);

/** The general loops are taken by batches of one beat, by a tap that reads the fragments, and for a history. */
async function expectLikeGeneral(script, options) {
  const arch = architecture('default', options.set);
  const flat = await draw(script, {
    size: SIZE,
    ...options,
    stages: { fragmentGen: fragmentGen(arch, { defers: true }), coverage: coverage(arch) },
  });
  const stages = { vertex: vertex(arch, { batchSize: 1 }), resolve: resolve(arch, { history: () => true }) };
  const general = await draw(script, { size: SIZE, ...options, stages });
  sameBytes(flat.data, general.data);
  expect(JSON.stringify(flat.report)).to.equal(JSON.stringify(general.report));
  return flat;
}

const SIZING_SHADER = `varying vec4 tint;
  void main() { gl_Position = ftransform(); tint = gl_Color; gl_PointSize = 1.0 + 4.0 * gl_Color.r; }`;
const POINT_SHADERS = [
  'gl_FragColor = tint;',
  '',
  'gl_FragColor = vec4(gl_FragCoord.zw, tint.ra); if (tint.r > 0.5) gl_FragColor.g = sin(tint.a);',
  'gl_FragColor = vec4(float(gl_PrimitiveID) / 40.0);',
  'if (tint.a < 0.1) discard; gl_FragColor = tint;',
  'gl_FragColor = vec4(gl_PointCoord, tint.ra);',
  'gl_FragColor = tint * gl_FragCoord.x / 48.0;',
  'gl_FragColor = tint; gl_FragDepth = tint.a;',
].map((body) => `#version 150 compatibility\nvarying vec4 tint; void main() { ${body} }`);
const cloud = fc.array(
  fc
    .tuple(
      fc.constantFrom('', 'glEnable(GL_POINT_SPRITE);', 'glEnable(GL_BLEND); glBlendFunc(GL_SRC_ALPHA, GL_ONE);'),
      fc.array(corner, { minLength: 12, maxLength: 40 }),
    )
    .map(
      ([state, corners]) =>
        state +
        shape('POINTS', [9, 9], ...corners.flatMap(([r, a, ...at]) => [`glColor4f(${r}, 0.7, 0.2, ${a});`, at])),
    ),
  { minLength: 1, maxLength: 3 },
);

describe('on random scenes and hardware', () => {
  it('no result depends on the batch size @slow', () =>
    holds(1, scene, hardware, samples, fc.integer({ min: 1, max: 9 }), async (script, set, samples, batchSize) => {
      const options = { size: SIZE, set, samples, coverageError: true };
      const usual = await draw(script, options);
      const small = await draw(script, {
        ...options,
        stages: { vertex: vertex(architecture('default', set), { batchSize }) },
      });
      expect(JSON.stringify(small.report)).to.equal(JSON.stringify(usual.report));
      expect(JSON.stringify(small.fragments)).to.equal(JSON.stringify(usual.fragments));
      sameBytes(small.data, usual.data);
    }));

  it('only the quality keys can change a pixel', () =>
    holds(2, scene, hardware, samples, async (script, set, samples) => {
      const [varied, scalar] = [
        await draw(script, { size: SIZE, set, samples }),
        await draw(script, { size: SIZE, preset: 'scalar', samples }),
      ];
      sameBytes(varied.data, scalar.data);
      expect(varied.report.fragments).to.equal(scalar.report.fragments);
    }));

  it('every cycle and every fragment is accounted for, in each breakdown', () =>
    holds(3, scene, hardware, samples, async (script, set, samples) => {
      const { report, fragments } = await draw(script, { size: SIZE, set, samples });
      for (const { busy, stalled, starved } of [...report.units, ...report.stages]) {
        expect(Math.min(busy, stalled, starved)).to.be.at.least(0);
        expect(busy + stalled + starved).to.equal(report.cycles);
      }
      for (const { histogram, peak, capacity } of report.fifos) {
        expect(sum(histogram)).to.equal(report.cycles);
        expect(peak).to.be.at.most(capacity);
      }
      for (const rows of [report.frames, report.kinds, report.draws]) {
        expect(sum(rows.map((row) => row.cycles))).to.equal(report.cycles);
        expect(sum(rows.map((row) => row.fragments))).to.equal(fragments.length);
      }
      expect(report.cycles).to.be.at.least(report.memory.bytesMoved / report.arch.memory.bytesPerCycle);
    }));

  it('the flat loops give what the general ones do', () =>
    holds(4, scene, samples, stampSides, stampSides, async (script, samples, stampWidth, stampHeight) => {
      await expectLikeGeneral(script, { samples, set: { fragmentGen: { stampWidth, stampHeight } } });
    }));

  it('shaded points take the flat loops to the same result', () =>
    holds(
      6,
      cloud,
      fc.constantFrom(...POINT_SHADERS),
      samples,
      stampSides,
      async (draws, fragment, samples, stampWidth) => {
        const program = useProgram({ vertex: SIZING_SHADER, fragment });
        const script = `${program} glEnable(GL_VERTEX_PROGRAM_POINT_SIZE); glEnable(GL_DEPTH_TEST); ${draws.join('\n')}`;
        const { report } = await expectLikeGeneral(script, { samples, set: { fragmentGen: { stampWidth } } });
        expect(report.shading.shadedFragments).to.be.above(0);
      },
    ));

  it('re-timing one rasterization gives the report of a run of its own @slow', () =>
    holds(
      5,
      scene,
      settingsWith('walk'),
      fc.array(settingsWith('timing'), { minLength: 3, maxLength: 3 }),
      async (script, walk, timings) => {
        const sets = timings.map((timing) => ({ ...walk, ...timing }));
        // These two share a memory system with the first.
        sets.push({ ...sets[0], 'memory.latency': 77, 'cache.fifoDepth': 2 }, { ...sets[0], 'resolve.lanes': 1 });
        const workload = scriptWorkload(pixelSpace(SIZE) + script, 'test.gl');
        const shared = await simulateEach(
          workload,
          sets.map((set) => architecture('default', set)),
        );
        for (const [index, set] of sets.entries()) {
          expect(JSON.stringify(shared[index])).to.equal(
            JSON.stringify((await draw(script, { size: SIZE, set })).report),
          );
        }
      },
    ));
});
