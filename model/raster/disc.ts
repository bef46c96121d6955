import { saturate } from '../clamp.js';
import type { Shape } from './shape.js';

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

  area(x: number, y: number): number {
    // Mirror the pixel so that its centre is in the first quadrant. Its near sides may still cross the axes.
    const right = Math.abs(x + 0.5 - this.x) + 0.5;
    const top = Math.abs(y + 0.5 - this.y) + 0.5;
    if (right * right + top * top <= this.radius * this.radius) return 1;
    const left = right - 1;
    const bottom = top - 1;
    let area = this.inQuadrant(Math.max(left, 0), right, Math.max(bottom, 0), top);
    if (left < 0) area += this.inQuadrant(0, -left, Math.max(bottom, 0), top);
    if (bottom < 0) area += this.inQuadrant(Math.max(left, 0), right, 0, -bottom);
    if (left < 0 && bottom < 0) area += this.inQuadrant(0, -left, 0, -bottom);
    return area;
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
