/** The hardware as a block diagram: units filled by what they did, and links by how full they were. */
import { select, type Selection } from 'd3';
import { grouped, percent } from '../../../model/format.js';
import { card, h, legend } from '../../shared/dom.js';
import { hideTooltip, showTooltip } from '../../shared/tooltip.js';
import { blocksOf, type Block, type Wire } from '../analysis/blocks.js';
import type { Run } from '../run.js';
import type { Store } from '../store.js';
import { PARTS } from './stageBars.js';

const BLOCK = { width: 124, height: 64, bar: 20, padding: 8 };
const PITCH = { column: 196, row: 96 };
const GAUGE = { width: 44, height: 10 };
const MARGIN = { side: 6, top: 20 };
const MAX_NAME_LENGTH = 15;

type Group<Datum> = Selection<SVGGElement, Datum, SVGSVGElement, unknown>;
type Point = readonly [x: number, y: number];

const cornerOf = ({ column, row }: Block): Point => [MARGIN.side + column * PITCH.column, MARGIN.top + row * PITCH.row];
const busiestOf = ({ copies }: Block): Block['copies'][number] => copies.toSorted((a, b) => b.busy - a.busy)[0];

/** A wire's corners. Its gauge sits in the middle of the last leg. */
function routeOf({ from, to }: Wire): Point[] {
  const [left, top] = cornerOf(from);
  const [right, middle] = [left + BLOCK.width, top + BLOCK.height / 2];
  if (to === undefined)
    return [
      [right, middle],
      [left + PITCH.column, middle],
    ];
  const [x, y] = cornerOf(to);
  if (to.row === from.row)
    return [
      [right, middle],
      [x, middle],
    ];
  const down = x - (PITCH.column - BLOCK.width);
  return [
    [down, top + BLOCK.height],
    [down, y + BLOCK.height / 2],
    [x, y + BLOCK.height / 2],
  ];
}

function drawWires(group: Group<Wire>): void {
  group.attr('class', ({ isBottleneck }) => `wire${isBottleneck ? ' bottleneck' : ''}`);
  group.append('path').attr('d', (wire) => `M${routeOf(wire).join('L')}m-5,-4l5,4l-5,4`);
  const gauge = group.append('g').attr('transform', (wire) => {
    const [[from, y], [to]] = routeOf(wire).slice(-2);
    return `translate(${(from + to - GAUGE.width) / 2 - 2},${y - GAUGE.height / 2})`;
  });
  gauge.append('rect').attr('class', 'frame').attr('width', GAUGE.width).attr('height', GAUGE.height);
  const level = gauge.append('rect').attr('class', 'level').attr('height', GAUGE.height);
  level.attr('width', ({ fifo }) => (GAUGE.width * fifo.mean) / fifo.capacity);
  const label = (y: number, text: (wire: Wire) => string): unknown =>
    gauge
      .append('text')
      .attr('x', GAUGE.width / 2)
      .attr('y', y)
      .text(text);
  label(GAUGE.height + 13, ({ fifo }) => `${fifo.mean.toFixed(1)} / ${fifo.capacity}`);
  label(-5, ({ isBottleneck, to }) => (isBottleneck && 'bottleneck') || (to ? '' : 'in memory'));
  group.on('pointermove', (event: MouseEvent, { fifo }) => {
    const held = `${fifo.mean.toFixed(1)} tokens on average, ${fifo.peak} at most, of ${fifo.capacity}`;
    showTooltip(event, fifo.name, held, `Sized by ${fifo.key}`);
  });
}

/** Each copy of a unit is one strip of the block's bar. */
function piecesOf({ copies }: Block, cycles: number): { part: string; box: number[] }[] {
  const scale = (BLOCK.width - 2 * BLOCK.padding) / (cycles || 1);
  const height = BLOCK.bar / copies.length;
  return copies.flatMap((copy, index) => {
    let x = BLOCK.padding;
    const y = BLOCK.height - BLOCK.padding - BLOCK.bar + index * height;
    return PARTS.map((part) => ({
      part,
      box: [(x += copy[part] * scale) - copy[part] * scale, y, copy[part] * scale, height],
    }));
  });
}

function drawBlocks(group: Group<Block>, cycles: number): void {
  group.attr('class', ({ isBottleneck }) => `block${isBottleneck ? ' bottleneck' : ''}`);
  group.attr('transform', (block) => `translate(${cornerOf(block).join()})`);
  group.append('rect').attr('class', 'frame').attr('width', BLOCK.width).attr('height', BLOCK.height).attr('rx', 6);
  const pieces = group
    .selectAll('.piece')
    .data((block) => piecesOf(block, cycles))
    .join('rect');
  pieces.attr('class', 'piece').style('fill', ({ part }) => `var(--${part})`);
  ['x', 'y', 'width', 'height'].forEach((name, index) => pieces.attr(name, ({ box }) => box[index]));
  const label = (kind: string, y: number, text: (block: Block) => string): unknown =>
    group.append('text').attr('class', kind).attr('x', BLOCK.padding).attr('y', y).text(text);
  label('name', 17, ({ role }) => (role.length > MAX_NAME_LENGTH ? `${role.slice(0, MAX_NAME_LENGTH - 1)}…` : role));
  label('note', 31, (block) => {
    const busy = `${percent(busiestOf(block).busy, cycles)} busy`;
    return block.copies.length > 1 ? `×${block.copies.length}, ≤ ${busy}` : busy;
  });
  label('flag', -6, ({ isBottleneck }) => (isBottleneck ? 'bottleneck' : ''));
  group.on('pointermove', (event: MouseEvent, block) => {
    const unit = busiestOf(block);
    const parts = PARTS.map((part) => `${percent(unit[part], cycles)} ${part}`).join(', ');
    showTooltip(
      event,
      unit.name,
      parts,
      `${grouped(unit.beats)} beats, latency ${unit.latency}`,
      'Click to see its lane.',
    );
  });
}

export function diagramCard({ report, trace }: Run, store: Store): HTMLElement {
  const { blocks, wires } = blocksOf(report, trace.fifoEnds);
  const corners = blocks.map(cornerOf);
  const slotEnds = wires.filter(({ to }) => !to).map((wire) => routeOf(wire)[1][0]);
  const width = Math.max(...corners.map(([x]) => x + BLOCK.width), ...slotEnds) + MARGIN.side;
  const height = Math.max(...corners.map(([, y]) => y)) + BLOCK.height + MARGIN.side;
  const body = h('div', { class: 'diagram' });
  const svg = select(body).append('svg').attr('viewBox', `0 0 ${width} ${height}`).on('pointerleave', hideTooltip);
  svg.style('max-width', `${1.15 * width}px`).style('min-width', `${0.7 * width}px`);
  drawWires(svg.selectAll<SVGGElement, Wire>('.wire').data(wires).join('g'));
  const units = svg.selectAll<SVGGElement, Block>('.block').data(blocks).join('g');
  drawBlocks(units, report.cycles);
  const open = ({ role }: Block): void => store.set({ tab: 'frame', lane: role, unit: undefined });
  units
    .attr('role', 'link')
    .attr('tabindex', 0)
    .attr('aria-label', ({ role }) => `The lane of ${role}`);
  units.on('click', (_, block) => open(block));
  units.on('keydown', ({ key }: KeyboardEvent, block) => key === 'Enter' && open(block));
  svg.selectAll('.block, .wire').on('pointerleave', hideTooltip);

  const element = card('Hardware', false, body);
  const key = legend([...PARTS.map((part) => [part, `var(--${part})`] as const), ['mean tokens', 'var(--fifo)']]);
  element.firstElementChild!.append(h('span', { class: 'spacer' }), key);
  element.classList.add('wide');
  return element;
}
