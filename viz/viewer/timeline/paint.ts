/** The dense part of the timeline, written pixel by pixel: its cost follows the screen and not the number of beats. */
import type { Report } from '../../../pipeline/report.js';
import { COUNTED_STATES, type Activity } from '../analysis/activity.js';
import type { Span } from '../analysis/search.js';
import { ink, packed, pixelsOf } from '../canvas.js';
import { STATES } from '../words.js';
import type { Lane } from './lanes.js';

/** While a pixel holds several cycles, columns this wide read better than a haze of single ones. */
const COLUMN_PIXELS = 3;

/** A unit lane stacks the share of each state in a column. A FIFO lane shows how full the fullest of its FIFOs is. */
export function paintLanes(
  image: ImageData,
  lanes: readonly Lane[],
  view: Span,
  activity: Activity,
  report: Report,
): void {
  const cyclesPerPixel = ((view[1] - view[0]) * devicePixelRatio) / image.width;
  const columnWidth = Math.max(1, Math.round((cyclesPerPixel > 0.5 ? COLUMN_PIXELS : 1) * devicePixelRatio));
  const columns = Math.ceil(image.width / columnWidth);
  const stateColors = STATES.map(([, color]) => packed(ink(color)));
  const fifoColors = ['var(--fifo)', 'var(--panel)'].map((color) => packed(ink(color)));
  pixelsOf(image).fill(fifoColors[1]);

  for (const lane of lanes) {
    if (lane.kind === 'fifo') {
      const fullest = new Float64Array(columns);
      for (const fifo of lane.members) {
        const { capacity } = report.fifos[fifo];
        const means = activity.fifos[fifo].profile(view, columns);
        for (let i = 0; i < columns; i++) fullest[i] = Math.max(fullest[i], means[i] / capacity);
      }
      paintStack(image, lane, fullest, fifoColors);
      continue;
    }
    for (const strip of lane.strips) {
      const shares = new Float64Array(columns * COUNTED_STATES);
      for (const unit of strip.units) {
        const own = activity.units[unit].profile(view, columns);
        for (let i = 0; i < own.length; i++) shares[i] += own[i] / strip.units.length;
      }
      paintStack(image, strip, shares, stateColors);
    }
  }
}

/**
 * Stacks each column's shares from the bottom, with the last colour for what is left. A pixel that several share gets
 * their mix, so that a share too small for a whole pixel still shows.
 */
function paintStack(
  image: ImageData,
  box: { readonly top: number; readonly height: number },
  shares: Float64Array,
  colors: readonly number[],
): void {
  const pixels = pixelsOf(image);
  const { width } = image;
  const layers = colors.length - 1;
  const columns = shares.length / layers;
  const height = Math.round(box.height * devicePixelRatio);
  const bottom = Math.round(box.top * devicePixelRatio) + height - 1;
  for (let column = 0; column < columns; column++) {
    const left = Math.round((column * width) / columns);
    const right = Math.round(((column + 1) * width) / columns);
    let layer = 0;
    let edge = shares[column * layers] * height;
    for (let y = 0; y < height; y++) {
      let color = colors[layer];
      while (edge < y + 1) {
        const below = Math.max(0, edge - y);
        edge += ++layer < layers ? shares[column * layers + layer] * height : Infinity;
        const upTo = Math.min(1, edge - y);
        if (upTo > below) color = mix(color, colors[layer], 1 - below / upTo);
      }
      for (let i = (bottom - y) * width + left, end = i + right - left; i < end; i++) pixels[i] = color;
    }
  }
}

/** Moves an opaque colour a share of the way to another. */
function mix(from: number, to: number, share: number): number {
  let color = 255 << 24;
  for (let shift = 0; shift < 24; shift += 8) {
    color |= (((from >> shift) & 255) * (1 - share) + ((to >> shift) & 255) * share + 0.5) << shift;
  }
  return color;
}
