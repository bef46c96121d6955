import type { Call, Value } from '../../driver/call.js';

/** From the cold to the hot end of the palette. */
const PALETTE = [
  [0.2, 0.3, 0.95],
  [0.1, 0.8, 0.9],
  [0.95, 0.95, 0.75],
  [1, 0.6, 0.2],
  [0.95, 0.2, 0.5],
];

/** Red, green and blue at `heat`, from 0 to 1. */
export function paletteAt(heat: number): number[] {
  const place = Math.min(Math.max(heat, 0), 1) * (PALETTE.length - 1);
  const index = Math.min(Math.floor(place), PALETTE.length - 2);
  return PALETTE[index].map((cold, at) => cold + (PALETTE[index + 1][at] - cold) * (place - index));
}

/** Collects calls, numbered as the lines of the script that they would be saved as. */
export class Pen {
  calls: Call[] = [];
  /** The first line of a saved script is a comment. */
  private line = 2;

  /** @param alpha Goes with every colour. */
  constructor(private readonly alpha: number) {}

  call(name: string, ...args: Value[]): void {
    this.calls.push({ name, args, result: null, thread: 0, position: this.line++, recorded: false });
  }

  vertex(x: number, y: number, z: number): void {
    this.call('glVertex3f', tidy(x), tidy(y), tidy(z));
  }

  /** Sets the colour at `heat` (0 to 1) in the palette. */
  colour(heat: number, brightness = 1): void {
    this.call('glColor4f', ...paletteAt(heat).map((channel) => tidy(channel * brightness)), this.alpha);
  }

  take(): Call[] {
    const calls = this.calls;
    this.calls = [];
    return calls;
  }
}

/** Rounds to four decimals, finer than any subpixel grid in use, so that a saved script is short and still exact. */
export function tidy(value: number): number {
  return Math.round(value * 1e4) / 1e4 + 0;
}
