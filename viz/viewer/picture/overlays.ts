/** What is drawn over the picture as it is zoomed. These lie on the workload's colours, so they ignore the theme. */
import { isLine, isMultisample, isSmooth } from '../../../model/raster/kind.js';
import type { FrameIndex, Pixel } from '../analysis/frameIndex.js';
import { font } from '../canvas.js';
import type { Navigator } from '../navigator.js';
import { hexColor, shareText } from '../words.js';
import { traceShape } from './shapes.js';
import type { Projection } from './viewport.js';

/** The screen pixels to a pixel from which each overlay shows. */
const GRID_SCALE = 8;
export const VALUE_SCALE = 28;
const SHAPE_SCALE = 12;
const WIDE_LINE_SCALE = 20;
/** Of the primitives on top in view, the latest so many get their shapes. */
const MAX_SHAPES = 60;
const FEW_SHAPES = 8;

const SELECTED = '#ffd23f';
const HALO = 'rgb(0 0 0 / 85%)';
const PIXEL_LINE = { color: 'rgb(110 116 128 / 25%)', width: 1 };
const STAMP_LINE = { color: 'rgb(56 140 240 / 62%)', width: 2 };

/** Lines between pixels, or between blocks of them. */
export function drawGrid(context: CanvasRenderingContext2D, view: Projection, step = [1, 1], line = PIXEL_LINE): void {
  if (view.scale < GRID_SCALE) return;
  const [left, top, right, bottom] = [view.x(view.left), view.y(view.top), view.x(view.right), view.y(view.bottom)];
  // Between small pixels, a wide line would hide too much of them.
  const width = view.scale < WIDE_LINE_SCALE ? 1 : line.width;
  const before = Math.floor(width / 2);
  context.fillStyle = line.color;
  for (let x = Math.ceil(view.left / step[0]) * step[0]; x <= view.right; x += step[0]) {
    context.fillRect(Math.round(view.x(x)) - before, top, width, bottom - top);
  }
  for (let y = Math.ceil(view.bottom / step[1]) * step[1]; y <= view.top; y += step[1]) {
    context.fillRect(left, Math.round(view.y(y)) - before, right - left, width);
  }
}

export interface Annotations {
  /** The colour that a pixel is shown in. */
  colorAt(pixel: Pixel): number;
  /** A heat map's value, to write in place of the coverage. */
  readonly valueAt: ((pixel: Pixel) => string | undefined) | undefined;
}

export function drawOverlays(
  context: CanvasRenderingContext2D,
  view: Projection,
  navigator: Navigator,
  annotations: Annotations,
): void {
  const frame = navigator.scene.frame!;
  const { pixel, primitive, cycle } = navigator;
  const { stampWidth, stampHeight } = frame.report.arch.fragmentGen;
  drawGrid(context, view);
  if (stampWidth * stampHeight > 1) drawGrid(context, view, [stampWidth, stampHeight], STAMP_LINE);

  const shown = view.scale >= SHAPE_SCALE ? fragmentsInView(frame, view, primitive, cycle) : [];
  const others = [...new Set(shown.map((fragment) => frame.primitiveOf(fragment)))].filter((p) => p !== primitive);
  const outline = (rows: readonly number[], diamonds: boolean): Path2D => {
    const path = new Path2D();
    for (const row of rows) traceShape(path, view, frame.detail, row, diamonds);
    return path;
  };
  // In a crowd the shapes would hide the pixels, so the selected one stands alone, or the latest lose their diamonds.
  const crowded = others.length > FEW_SHAPES;
  if (!annotations.valueAt && !(crowded && primitive !== undefined)) {
    context.globalAlpha = crowded || primitive !== undefined ? 0.5 : 0.85;
    stroke(context, outline(others.sort((a, b) => b - a).slice(0, MAX_SHAPES), !crowded), '#ffffff', 1);
    context.globalAlpha = 1;
  }
  if (primitive !== undefined && (isLine(frame.detail.primitives.kind[primitive]) || view.scale >= 2)) {
    stroke(context, outline([primitive], true), SELECTED, 1.5, 1.5);
  }
  if (view.scale >= VALUE_SCALE) drawValues(context, view, frame, shown, annotations);
  if (pixel) drawMarker(context, view, pixel);
}

/** For each pixel in view, the selected primitive's fragment if it has one there, else the latest. */
function fragmentsInView(frame: FrameIndex, view: Projection, primitive?: number, cycle?: number): number[] {
  const shown = [];
  for (let y = view.bottom; y < view.top; y++) {
    for (let x = view.left; x < view.right; x++) {
      let chosen: number | undefined;
      for (const fragment of frame.fragmentsAt({ x, y }, cycle)) {
        const owner = frame.primitiveOf(fragment);
        if (chosen === undefined || owner === primitive) chosen = fragment;
        if (primitive === undefined || owner <= primitive) break;
      }
      if (chosen !== undefined) shown.push(chosen);
    }
  }
  return shown;
}

/** An aliased fragment has none, since it always covers its pixel. */
function coverageText(frame: FrameIndex, fragment: number): string | undefined {
  const { primitives, fragments } = frame.detail;
  const kind = primitives.kind[frame.primitiveOf(fragment)];
  if (!isSmooth(kind) && !isMultisample(kind)) return undefined;
  return shareText(fragments.coverage[fragment], 2).replace('0.', '.');
}

function drawValues(
  context: CanvasRenderingContext2D,
  view: Projection,
  frame: FrameIndex,
  fragments: readonly number[],
  annotations: Annotations,
): void {
  context.font = font(Math.min(13, Math.floor(view.scale / 3)), 500);
  context.textAlign = 'center';
  context.lineWidth = 4;
  context.lineJoin = 'round';
  for (const fragment of fragments) {
    const pixel = frame.pixelOf(fragment);
    const text = annotations.valueAt ? annotations.valueAt(pixel) : coverageText(frame, fragment);
    if (text === undefined) continue;
    const color = annotations.colorAt(pixel);
    const brightness = 0.3 * (color & 255) + 0.59 * ((color >> 8) & 255) + 0.11 * ((color >> 16) & 255);
    context.fillStyle = brightness > 135 ? '#000000' : '#ffffff';
    // An edge in the pixel's own colour keeps the shapes from running through the digits.
    context.strokeStyle = hexColor(color);
    context.strokeText(text, view.x(pixel.x + 0.5), view.y(pixel.y + 0.5) + 1);
    context.fillText(text, view.x(pixel.x + 0.5), view.y(pixel.y + 0.5) + 1);
  }
}

/** A box around the pixel, or a ring while it is too small to see. */
function drawMarker(context: CanvasRenderingContext2D, view: Projection, { x, y }: Pixel): void {
  const path = new Path2D();
  if (view.scale >= GRID_SCALE) path.rect(view.x(x), view.y(y + 1), view.scale, view.scale);
  else path.arc(view.x(x + 0.5), view.y(y + 0.5), 8, 0, 2 * Math.PI);
  stroke(context, path, '#ffffff', 2);
}

/** With a dark edge, so that it shows on any colour. */
function stroke(context: CanvasRenderingContext2D, path: Path2D, color: string, width: number, edge = 0.75): void {
  context.lineJoin = 'round';
  for (const [style, lineWidth] of [[HALO, width + 2 * edge] as const, [color, width] as const]) {
    context.strokeStyle = style;
    context.lineWidth = lineWidth;
    context.stroke(path);
  }
}
