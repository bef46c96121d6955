/** The page that a calibration writes. */
import '../shared/theme.css';
import './calibration.css';
import { axisBottom, axisLeft, create, extent, scaleLinear, scaleLog, type AxisScale } from 'd3';
import { grouped, percent } from '../../model/format.js';
import type { Calibration, CalibrationCase, CalibrationErrors } from '../../traces/pages/calibrationData.js';
import { card, embedded, h, legend } from '../shared/dom.js';
import { themeButton } from '../shared/palette.js';
import { hideTooltip, showTooltip } from '../shared/tooltip.js';

const [WIDTH, HEIGHT, LEFT, BOTTOM, MARGIN] = [620, 420, 64, 44, 14];
const [FITTED, HELD_OUT] = ['var(--better)', 'var(--worse)'];
const WORST_SHOWN = 10;

const signed = (error: number): string => (error < 0 ? '−' : '+') + percent(Math.abs(error), 1);
const nameOf = ({ workload, conditions }: CalibrationCase): string =>
  [workload, ...Object.entries(conditions).map((pair) => pair.join('='))].join(' ');

interface Upright {
  readonly label: string;
  readonly scale: AxisScale<number>;
  readonly format: string;
  readonly of: (each: CalibrationCase) => number;
  /** Where a case with so many measured cycles would be if it were exact. */
  readonly exact: (cycles: number) => number;
}

function plot(
  cases: readonly CalibrationCase[],
  domain: number[],
  { label, scale: y, format, of, exact }: Upright,
): Node {
  const x = scaleLog(domain, [LEFT, WIDTH - MARGIN]);
  const svg = create('svg').attr('viewBox', [0, 0, WIDTH, HEIGHT]).attr('role', 'img').attr('aria-label', label);
  svg
    .append('g')
    .attr('transform', `translate(0,${HEIGHT - BOTTOM})`)
    .call(axisBottom(x).ticks(6, '~s'));
  svg.append('g').attr('transform', `translate(${LEFT},0)`).call(axisLeft(y).ticks(6, format));
  const text = svg.append('g').attr('fill', 'var(--muted)').attr('text-anchor', 'middle');
  text
    .append('text')
    .attr('x', (LEFT + WIDTH) / 2)
    .attr('y', HEIGHT - 6)
    .text('measured cycles');
  text
    .append('text')
    .attr('transform', `translate(14,${(HEIGHT - BOTTOM) / 2}) rotate(-90)`)
    .text(label);
  svg
    .append('path')
    .attr('stroke', 'var(--faint)')
    .attr('d', `M${domain.map((cycles) => `${x(cycles)},${y(exact(cycles))}`).join('L')}`);
  svg
    .selectAll('circle')
    .data(cases)
    .join('circle')
    .attr('cx', ({ measured }) => x(measured))
    .attr('cy', (each) => y(of(each))!)
    .attr('r', 4)
    .attr('fill', ({ isHeldOut }) => (isHeldOut ? HELD_OUT : FITTED))
    .attr('fill-opacity', 0.7)
    .on('pointermove', (event: MouseEvent, each) =>
      showTooltip(
        event,
        nameOf(each),
        `${grouped(each.measured)} measured, ${grouped(each.simulated)} simulated: ${signed(each.error)}`,
      ),
    )
    .on('pointerleave', hideTooltip);
  return svg.node()!;
}

function table(head: readonly string[], rows: readonly (readonly string[])[]): HTMLElement {
  const row = (tag: 'th' | 'td', cells: readonly string[]): HTMLElement =>
    h('tr', {}, ...cells.map((cell) => h(tag, {}, cell)));
  return h(
    'div',
    {},
    h('table', {}, h('thead', {}, row('th', head)), h('tbody', {}, ...rows.map((cells) => row('td', cells)))),
  );
}

function show({ measurements, keys, fitted, heldOut, caveats, cases }: Calibration): void {
  const [least = 1, most = 1] = extent(cases.flatMap(({ measured, simulated }) => [measured, Math.max(1, simulated)]));
  const domain = [least / 1.3, most * 1.3];
  const range = [HEIGHT - BOTTOM, MARGIN];
  const reach = 1.1 * Math.max(0.01, fitted.max, heldOut?.max ?? 0);
  const key = (): HTMLElement =>
    legend([
      ['fitted', FITTED],
      ['held out', HELD_OUT],
    ]);
  const errors = (name: string, { cases: count, mean, max }: CalibrationErrors): string[] => [
    name,
    grouped(count),
    percent(mean, 1),
    percent(max, 1),
  ];
  const worst = cases.toSorted((a, b) => Math.abs(b.error) - Math.abs(a.error)).slice(0, WORST_SHOWN);
  document.body.append(
    h('header', { class: 'topbar' }, h('h1', {}, `Calibration to ${measurements}`), themeButton()),
    h(
      'main',
      {},
      ...caveats.map((caveat) => h('p', { class: 'notice' }, caveat)),
      card(
        'Measured against simulated',
        key(),
        plot(cases, domain, {
          label: 'simulated cycles',
          scale: scaleLog(domain, range),
          format: '~s',
          of: ({ simulated }) => Math.max(1, simulated),
          exact: (cycles) => cycles,
        }),
      ),
      card(
        'Errors',
        key(),
        plot(cases, domain, {
          label: 'error',
          scale: scaleLinear([-reach, reach], range),
          format: '+~%',
          of: ({ error }) => error,
          exact: () => 0,
        }),
      ),
      card(
        'The fit',
        undefined,
        table(
          ['key', 'was', 'fitted'],
          keys.map(({ key: name, from, to }) => [name, String(from), String(to)]),
        ),
        table(
          ['', 'cases', 'mean error', 'greatest'],
          [errors('fitted', fitted), ...(heldOut ? [errors('held out', heldOut)] : [])],
        ),
      ),
      card(
        'The worst cases',
        undefined,
        table(
          ['case', 'measured', 'simulated', 'error'],
          worst.map((each) => [nameOf(each), grouped(each.measured), grouped(each.simulated), signed(each.error)]),
        ),
      ),
    ),
  );
}

show(JSON.parse(embedded('calibration')!) as Calibration);
