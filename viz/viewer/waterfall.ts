/** Consecutive primitives on their way through the five stages, one to a row. */
import { pointer, range, scaleLinear, select } from 'd3';
import { STAGE_NAMES } from '../../model/arch/architecture.js';
import { clamp } from '../../model/clamp.js';
import { counted, grouped } from '../../model/format.js';
import { KIND_NAMES } from '../../model/raster/kind.js';
import { h, legend, onResize, swatch } from '../shared/dom.js';
import { hideTooltip, showTooltip } from '../shared/tooltip.js';
import { hull, type FrameIndex } from './analysis/frameIndex.js';
import type { Span } from './analysis/search.js';
import { font, ink, prepare } from './canvas.js';
import type { Navigator } from './navigator.js';
import { cycleAxis, emptyState, panel, partNotice, spacer } from './widgets.js';
import { callName, capitalized, primitiveName, spanName, stageColor } from './words.js';

const AXIS_HEIGHT = 20;
const ROW_HEIGHT = 21;
const BAR_HEIGHT = 5;
const BAR_STEP = 3;
/** The plot lines up with the timeline's, above it. */
const LEFT = 180;
const RIGHT = 66;
const PADDING = 12;

export function waterfallPanel(navigator: Navigator): HTMLElement {
  const { frame } = navigator.scene;
  if (!frame?.detail.primitives.count) {
    const why = frame?.part ? `None is rasterized in ${frame.part.words}.` : 'Nothing in this frame got past clipping.';
    return panel('Primitives', [], emptyState('No primitives', why));
  }
  const key = legend(STAGE_NAMES.map((name, stage) => [name, stageColor(stage)]));
  return panel(
    'Primitives',
    [spacer(), key],
    partNotice(frame.part, `${frame.detail.selection ? 'other' : 'later'} primitives are missing`),
    new Waterfall(navigator, frame).element,
  );
}

/** Its axis fits the rows in view. They follow the selection, the playhead or the timeline, whichever moved last. */
class Waterfall {
  private readonly canvas = h('canvas');
  readonly element = h('div', { class: 'waterfall', role: 'img', 'aria-label': 'Waterfall' }, this.canvas);
  private readonly axis = select(this.element)
    .append('svg')
    .append('g')
    .attr('transform', `translate(0,${AXIS_HEIGHT - 1})`);
  /** Fractional, so that a slow wheel adds up. */
  private first = 0;
  private width = 0;
  private height = 0;

  constructor(
    private readonly navigator: Navigator,
    private readonly frame: FrameIndex,
  ) {
    const { element } = this;
    const { store } = navigator;
    onResize(element, (width, height) => {
      [this.width, this.height] = [width, height];
      this.showSelection();
    });
    store.watch(element, ['view', 'brush'], () => {
      const [from, to] = store.state.brush ?? navigator.view;
      const { primitive } = navigator;
      const life = primitive === undefined ? undefined : hull(frame.stageSpans(primitive));
      if (life && life[0] < to && life[1] > from) this.showSelection();
      else this.scrollTo(frame.primitiveFrom(from));
    });
    store.watch(element, ['cycle'], () => {
      const { cycle } = navigator;
      if (cycle === undefined) this.draw();
      else this.scrollTo(this.oldestInFlight(cycle) - 1);
    });
    store.watch(element, ['primitive'], () => this.showSelection());
    store.watch(element, ['theme'], () => this.draw());

    const onWheel = (event: WheelEvent): void => {
      event.preventDefault();
      this.scrollTo(this.first + event.deltaY / (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 2 * ROW_HEIGHT : 1));
    };
    element.addEventListener('wheel', onWheel, { passive: false });
    element.addEventListener('click', (event) => navigator.selectPrimitive(this.rowAt(event) ?? -1));
    element.addEventListener('dblclick', () => navigator.revealSelection());
    element.addEventListener('pointerleave', hideTooltip);
    element.addEventListener('pointermove', (event) => this.describe(event));
  }

  private get capacity(): number {
    return Math.max(1, Math.floor((this.height - AXIS_HEIGHT - 4) / ROW_HEIGHT));
  }

  private get rows(): number[] {
    const first = Math.floor(this.first);
    return range(first, Math.min(first + this.capacity, this.frame.detail.primitives.count));
  }

  /** Primitives complete in order, or with several raster units nearly so. */
  private oldestInFlight(cycle: number): number {
    let [low, high] = [0, this.frame.primitiveFrom(cycle)];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (hull(this.frame.stageSpans(middle))![1] <= cycle) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  private showSelection(): void {
    const { primitive } = this.navigator;
    const inView = primitive === undefined || this.rows.includes(primitive);
    this.scrollTo(inView ? this.first : primitive - Math.floor(this.capacity / 2));
  }

  private scrollTo(first: number): void {
    this.first = clamp(first, 0, Math.max(0, this.frame.detail.primitives.count - this.capacity));
    this.draw();
  }

  private rowAt(event: MouseEvent): number | undefined {
    return this.rows[Math.floor((pointer(event, this.element)[1] - AXIS_HEIGHT) / ROW_HEIGHT)];
  }

  /** Where the budget ran out, the last primitive may have had more beats. */
  private isCutShort(row: number): boolean {
    return this.frame.part !== undefined && row === this.frame.detail.primitives.count - 1;
  }

  private latencyText(row: number, [from, to]: Span): string {
    return `${this.isCutShort(row) ? '≥ ' : ''}${grouped(to - from)}`;
  }

  private describe(event: MouseEvent): void {
    const { frame } = this;
    const row = this.rowAt(event);
    if (row === undefined) return hideTooltip();
    const spans = frame.stageSpans(row);
    const [first, end] = frame.stampsOf(row);
    const fragments = frame.firstFragment[end] - frame.firstFragment[first];
    const least = this.isCutShort(row) ? 'at least ' : '';
    showTooltip(
      event,
      `${capitalized(primitiveName(frame, row))}: ${this.latencyText(row, hull(spans)!)} cycles`,
      `${callName(frame, frame.detail.primitives.call[row])} · ${least}${counted(end - first, 'stamp')}, ${counted(fragments, 'fragment')}`,
      ...spans.map((span, i) => span && h('span', {}, swatch(stageColor(i)), `${STAGE_NAMES[i]} ${spanName(span)}`)),
    );
  }

  private draw(): void {
    const { frame, rows, width, height, navigator } = this;
    if (width === 0) return;
    const { primitives } = frame.detail;
    const stages = rows.map((row) => frame.stageSpans(row));
    const x = scaleLinear(hull(stages.flat())!, [LEFT, width - RIGHT]);
    const context = prepare(this.canvas, width, height);
    const box = (color: string, ...where: [number, number, number, number]): void => {
      context.fillStyle = ink(color);
      context.fillRect(...where);
    };
    const text = (words: string, at: number, y: number, align: CanvasTextAlign, color: string): void => {
      context.fillStyle = ink(color);
      context.textAlign = align;
      context.fillText(words, at, y);
    };
    const topOf = (i: number): number => AXIS_HEIGHT + i * ROW_HEIGHT;
    const selected = rows.indexOf(navigator.primitive ?? -1);
    if (selected >= 0) box('var(--accent-wash)', 0, topOf(selected), width, ROW_HEIGHT);
    for (const tick of cycleAxis(this.axis.node()!, x, 'top')) {
      box('var(--inset)', Math.round(x(tick)), AXIS_HEIGHT, 1, rows.length * ROW_HEIGHT);
    }
    context.font = font(11);
    text('primitive', PADDING, 9, 'left', 'var(--muted)');
    text('latency', width - PADDING, 9, 'right', 'var(--muted)');

    rows.forEach((row, i) => {
      const middle = topOf(i) + ROW_HEIGHT / 2;
      const life = hull(stages[i])!;
      context.font = font(12, i === selected ? 600 : 400);
      text(`#${primitives.id[row]}`, PADDING, middle, 'left', 'var(--text)');
      text(this.latencyText(row, life), width - PADDING, middle, 'right', 'var(--text)');
      const room = LEFT - 2 * PADDING - 4 - context.measureText(`#${primitives.id[row]}`).width;
      const kind = KIND_NAMES[primitives.kind[row]];
      context.font = font(11);
      text(
        context.measureText(kind).width <= room ? kind : kind.split(' ')[1],
        LEFT - 10,
        middle,
        'right',
        'var(--muted)',
      );
      stages[i].forEach((span, stage) => {
        if (span === undefined) return;
        const y = topOf(i) + 2 + stage * BAR_STEP;
        // The hairline is the wait in the FIFO before the stage.
        const waitsFrom = stages[i][stage - 1]?.[1] ?? span[0];
        if (waitsFrom < span[0]) box('var(--faint)', x(waitsFrom), y + 1, x(span[0]) - x(waitsFrom), 1);
        box(stageColor(stage), x(span[0]), y, Math.max(2, x(span[1]) - x(span[0])), BAR_HEIGHT);
      });
    });
    const at = x(navigator.cycle ?? -Infinity);
    if (at >= LEFT && at <= width - RIGHT) box('var(--text)', at - 0.75, AXIS_HEIGHT - 4, 1.5, height);
  }
}
