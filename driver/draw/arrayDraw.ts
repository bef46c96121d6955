/** Draws from the vertex arrays. A display list takes its copy of them now, and their errors when it is called. */
import { Attribute, type VertexRun } from '../../model/commands.js';
import { MAX_DRAW_VERTICES } from '../bounds.js';
import { MissingData } from '../call.js';
import { GL } from '../../model/enums/gl.js';
import type { GlProcess } from '../glProcess.js';
import { Slot } from '../state/vertexArrays.js';
import { component, inRange, openSources, pack, type Elements, type Fault, type Source } from './arrayFetch.js';
import { tooManyVertices, type DrawBuilder } from './drawBuilder.js';
import { Lack } from './verdict.js';

/** Opens a draw, lets `fill` give it vertices, and ends it. */
function drawWith(gl: GlProcess, mode: number, lack: Lack | undefined, fill: (draw: DrawBuilder) => void): void {
  const { draw } = gl.context;
  if (draw.open) return gl.raise(GL.INVALID_OPERATION);
  draw.begin(mode, gl.site);
  if (lack) draw.lack(lack);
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
    else drawWith(gl, mode, undefined, () => loseVertices(gl, fault));
  });
}

export function checkVertexCount(gl: GlProcess, count: number): void {
  if (count > MAX_DRAW_VERTICES) throw tooManyVertices(gl.site.at, gl.call.name);
}

/** Draws some elements in a valid mode. With no array of positions GL draws nothing, unless a shader makes them. */
export function drawElements(gl: GlProcess, mode: number, elements: Elements, lack?: Lack): void {
  const { arrays, compiler } = gl.context;
  if (elements.count === 0 || !(arrays.isEnabled(Slot.Vertex) || arrays.isEnabled(Slot.Generic))) {
    return gl.defer(() =>
      drawWith(gl, mode, undefined, (draw) => {
        if (elements.count > 0 && gl.context.program !== 0) draw.lose(Lack.Shaders);
      }),
    );
  }
  checkVertexCount(gl, elements.count);
  const sources = openSources(arrays);
  if (!Array.isArray(sources)) return failDraw(gl, mode, sources);
  if (!inRange(sources, elements)) return failDraw(gl, mode, Lack.ReadsOutOfRange);
  arrays.spent = gl.call.recorded;

  if (!compiler) {
    return drawWith(gl, mode, lack, (draw) => {
      if (draw.drawn) pack(sources, elements, draw.writer, (run) => draw.run(run));
      else draw.skip(elements.count);
    });
  }
  compiler.closeRun();
  compiler.grow(elements.count);
  const runs: VertexRun[] = [];
  pack(sources, elements, compiler.writer, (run) => runs.push(run));
  gl.defer(drawRuns(mode, lack, runs));
}

/** Made apart from `drawElements`, so that a list keeps the runs alive and not the arrays. */
function drawRuns(mode: number, lack: Lack | undefined, runs: readonly VertexRun[]): (gl: GlProcess) => void {
  return (gl) => drawWith(gl, mode, lack, (draw) => runs.forEach((run) => draw.run(run)));
}

function sourcesOfElement(gl: GlProcess, element: number): Source[] | Fault {
  if (element < 0) return GL.INVALID_VALUE;
  const { arrays } = gl.context;
  // A tracer saves no client memory for glArrayElement, so what it saved for an earlier draw is not to be trusted.
  if (arrays.spent && arrays.pointer(Slot.Vertex).data instanceof Uint8Array) return Lack.ArraysWithoutData;
  const sources = openSources(arrays);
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
    else gl.attribute(source.attribute, x, y, z, w);
  }
}
