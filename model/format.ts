/** Numbers as people read them. These avoid `Intl`, which is slow to start and varies with the locale. */

/** 1234567 as `1,234,567`. */
export function grouped(count: number): string {
  return String(Math.round(count)).replace(/\B(?=(\d{3})+$)/g, ',');
}

/** `1 frame`, `2 frames`. */
export function counted(count: number, noun: string): string {
  return `${grouped(count)} ${noun}${count === 1 ? '' : 's'}`;
}

/** One decimal. Only exactly none is 0%, and only all is 100%. */
export function percent(part: number, whole: number): string {
  if (part === 0 || whole === 0) return '0%';
  if (part === whole) return '100%';
  const share = ((100 * part) / whole).toFixed(1);
  if (share === '0.0') return '<0.1%';
  return share === '100.0' ? '>99.9%' : `${share}%`;
}

/** Three significant digits. */
export function rounded(value: number): string {
  return String(Number(value.toPrecision(3)));
}

const PREFIXES = ['n', 'µ', 'm', '', 'k', 'M', 'G', 'T'];

/** Three significant digits with an SI prefix: `1.25 M`, or with a unit `340 µs`. */
export function scaled(value: number, unit = ''): string {
  const exponent = value === 0 ? 0 : Math.floor(Math.log10(Number(value.toPrecision(3))) / 3);
  const step = Math.min(PREFIXES.length - 1, Math.max(0, exponent + 3));
  return `${rounded(value / 1000 ** (step - 3))} ${PREFIXES[step]}${unit}`.trimEnd();
}

/** An area of the cost model. Those in mm² are small numbers. */
export function areaText(area: number): string {
  return area.toFixed(area < 20 ? 3 : 1);
}

/** A stored architecture may be from before there was a choice. */
export const areaUnits = ({ cost }: { readonly cost: { readonly units?: string } }): string =>
  cost.units === 'physical' ? 'mm²' : 'relative units';
