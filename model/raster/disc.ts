import { saturate } from '../clamp.js';
import { denoised, type Pixels, type Shape } from './shape.js';

/** A smooth or multisample point, GL 2.1 §3.3.1 and §3.3.3. */
export class Disc implements Shape {
  private x = 0.5;
  private y = 0.5;
  private radius = 0.5;

  set(x: number, y: number, diameter: number): void {
    this.x = x;
    this.y = y;
    this.radius = diameter / 2;
  }

  areas({ x, y }: Pixels, from: number, to: number, result: Float32Array): void {
    for (let i = from; i < to; i++) {
      // Mirror the pixel so that its centre is in the first quadrant.
      const right = Math.abs(x[i] + 0.5 - this.x) + 0.5;
      const top = Math.abs(y[i] + 0.5 - this.y) + 0.5;
      if (right * right + top * top <= this.radius * this.radius) {
        result[i] = 1;
        continue;
      }
      // Its near sides may still cross the axes. Parts 1 to 3 are what lies beyond them, mirrored too.
      let area = 0;
      for (let part = 0; part < 4; part++) {
        const farX = part & 1 ? 1 - right : right;
        const farY = part & 2 ? 1 - top : top;
        if (farX > 0 && farY > 0) area += this.inQuadrant(Math.max(farX - 1, 0), farX, Math.max(farY - 1, 0), farY);
      }
      result[i] = denoised(area);
    }
  }

  ramp(x: number, y: number): number {
    const dx = x + 0.5 - this.x;
    const dy = y + 0.5 - this.y;
    return saturate(this.radius + 0.5 - Math.sqrt(dx * dx + dy * dy));
  }

  /** A sample on the circle is outside. */
  contains(x: number, y: number): boolean {
    const dx = x - this.x;
    const dy = y - this.y;
    return dx * dx + dy * dy < this.radius * this.radius;
  }

  /** The disc's area in a box of the first quadrant: the polygon under the chord, plus the segment over it. */
  private inQuadrant(left: number, right: number, bottom: number, top: number): number {
    const squared = this.radius * this.radius;
    if (left * left + bottom * bottom >= squared) return 0;
    if (right * right + top * top <= squared) return (right - left) * (top - bottom);
    // The arc comes in through the top or the left side, and goes out through the right side or the bottom.
    const throughTop = left * left + top * top < squared;
    const inX = throughTop ? Math.sqrt(squared - top * top) : left;
    const inY = throughTop ? top : Math.sqrt(squared - left * left);
    const throughRight = right * right + bottom * bottom < squared;
    const outX = throughRight ? right : Math.sqrt(squared - bottom * bottom);
    const outY = throughRight ? Math.sqrt(squared - right * right) : bottom;
    const underChord = (inX - left) * (top - bottom) + (outX - inX) * ((inY + outY) / 2 - bottom);
    const sine = Math.sqrt(((outX - inX) ** 2 + (inY - outY) ** 2) / (4 * squared));
    return underChord + squared * (Math.asin(sine) - sine * Math.sqrt(1 - sine * sine));
  }
}
