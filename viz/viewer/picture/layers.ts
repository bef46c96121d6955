/** The ways to colour the picture. */
import { axisBottom, create, interpolateViridis, range, scaleLinear, scaleSqrt } from 'd3';
import { rasterUnitAt } from '../../../model/arch/interleave.js';
import { counted, grouped, rounded } from '../../../model/format.js';
import { h, legend } from '../../shared/dom.js';
import type { FrameIndex, Pixel } from '../analysis/frameIndex.js';
import { busyCycles, cacheMisses, overdraw, type Heat } from '../analysis/heat.js';
import { drawUntil } from '../analysis/redraw.js';
import { packed } from '../canvas.js';
import type { Scene } from '../run.js';
import type { Layer } from '../state.js';

export const LAYER_NAMES: Readonly<Record<Layer, string>> = {
  color: 'Colour',
  overdraw: 'Overdraw',
  cycles: 'Cycles spent',
  misses: 'Cache misses',
  unit: 'Raster unit',
};

export interface PictureLayer {
  /** As it stands at a cycle, or at the end of the frame. */
  paint(pixels: Int32Array, cycle: number | undefined): void;
  readonly legend?: HTMLElement;
  /** Of the latest `paint`. */
  readonly valueAt?: (pixel: Pixel) => string | undefined;
}

const BACKGROUND = '#0b0c0f';
/** Okabe and Ito's, as they read on black. */
const UNIT_COLORS = ['#56b4e9', '#e69f00', '#009e73', '#cc79a7', '#f0e442', '#0072b2', '#d55e00', '#dddddd'];
const RAMP_PIXELS = 176;

/** Viridis without its darkest end, which would vanish against pixels that have no value. */
export const heatColor = (share: number): string => interpolateViridis(0.18 + 0.82 * share);

export function createLayer(layer: Layer, frame: FrameIndex, pictures: NonNullable<Scene['pictures']>): PictureLayer {
  switch (layer) {
    case 'color':
      return {
        paint(pixels, cycle): void {
          pixels.set(cycle === undefined ? pictures.end : pictures.start);
          if (cycle !== undefined) drawUntil(frame, cycle, pixels, pictures.end);
        },
      };
    case 'overdraw':
      return heatLayer(frame, overdraw(frame), 'Fragments per pixel');
    case 'cycles':
      return heatLayer(frame, busyCycles(frame), 'Busy cycles per pixel, fragmentGen to resolve');
    case 'misses':
      return heatLayer(frame, cacheMisses(frame), 'Misses that went to memory, per stamp');
    case 'unit':
      return unitLayer(frame);
  }
}

function heatLayer(frame: FrameIndex, heat: Heat, title: string): PictureLayer {
  const { width, height } = frame.surface;
  const values = new Float32Array(width * height);
  heat(Infinity, values);
  // The scale is the finished frame's, so that colours keep their meaning as it plays.
  const max = values.reduce((largest, value) => Math.max(largest, value), 0);
  const ramp = Int32Array.from({ length: 256 }, (_, level) => packed(heatColor(level / 255)));
  const background = packed(BACKGROUND);
  const total = h('span', { class: 'muted' });
  return {
    paint(pixels, cycle): void {
      const whole = frame.part && !frame.detail.heat?.[frame.target] ? `in ${frame.part.share} of the frame` : 'in all';
      const scope = cycle === undefined ? whole : `so far${frame.part ? `, of ${frame.part.share}` : ''}`;
      total.textContent = `${grouped(heat(cycle ?? Infinity, values.fill(0)))} ${scope}`;
      for (let i = 0; i < values.length; i++) {
        pixels[i] = values[i] === 0 ? background : ramp[(255 * Math.sqrt(values[i] / max)) | 0];
      }
    },
    legend: h('div', { class: 'key' }, h('div', {}, h('div', {}, title), total), max > 0 && rampLegend(max)),
    valueAt({ x, y }): string | undefined {
      const value = values[(height - 1 - y) * width + x];
      if (value === 0) return undefined;
      return value < 10 ? String(Number(value.toFixed(1))) : grouped(value);
    },
  };
}

/** The key to `heatColor` of the square root of a value's share of `max`. The root keeps a few hot spots from hiding the rest. */
export function rampLegend(max: number): SVGSVGElement {
  const margin = 12;
  const x = scaleSqrt([0, max], [margin, margin + RAMP_PIXELS]);
  const svg = create('svg')
    .attr('width', RAMP_PIXELS + 2 * margin)
    .attr('height', 27);
  const share = scaleLinear([0, RAMP_PIXELS], [0, 1]);
  svg
    .selectAll('rect')
    .data(range(0, RAMP_PIXELS, 2))
    .join('rect')
    .attr('x', (at) => margin + at)
    .attr('y', 1)
    .attr('width', 2)
    .attr('height', 8)
    .attr('shape-rendering', 'crispEdges')
    .attr('fill', (at) => heatColor(share(at)));
  const ticks = [max];
  for (const tick of [5e4, 2e4, 1e4, 5000, 2000, 1000, 500, 200, 100, 50, 20, 10, 5, 2, 1]) {
    if (x(ticks[0]) - x(tick) >= 34 && x(tick) - x(0) >= 24) ticks.unshift(tick);
  }
  const axis = axisBottom<number>(x)
    .tickValues([0, ...ticks])
    // Zero itself is off the ramp: it has the background's colour.
    .tickFormat((value) => (value === 0 ? '>0' : (value < 100 ? rounded : grouped)(value)))
    .tickSize(3);
  svg.append('g').attr('class', 'axis').attr('transform', 'translate(0,9)').call(axis).select('.domain').remove();
  return svg.node()!;
}

/** Each unit's screen tiles, faint, and its fragments in full colour. */
function unitLayer(frame: FrameIndex): PictureLayer {
  const { arch } = frame.report;
  const { width, height } = frame.surface;
  const units = arch.rasterUnits;
  const few = units <= UNIT_COLORS.length;
  const colors = range(units).map((unit) => (few ? UNIT_COLORS[unit] : heatColor(unit / (units - 1))));
  const full = colors.map(packed);
  const faint = full.map((color) => (color >> 3) & 0x1f1f1f);
  const heat = overdraw(frame);
  const values = new Float32Array(width * height);
  const named = few ? range(units) : [0, 1, 2, 3].map((step) => Math.round((step * (units - 1)) / 3));
  const title = units === 1 ? 'One raster unit draws everything' : counted(units, 'raster unit');
  return {
    paint(pixels, cycle): void {
      heat(cycle ?? Infinity, values.fill(0));
      for (let y = height - 1, i = 0; y >= 0; y--) {
        for (let x = 0; x < width; x++, i++) pixels[i] = (values[i] > 0 ? full : faint)[rasterUnitAt(x, y, arch)];
      }
    },
    legend: h('div', { class: 'key' }, title, legend(named.map((unit) => [String(unit), colors[unit]]))),
    valueAt: ({ x, y }) => String(rasterUnitAt(x, y, arch)),
  };
}
