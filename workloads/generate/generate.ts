import type { Call } from '../../driver/call.js';
import { GL } from '../../model/enums/gl.js';
import { checkSurface } from '../../model/surface.js';
import { GROUP_CALLS, type Workload } from '../../driver/workload.js';
import { streamlines, stringArt, strokes, torus } from './lineScenes.js';
import {
  checkOptions,
  type GeneratorKind,
  generatorKind,
  type GeneratorOptions,
  type GeneratorSettings,
  settingsOf,
} from './options.js';
import { Pen, tidy } from './pen.js';
import { fountain, galaxy } from './pointScenes.js';
import { Random } from './random.js';
import { EYE_DISTANCE, type Scene } from './scene.js';
import { formatGeneratorSpec } from './spec.js';

const SCENES: Readonly<Record<GeneratorKind, Scene>> = {
  points: galaxy,
  particles: fountain,
  'short-lines': strokes,
  lines: strokes,
  'long-lines': stringArt,
  strips: streamlines,
  mesh: torus,
};

const BLENDED_ALPHA = 0.75;

/**
 * A synthetic workload, made as it is read. The same kind and options always give the same calls. Its name is its spec,
 * such as `gen:points,count=1000`.
 */
export function generateWorkload(kindName: GeneratorKind | (string & {}), options: GeneratorOptions = {}): Workload {
  const kind = generatorKind(kindName, 'generate');
  const given = checkOptions(kind, options, 'generate');
  const name = formatGeneratorSpec({ kind, options: given });
  const settings = settingsOf(kind, given);
  checkSurface({ width: settings.width, height: settings.height, samples: 1 }, name);
  return {
    name,
    locate: (line) => `${name}:${line}`,
    outline: () => callsOf(SCENES[kind], { ...settings, count: 0 }),
    calls: () => callsOf(SCENES[kind], settings),
  };
}

function* callsOf(scene: Scene, settings: GeneratorSettings): Iterable<Call[]> {
  const pen = new Pen(settings.blend ? BLENDED_ALPHA : 1);
  const setSize = scene.mode === GL.POINTS ? 'glPointSize' : 'glLineWidth';
  const beginsEachItem = settings.stateChanges || scene.mode === GL.LINE_STRIP;
  setCamera(pen, scene, settings);
  setState(pen, scene, settings);
  pen.call(setSize, settings.size);

  for (let frame = 0; frame < settings.frames; frame++) {
    const { items, draw } = scene.picture(settings, new Random(settings.seed), frame);
    pen.call('glClear', GL.COLOR_BUFFER_BIT | (settings.depth ? GL.DEPTH_BUFFER_BIT : 0));
    for (let index = 0; index < items; index++) {
      if (settings.stateChanges) pen.call(setSize, settings.size);
      if (beginsEachItem || index === 0) pen.call('glBegin', scene.mode);
      draw(pen, index);
      if (beginsEachItem || index === items - 1) pen.call('glEnd');
      if (pen.calls.length >= GROUP_CALLS) yield pen.take();
    }
    pen.call('glutSwapBuffers');
    yield pen.take();
  }
}

function setCamera(pen: Pen, scene: Scene, { width, height }: GeneratorSettings): void {
  pen.call('glViewport', 0, 0, width, height);
  pen.call('glMatrixMode', GL.PROJECTION);
  if (scene.camera === 'pixels') pen.call('glOrtho', 0, width, 0, height, -1, 1);
  else {
    // Half the near plane's shorter side, at distance 1: just enough for the unit sphere.
    const perPixel = 1 / Math.sqrt(EYE_DISTANCE ** 2 - 1) / Math.min(width, height);
    const [right, top] = [tidy(width * perPixel), tidy(height * perPixel)];
    pen.call('glFrustum', -right, right, -top, top, 1, 2 * EYE_DISTANCE);
  }
  pen.call('glMatrixMode', GL.MODELVIEW);
  if (scene.camera === 'perspective') pen.call('glTranslatef', 0, 0, -EYE_DISTANCE);
}

function setState(pen: Pen, scene: Scene, { smooth, blend, depth }: GeneratorSettings): void {
  pen.call('glClearColor', 0.02, 0.02, 0.06, 1);
  if (smooth) pen.call('glEnable', scene.mode === GL.POINTS ? GL.POINT_SMOOTH : GL.LINE_SMOOTH);
  if (blend) {
    pen.call('glEnable', GL.BLEND);
    pen.call('glBlendFunc', GL.SRC_ALPHA, GL.ONE_MINUS_SRC_ALPHA);
  }
  if (depth) pen.call('glEnable', GL.DEPTH_TEST);
  scene.prepare?.(pen);
}
