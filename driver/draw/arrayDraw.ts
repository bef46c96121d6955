/** Draws from the vertex arrays. A display list takes its copy of them now, and their errors when it is called. */
import { Attribute, ExtraSlot, type VertexRun } from '../../model/commands.js';
import { GL } from '../../model/enums/gl.js';
import { MAX_DRAW_VERTICES } from '../bounds.js';
import { MissingData } from '../call.js';
import type { GlProcess } from '../glProcess.js';
import { Slot } from '../state/vertexArrays.js';
import {
  ALL_EXTRAS,
  component,
  inRange,
  openSources,
  pack,
  type Elements,
  type Fault,
  type Source,
} from './arrayFetch.js';
import { tooManyVertices, type DrawBuilder } from './drawBuilder.js';
import { Lack } from './lacks.js';

/** Opens a draw, lets `fill` give it vertices, and ends it. */
function drawWith(gl: GlProcess, mode: number, fill: (draw: DrawBuilder) => void): void {
  const { draw } = gl.context;
  if (draw.open) return gl.raise(GL.INVALID_OPERATION);
  draw.begin(mode, gl.site);
  fill(draw);
  draw.end();
}

/** Data that a text dump leaves out matters only to a draw that would be drawn. */
function loseVertices(gl: GlProcess, fault: MissingData | Lack): void {
  const { draw } = gl.context;
  if (!(fault instanceof MissingData)) draw.lose(fault);
  else if (draw.open && draw.drawn) throw gl.missingData();
  else draw.lose(Lack.ArraysWithoutData);
}

/** Deals with an array draw that cannot go ahead. */
export function failDraw(gl: GlProcess, mode: number, fault: Fault): void {
  gl.defer(() => {
    if (typeof fault === 'number') gl.raise(fault);
    else drawWith(gl, mode, () => loseVertices(gl, fault));
  });
}

export function checkVertexCount(gl: GlProcess, count: number): void {
  if (count > MAX_DRAW_VERTICES) throw tooManyVertices(gl.site.at, gl.call.name);
}

/** The arrays of a draw, if they hold all that it reads. */
function sourcesOfDraw(gl: GlProcess, wanted: number, elements: Elements, instances: number): Source[] | Fault {
  const { arrays } = gl.context;
  const sources = openSources(arrays, wanted);
  if (!Array.isArray(sources)) return sources;
  if (!inRange(sources, elements, instances)) return Lack.ReadsOutOfRange;
  arrays.spent = gl.call.recorded;
  return sources;
}

/** Draws some elements in a valid mode. With no array of positions GL draws nothing, unless a shader makes them. */
export function drawElements(gl: GlProcess, mode: number, elements: Elements, instances: number): void {
  const { arrays, compiler, extras, program } = gl.context;
  const hasPositions = arrays.isEnabled(Slot.Vertex) || arrays.isEnabled(Slot.Generic);
  if (elements.count === 0 || !(hasPositions || program?.executable?.has('vertex')))
    return gl.defer(() => drawWith(gl, mode, () => {}));
  checkVertexCount(gl, elements.count * instances);
  const position = hasPositions ? undefined : extras.read(ExtraSlot.Generic);

  if (!compiler) {
    const { draw } = gl.context;
    if (draw.open) return gl.raise(GL.INVALID_OPERATION);
    draw.begin(mode, gl.site);
    const sources = sourcesOfDraw(gl, draw.extrasRead, elements, instances);
    if (typeof sources === 'number') {
      draw.open = false;
      return gl.raise(sources);
    }
    if (!Array.isArray(sources)) loseVertices(gl, sources);
    for (let instance = 0; Array.isArray(sources) && instance < instances; instance++) {
      if (instance > 0) draw.nextInstance();
      if (draw.drawn) pack({ sources, elements, instance, position }, draw.writer, (run) => draw.run(run));
      else draw.skip(elements.count);
    }
    return draw.end();
  }

  // Which extra arrays will be read is not known yet. A program may leave broken ones on that nothing reads.
  let sources = sourcesOfDraw(gl, ALL_EXTRAS, elements, instances);
  if (!Array.isArray(sources)) sources = sourcesOfDraw(gl, 0, elements, instances);
  if (!Array.isArray(sources)) return failDraw(gl, mode, sources);
  compiler.closeRun();
  compiler.grow(elements.count * instances);
  const runs = Array.from({ length: instances }, (): VertexRun[] => []);
  for (const [instance, own] of runs.entries())
    pack({ sources, elements, instance, position }, compiler.writer, (run) => own.push(run));
  gl.defer(drawRuns(mode, runs));
}

/** Made apart from `drawElements`, so that a list keeps the runs alive and not the arrays. */
function drawRuns(mode: number, instances: readonly (readonly VertexRun[])[]): (gl: GlProcess) => void {
  return (gl) =>
    drawWith(gl, mode, (draw) =>
      instances.forEach((runs, instance) => {
        if (instance > 0) draw.nextInstance();
        for (const run of runs) draw.run(run);
      }),
    );
}

function sourcesOfElement(gl: GlProcess, element: number): Source[] | Fault {
  if (element < 0) return GL.INVALID_VALUE;
  const { arrays, compiler, draw } = gl.context;
  // A tracer saves no client memory for glArrayElement, so what it saved for an earlier draw is not to be trusted.
  if (arrays.spent && arrays.pointer(Slot.Vertex).data instanceof Uint8Array) return Lack.ArraysWithoutData;
  const all = openSources(arrays, compiler || !draw.open ? ALL_EXTRAS : draw.extrasRead);
  const sources = Array.isArray(all) || draw.extrasRead !== 0 ? all : openSources(arrays, 0);
  if (Array.isArray(sources) && sources.some((source) => element >= source.length)) return Lack.ReadsOutOfRange;
  return sources;
}

/** glArrayElement: the same as a glColor, a glNormal and so on, and a glVertex. */
export function arrayElement(gl: GlProcess, element: number): void {
  const sources = sourcesOfElement(gl, element);
  if (!Array.isArray(sources)) {
    return gl.defer(() => (typeof sources === 'number' ? gl.raise(sources) : loseVertices(gl, sources)));
  }
  for (const source of sources) {
    const x = component(source, element, 0);
    const y = component(source, element, 1);
    const z = component(source, element, 2);
    const w = component(source, element, 3);
    if (source.attribute === Attribute.Position) gl.vertex(x, y, z, w);
    else if (source.attribute === undefined) gl.extra(source.extra, x, y, z, w);
    else gl.attribute(source.attribute, x, y, z, w);
  }
}
