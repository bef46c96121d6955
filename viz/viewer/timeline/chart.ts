import { brushX, pointer, scaleLinear, select, zoom, zoomIdentity, type D3BrushEvent, type D3ZoomEvent } from 'd3';
import { fill, h, onResize, type Child } from '../../shared/dom.js';
import { hideTooltip, showTooltip } from '../../shared/tooltip.js';
import { State } from '../analysis/activity.js';
import { callSpans, type CallSpans } from '../analysis/calls.js';
import { momentOf } from '../analysis/explain.js';
import { lastAtMost, type Span } from '../analysis/search.js';
import { prepare } from '../canvas.js';
import { MIN_VIEW_CYCLES, type Navigator } from '../navigator.js';
import { cycleAxis } from '../widgets.js';
import { callName } from '../words.js';
import { describeCycle, describeFifos, describeShares, hasBeats } from './describe.js';
import { laneLabel } from './labels.js';
import { layOutLanes, type Lane } from './lanes.js';
import * as marks from './marks.js';
import { paintLanes } from './paint.js';

const LANES_TOP = marks.CALLS_TOP + marks.CALLS_HEIGHT + 4;

/** The lanes with their labels and ruler. Dragging pans; on the ruler, with Shift, or while `selecting`, it brushes. */
export class TimelineChart {
  readonly element: HTMLElement;
  selecting = false;

  private readonly labels = h('div', { class: 'labels' });
  private readonly canvas = h('canvas');
  private readonly plot = h('div', { class: 'plot', role: 'img', 'aria-label': 'Lanes' }, this.canvas);
  private readonly svg = select(this.plot).append('svg');
  private readonly ruler = this.svg.append('g').attr('transform', `translate(0,${marks.RULER_HEIGHT})`);
  private readonly brushed = this.svg.append('g');
  private readonly x = scaleLinear();
  private readonly zoom = zoom<SVGSVGElement, unknown>().clickDistance(4);
  private readonly brush = brushX().keyModifiers(false);
  private readonly calls: CallSpans | undefined;

  private lanes: Lane[] = [];
  private image: ImageData | undefined = undefined;
  private width = 0;
  private height = 0;
  /** Set while d3 is being told of the state, so that it does not tell the state back. */
  private following = false;
  private brushing = false;

  constructor(private readonly navigator: Navigator) {
    const { store, scene } = navigator;
    this.calls = scene.frame && callSpans(scene.frame);
    this.element = h('div', { class: 'chart' }, this.labels, this.plot);
    this.svg.append('rect').attr('class', 'ruler').attr('width', '100%').attr('height', marks.RULER_HEIGHT).lower();
    this.listen();
    onResize(this.plot, (width, height) => this.resize(width, height));
    store.watch(this.element, ['view', 'unit', 'lane', 'theme'], () => this.repaint());
    store.watch(this.element, ['cycle', 'pixel', 'primitive', 'brush'], () => this.draw());
  }

  private listen(): void {
    const { navigator, svg } = this;
    this.zoom.on('zoom', ({ transform }: D3ZoomEvent<SVGSVGElement, unknown>) => {
      if (this.following) return;
      const [from, to] = transform.rescaleX(scaleLinear(navigator.runSpan, [0, this.width])).domain();
      navigator.show([from, to]);
    });
    this.brush
      .filter((event: MouseEvent) => !event.button && this.wouldBrush(event))
      .on('start brush end', ({ type, selection }: D3BrushEvent<unknown>) => {
        if (this.following) return;
        this.brushing = type !== 'end';
        const [from, to] = (selection as number[] | null)?.map((at) => Math.round(this.x.invert(at))) ?? [0, 0];
        navigator.store.set({ brush: from < to ? [from, to] : undefined });
      });
    svg.call(this.zoom);
    svg.on('pointerleave', hideTooltip).on('click', (event: MouseEvent) => this.click(event));
    svg.on('pointermove', (event: MouseEvent) => {
      svg.classed('brushable', this.wouldBrush(event));
      const lines = event.buttons === 0 ? this.describe(event) : [];
      if (lines.length > 0) showTooltip(event, ...lines);
      else hideTooltip();
    });
  }

  private wouldBrush(event: MouseEvent): boolean {
    return this.selecting || event.shiftKey || pointer(event, this.plot)[1] < marks.RULER_HEIGHT;
  }

  private resize(width: number, height: number): void {
    [this.width, this.height] = [width, height];
    const box: [[number, number], [number, number]] = [
      [0, 0],
      [width, height],
    ];
    this.zoom
      .extent(box)
      .translateExtent(box)
      .scaleExtent([1, Math.max(1, this.navigator.runSpan[1] / MIN_VIEW_CYCLES)]);
    this.brushed.call(this.brush.extent(box));
    prepare(this.canvas, width, height);
    this.image = new ImageData(this.canvas.width, this.canvas.height);
    this.repaint();
  }

  /** Everything that depends on the cycles in view. */
  private repaint(): void {
    if (this.image === undefined) return;
    const { scene, view, store, runSpan } = this.navigator;
    const { unit } = store.state;
    const shown = unit !== undefined && unit < scene.report.arch.rasterUnits ? unit : undefined;
    const cyclesPerPixel = (view[1] - view[0]) / this.width;
    this.x.domain(view).range([0, this.width]);
    this.lanes = layOutLanes(scene.report, scene.run.trace.fifoEnds, shown, [LANES_TOP, this.height], cyclesPerPixel);
    paintLanes(this.image, this.lanes, view, scene.activity, scene.report);
    cycleAxis(this.ruler.node()!, this.x, 'top');
    const heading = (text: string, top: number, height: number): HTMLElement =>
      h('div', { class: 'lane heading', style: `top:${top}px;height:${height}px` }, text);
    fill(
      this.labels,
      heading('cycle', 0, marks.RULER_HEIGHT),
      heading('calls', marks.CALLS_TOP, marks.CALLS_HEIGHT),
      ...this.lanes.map((lane) => laneLabel(scene, lane, view, store.state.lane)),
    );
    const scale = runSpan[1] / (view[1] - view[0]);
    this.follow(() => this.zoom.transform(this.svg, zoomIdentity.translate(this.x(0), 0).scale(scale)));
    this.draw();
  }

  private draw(): void {
    if (this.image === undefined) return;
    const { navigator, x, lanes, height } = this;
    const { scene, cycle } = navigator;
    const context = prepare(this.canvas, this.width, height);
    context.putImageData(this.image, 0, 0);
    const plot = { context, x, lanes, height };
    marks.drawCalls(plot, scene, this.calls);
    if (scene.frame) marks.drawBeats(plot, scene.frame);
    if (cycle !== undefined) marks.drawPlayhead(plot, cycle);
    marks.drawSelection(plot, navigator);
    const ends = navigator.store.state.brush?.map((end) => Math.max(-4, Math.min(this.width + 4, x(end))));
    if (!this.brushing) this.follow(() => this.brush.move(this.brushed, ends ? [ends[0], ends[1]] : null));
  }

  private follow(tell: () => void): void {
    this.following = true;
    tell();
    this.following = false;
  }

  /** The whole cycles under the pointer, and the lane and the units there. */
  private locate(event: MouseEvent): { span: Span; y: number; lane?: Lane; units?: readonly number[] } {
    const [at, y] = pointer(event, this.plot);
    const [, end] = this.navigator.runSpan;
    const reach = this.x(1) - this.x(0) >= 0.5 ? 0 : 1.5;
    const from = Math.max(0, Math.min(end - 1, Math.floor(this.x.invert(at - reach))));
    const span: Span = [from, Math.min(end, Math.max(from, Math.floor(this.x.invert(at + reach))) + 1)];
    const holds = ({ top, height }: Pick<Lane, 'top' | 'height'>): boolean => y >= top - 1 && y < top + height + 1;
    const lane = this.lanes.find(holds);
    return { span, y, lane, units: lane?.strips.find(holds)?.units };
  }

  private describe(event: MouseEvent): Child[] {
    const { scene } = this.navigator;
    const { frame } = scene;
    const { span, y, lane, units } = this.locate(event);
    if (y < marks.RULER_HEIGHT) return ['Drag to select cycles', 'The pixels written in them light up.'];
    if (lane?.kind === 'fifo') return describeFifos(scene, lane.members, span);
    if (units) {
      const isSingle = units.length === 1 && span[1] - span[0] === 1 && hasBeats(frame, units[0], span[0]);
      return isSingle ? describeCycle(scene, frame, units[0], span[0]) : describeShares(scene, units, span);
    }
    if (y > LANES_TOP) return [];
    const call = frame && this.calls && marks.callAt(frame, this.calls, span[0]);
    if (frame && call !== undefined) return [callName(frame, call)];
    const index = lastAtMost(scene.run.frameStarts, span[0]);
    return [`Frame ${index}`, !scene.run.isDetailed(index) && `For its beats and pixels, run with --frames ${index}.`];
  }

  /** Selects the beat under the pointer, or opens the frame there. */
  private click(event: MouseEvent): void {
    const { navigator } = this;
    const { frame, run } = navigator.scene;
    if (this.wouldBrush(event)) return;
    const { span, units } = this.locate(event);
    const cycle = Math.floor((span[0] + span[1] - 1) / 2);
    const index = lastAtMost(run.frameStarts, cycle);
    if (index !== frame?.detail.index && run.isDetailed(index)) return navigator.openFrame(index);
    if (!units || !frame) return;
    const moments = units.filter((unit) => hasBeats(frame, unit, cycle)).map((unit) => momentOf(frame, unit, cycle));
    // Of units that share a strip, a busy one is the likeliest to be meant.
    const { unit, beat } = moments.find(({ state }) => state === State.Busy) ?? moments.at(0) ?? {};
    if (unit === undefined || beat === undefined) return;
    const { primitive, stamp } = frame.detail.beats[unit];
    navigator.selectPrimitive(primitive[beat], stamp[beat]);
  }
}
