/** A pixel rectangle goes down the pipeline as a quad, whose fragments read their pixels as texels. */
import { clamp } from '../../model/clamp.js';
import { Attribute } from '../../model/commands.js';
import { GL } from '../../model/enums/gl.js';
import type { ImageSpec } from '../../model/texture/pixels.js';
import { rectangleExtent } from '../draw/extent.js';
import { EXACT, INVISIBLE, Lack, lacking, leftOut } from '../draw/lacks.js';
import { PLAIN_USE } from '../draw/rasterInEffect.js';
import { renders } from '../draw/verdict.js';
import { NOTHING_INHERITED } from '../draw/vertices.js';
import type { GlProcess } from '../glProcess.js';
import { initialGeometryState } from '../initialState.js';
import type { PixelSource } from '../program/texturing.js';
import { orthographic } from '../state/matrix.js';

export interface Rectangle extends Pick<PixelSource, 'kind'> {
  readonly width: number;
  readonly height: number;
  /** Where its first corner is from the raster position. */
  readonly offset: readonly [x: number, y: number];
  /** Its pixels, or why they are not known. */
  readonly image: ImageSpec | Lack;
}

/** A corner that is a hair short of a pixel's edge through rounding counts as on it. */
const NUDGE = 1e-4;

/** The pixels along one axis whose centres a rectangle covers. */
function covered(start: number, length: number, limit: number): number[] {
  return [Math.min(start, start + length), Math.max(start, start + length)].map((edge) =>
    clamp(Math.ceil(edge - 0.5), 0, limit),
  );
}

export function drawRectangle(gl: GlProcess, { kind, width, height, offset, image }: Rectangle): void {
  const { context, output, site } = gl;
  const { rasterPosition: position, zoom } = context.local;
  const extent = rectangleExtent(width * height);
  const target = renders(context) && position.isValid ? gl.drawTarget() : undefined;
  if (context.renderMode === GL.RENDER) output.frameStarted = true;
  if (!target || typeof image === 'string')
    return output.count(target ? leftOut(image as Lack) : INVISIBLE, extent, site);

  const { surface } = target;
  const [x, y] = offset.map((by, axis) =>
    kind === 'bitmap' ? Math.floor(position.window[axis] + by + NUDGE) : position.window[axis] + by,
  );
  const [across, up] = kind === 'bitmap' ? [1, 1] : zoom;
  const [[left, right], [bottom, top]] = [
    covered(x, width * across, surface.width),
    covered(y, height * up, surface.height),
  ];
  const { program, lacks } = context.draw.binder.bindPixels({ kind, image, place: [x, y, across, up] });
  const verdict = [...lacks, ...(context.program ? [Lack.ShadedPixelRectangles] : [])].reduce(lacking, EXACT);
  output.count(verdict, extent, site);
  if (!(left < right && bottom < top)) return;

  const { writer } = context.draw;
  const attributes = new Float64Array(Attribute.Stride);
  attributes.set(position.color, Attribute.Color);
  attributes[Attribute.FogCoord] = position.distance;
  for (const [cornerX, cornerY] of [
    [left, bottom],
    [right, bottom],
    [right, top],
    [left, top],
  ])
    writer.append(cornerX, cornerY, 0, 1, attributes);
  const geometry = Object.assign(initialGeometryState(surface), {
    projection: Float64Array.from(orthographic(0, surface.width, 0, surface.height, -1, 1)),
    depthRange: [position.window[2], position.window[2]],
    fogCoordSource: GL.FOG_COORD,
  });
  const rasterWritten = output.loadRaster(context.state, program);
  output.enter(target, site);
  output.emit({
    kind: 'draw',
    surface,
    target,
    call: site,
    run: output.run,
    mode: GL.QUADS,
    begins: true,
    ends: true,
    vertices: writer.take(NOTHING_INHERITED),
    current: context.current.snapshot(0),
    geometry,
    program,
    currentExtras: position.extras ?? context.extras.snapshot(),
    instance: 0,
    isPixels: true,
    raster: output.inEffect.of(output.raster!, target, PLAIN_USE),
    rasterWritten,
    approximated: verdict.lacks.length > 0,
  });
}
