/** Random architectures and scenes for the twins. Everything is small, so that every queue fills and every line is evicted. */
import fc from 'fast-check';
import { architecture } from '../../model/arch/build.js';
import { scriptWorkload } from '../../workloads/open.js';
import { useProgram } from './drawing.js';

export const between = (min: number, max: number) => fc.integer({ min, max });

/** Usually within the first range, where off-by-one faults show, and sometimes up to `rarely`. */
export const mostly = (min: number, max: number, rarely: number) =>
  fc.oneof({ weight: 4, arbitrary: between(min, max) }, { weight: 1, arbitrary: between(min, rarely) });

const plain = { noNullPrototype: true };
const stage = { latency: mostly(1, 4, 20), interval: mostly(1, 1, 3) };
const producer = { ...stage, fifoDepth: mostly(1, 2, 12) };
/** Each divides the screen tile. */
const side = fc.constantFrom(1, 2, 3, 4, 6);
const group = (keys) => fc.record(keys, plain);

const seldom = fc.constantFrom(false, false, false, true);
const extras = group({
  'vertex.width': mostly(1, 2, 5),
  'vertex.fetch': fc.boolean(),
  'vertex.fetchBytes': fc.constantFrom(8, 64),
  'vertex.cacheEntries': between(0, 4),
  'binning.tileSize': fc.constantFrom(0, 0, 5, 12),
  'binning.bufferBytes': fc.constantFrom(100, 4000),
  'binning.interval': mostly(1, 1, 3),
  'fragmentGen.slopeCycles': between(0, 2),
  'fragmentGen.scanlineCycles': between(0, 1),
  'fragmentGen.spanReadCycles': between(0, 2),
  'fragmentGen.spanReadPixels': between(0, 5),
  'depth.early': fc.constantFrom('off', 'early', 'hierarchical'),
  'depth.tileSize': between(1, 4),
  'depth.latency': stage.latency,
  'depth.fifoDepth': producer.fifoDepth,
  'cache.compression': fc.boolean(),
  'cache.bypass': seldom,
  'memory.shared': fc.boolean(),
  'memory.blockingReads': seldom,
  'memory.turnaroundCycles': fc.constantFrom(0, 0.5, 2),
  'memory.banks': between(0, 3),
  'memory.rowBytes': fc.constantFrom(64, 512),
  'memory.rowMissCycles': between(0, 6),
});

/** A wide front end needs latencies of 2. */
function longEnough(settings, { 'vertex.width': width = 1 }) {
  const groups = width > 1 ? ['vertex', 'clampRound', 'shader'] : [];
  return Object.fromEntries(groups.map((name) => [`${name}.latency`, Math.max(2, settings[name].latency)]));
}

/** `fixed` settings win over the random ones. A cache always has room for a line of `samples` samples. Unless it `isPlain`, every other one has modern units. */
export function anyArchitecture(fixed = {}, samples = 1, isPlain = false) {
  return group({
    rasterUnits: mostly(1, 3, 8),
    screenTileSize: fc.constantFrom(12, 24),
    vertex: group(producer),
    clampRound: group(producer),
    fragmentGen: group({
      ...producer,
      stampWidth: side,
      stampHeight: side,
      setupCycles: between(0, 3),
      traversal: fc.constantFrom('exact', 'boundingBox'),
    }),
    coverage: group({ ...producer, lanes: fc.constantFrom(2, 4, 36), smoothCycles: between(0, 1) }),
    resolve: group({
      ...stage,
      lanes: fc.constantFrom(2, 4, 36),
      blendCycles: between(0, 1),
      hazards: fc.constantFrom(true, true, false),
    }),
    shader: group({
      vertexLanes: between(1, 40),
      fragmentLanes: between(8, 200),
      latency: stage.latency,
      fifoDepth: producer.fifoDepth,
    }),
    cache: group({
      sets: mostly(1, 6, 64),
      ways: between(1, 4),
      tileWidth: side,
      tileHeight: side,
      latency: mostly(1, 2, 6),
      fifoDepth: mostly(1, 4, 40),
      fastClear: fc.boolean(),
      fastClearTilesPerCycle: fc.constantFrom(5, 64),
    }),
    memory: group({
      ideal: fc.constantFrom(false, false, false, true),
      latency: mostly(1, 8, 60),
      bytesPerCycle: fc.constantFrom(48, 62.5, 256, 4096),
      maxOutstanding: mostly(1, 3, 32),
    }),
    extras: isPlain ? fc.constant({}) : fc.oneof(fc.constant({}), extras),
    stateChange: group({ mode: fc.constantFrom('pipelined', 'drain'), drainCycles: between(1, 5) }),
  }).map(({ cache: { sets, ...cache }, extras, ...settings }) => {
    const enoughSets = Math.max(sets, Math.ceil(samples / cache.ways));
    const sizeBytes = enoughSets * cache.ways * cache.tileWidth * cache.tileHeight * 4;
    return architecture('default', {
      ...settings,
      cache: { ...cache, sizeBytes },
      ...extras,
      ...longEnough(settings, extras),
      ...fixed,
    });
  });
}

const insertedUnit = group({
  after: fc.constantFrom('vertex', 'clampRound', 'fragmentGen', 'coverage'),
  latency: mostly(1, 4, 20),
  fifoDepth: mostly(1, 2, 12),
  cost: fc.constantFrom(1, 2, 5, (batch) => 1 + (batch.primitives ?? batch).frame),
});

/** Up to two units of a user's, with names that are no identifiers. */
export const anyUnits = fc
  .array(insertedUnit, { maxLength: 2 })
  .map((units) => units.map((unit, index) => ({ ...unit, name: `my "unit" ${index}` })));

/** Not a multiple of any tile's side, so that the last column and row of tiles are partial. */
const SCENE_SIZE = { width: 41, height: 29 };

const vertex = fc
  .tuple(between(-8, 2 * SCENE_SIZE.width + 8), between(-8, 2 * SCENE_SIZE.height + 8), between(-2, 2))
  .map(([x, y, z]) => `glVertex3f(${x / 2}, ${y / 2}, ${z / 4});`);

const draw = fc
  .tuple(
    fc.constantFrom('GL_POINTS', 'GL_LINES', 'GL_LINE_LOOP', 'GL_TRIANGLE_STRIP'),
    fc.array(vertex, { maxLength: 5 }),
    between(1, 2),
  )
  .map(([mode, vertices, times]) => `glBegin(${mode}); ${vertices.join(' ').repeat(times)} glEnd();`);

const SWITCHES = ['BLEND', 'DEPTH_TEST', 'STENCIL_TEST', 'SCISSOR_TEST', 'POINT_SMOOTH', 'LINE_SMOOTH'];
const stateCall = fc.oneof(
  fc.constantFrom(...SWITCHES).map((name) => `glEnable(GL_${name});`),
  fc.constantFrom(...SWITCHES.slice(0, 2)).map((name) => `glEnable(GL_${name});`),
  fc.constantFrom(...SWITCHES).map((name) => `glDisable(GL_${name});`),
  between(1, 9).map((size) => `glPointSize(${size}); glLineWidth(${Math.ceil(size / 3)});`),
  fc
    .tuple(between(0, 13), between(0, 13), between(0, 45), between(0, 30))
    .map((box) => `glScissor(${box}); glEnable(GL_SCISSOR_TEST);`),
  fc.constantFrom(
    ...['1, 1, 1, 1', '1, 0, 1, 1', '0, 0, 0, 0'].map((mask) => `glColorMask(${mask});`),
    ...[0, 1].map((mask) => `glDepthMask(${mask});`),
    ...[0, 15, 255].map((mask) => `glStencilMask(${mask});`),
  ),
);

const clear = fc
  .subarray(['GL_COLOR_BUFFER_BIT', 'GL_DEPTH_BUFFER_BIT', 'GL_STENCIL_BUFFER_BIT'], { minLength: 1 })
  .map((bits) => `glClear(${bits.join(' | ')});`);

const SETUP = `glViewport(0, 0, ${SCENE_SIZE.width}, ${SCENE_SIZE.height});
glMatrixMode(GL_PROJECTION); glOrtho(0, ${SCENE_SIZE.width}, 0, ${SCENE_SIZE.height}, -1, 1);
glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA); glStencilOp(GL_KEEP, GL_KEEP, GL_INCR);`;

/** The lines of a script that draws, clears, changes state and swaps in any order. */
export const anyScene = fc.array(
  fc.oneof(
    { weight: 8, arbitrary: draw },
    { weight: 7, arbitrary: stateCall },
    { weight: 3, arbitrary: clear },
    { weight: 1, arbitrary: fc.constant('glutSwapBuffers();') },
  ),
  { maxLength: 30, size: 'max' },
);

const SHADERS = useProgram({
  vertex: 'void main() { gl_Position = ftransform(); gl_FrontColor = gl_Color * gl_Vertex; }',
  fragment: 'void main() { if (gl_FragCoord.x > 30.) discard; gl_FragColor = sqrt(gl_Color); }',
});

export function sceneWorkload(lines: string[], hasShaders = false) {
  return scriptWorkload([SETUP, hasShaders ? SHADERS : '', ...lines, 'glutSwapBuffers();'].join('\n'));
}
