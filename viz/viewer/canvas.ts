import { rgb } from 'd3';
import { currentTheme, resolveColor } from '../shared/palette.js';

const resolved = new Map<string, string>();

/** A colour of the current theme, such as `var(--busy)`, in a form that a canvas takes. */
export function ink(color: string): string {
  const key = `${currentTheme()} ${color}`;
  if (!resolved.has(key)) resolved.set(key, resolveColor(color));
  return resolved.get(key)!;
}

/** An opaque colour as the four bytes of an `ImageData` pixel. */
export function packed(color: string): number {
  const { r, g, b } = rgb(color);
  return Math.round(r) | (Math.round(g) << 8) | (Math.round(b) << 16) | (255 << 24);
}

export const pixelsOf = (image: ImageData): Int32Array => new Int32Array(image.data.buffer);

export function font(size: number, weight = 400): string {
  return `${weight} ${size}px Inter, system-ui, sans-serif`;
}

/** Sizes a canvas for the screen's density and clears it. The context then draws in CSS pixels. */
export function prepare(canvas: HTMLCanvasElement, width: number, height: number): CanvasRenderingContext2D {
  const [across, down] = [width, height].map((side) => Math.max(1, Math.round(side * devicePixelRatio)));
  if (canvas.width !== across) canvas.width = across;
  if (canvas.height !== down) canvas.height = down;
  // Stretched to a parent whose size is fractional, it would blur.
  canvas.style.width = `${width}px`;
  canvas.style.height = `${height}px`;
  const context = canvas.getContext('2d')!;
  context.reset();
  context.scale(devicePixelRatio, devicePixelRatio);
  context.textBaseline = 'middle';
  return context;
}

/** Writes the first of some texts that fits between two x positions, centred, or nothing if none does. */
export function label(context: CanvasRenderingContext2D, [left, right]: number[], y: number, ...texts: string[]): void {
  const text = right - left < 16 ? undefined : texts.find((t) => context.measureText(t).width + 6 <= right - left);
  if (text === undefined) return;
  context.textAlign = 'center';
  context.fillText(text, (left + right) / 2, y);
}
