import { pipe, tap } from 'rxjs';
import { architecture } from '../../model/arch/build.js';
import { Kind } from '../../model/raster/kind.js';
import { coverage } from '../../pipeline/stages/coverage.js';
import { finalColor } from '../../pipeline/stages/writers.js';
import { scriptWorkload } from '../../workloads/open.js';
import { simulate } from '../../pipeline/simulate.js';

/** Makes object coordinates equal window coordinates, and window depth (1 − z) / 2. */
export function pixelSpace(width, height = width) {
  return `glViewport(0, 0, ${width}, ${height});
    glMatrixMode(GL_PROJECTION); glOrtho(0, ${width}, 0, ${height}, -1, 1); glMatrixMode(GL_MODELVIEW);`;
}

/** A glBegin with the given vertices, each a list of two to four coordinates or a piece of script. */
export function shape(mode, ...vertices) {
  const body = vertices.map((vertex) =>
    Array.isArray(vertex) ? `glVertex${vertex.length}d(${vertex.join(', ')});` : vertex,
  );
  return `glBegin(GL_${mode}); ${body.join(' ')} glEnd();`;
}
export const points = (...vertices) => shape('POINTS', ...vertices);
export const lines = (...vertices) => shape('LINES', ...vertices);

/**
 * Runs a script in pixel space, unless `raw`. Gives the report, the fragments, and `pixel(x, y)` as [r, g, b, a] with y up.
 */
export async function draw(
  script,
  { size = 16, preset = 'default', set = {}, samples = 1, raw = false, stages = {}, ...rest } = {},
) {
  const arch = architecture(preset, set);
  const fragments = [];
  const color = new Float64Array(4);
  const collect = (batch) => {
    const { stamps } = batch;
    const { x, y, z } = stamps.fragments;
    for (let stamp = 0; stamp < stamps.count; stamp++) {
      for (let i = stamps.first[stamp]; i < stamps.first[stamp + 1]; i++) {
        if (batch.coverage[i] === 0) continue;
        finalColor(color, batch, stamp, i);
        const primitive = stamps.sized.primitives.id[stamps.primitive[stamp]];
        const [r, g, b, a] = color;
        const mask = stamps.sized.kind[stamps.primitive[stamp]] >= Kind.MultisamplePoint ? batch.sampleMask[i] : 0;
        fragments.push({ primitive, x: x[i], y: y[i], z: z[i], coverage: batch.coverage[i], mask, r, g, b, a });
      }
    }
  };
  const { report, image } = await simulate(scriptWorkload(raw ? script : pixelSpace(size) + script, 'test.gl'), {
    arch,
    framebuffer: { width: size, height: size, samples },
    stages: { coverage: pipe(coverage(arch), tap(collect)), ...stages },
    ...rest,
  });
  const { data } = image();
  const pixel = (x, y) => [...data.subarray(((size - 1 - y) * size + x) * 4).subarray(0, 4)];
  const at = (x, y) => fragments.find((fragment) => fragment.x === x && fragment.y === y);
  return { report, fragments, data, pixel, at, pixels: names(fragments) };
}

/** Pixels as sorted `x,y` words, for comparing sets. */
export function names(pixels) {
  return pixels.map(({ x, y }) => `${x},${y}`).sort();
}

/** The pixels of a box, both ends included, as `names` gives them. */
export function box(left, right, bottom, top) {
  const pixels = [];
  for (let x = left; x <= right; x++) for (let y = bottom; y <= top; y++) pixels.push({ x, y });
  return names(pixels);
}

export const sum = (values) => values.reduce((total, value) => total + value, 0);

/** Script that builds program 1 from the text of its `vertex`, `geometry` and `fragment` shaders, and uses it. */
export function useProgram(sources) {
  const shaders = Object.entries(sources).map(([stage, text], index) => {
    const name = index + 2;
    return `glCreateShader(GL_${stage.toUpperCase()}_SHADER);
      glShaderSource(${name}, 1, ${JSON.stringify(text)}, NULL); glCompileShader(${name}); glAttachShader(1, ${name});`;
  });
  return `glCreateProgram(); ${shaders.join('\n')} glLinkProgram(1); glUseProgram(1);`;
}
