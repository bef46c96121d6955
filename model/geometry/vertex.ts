import type { VertexRecord } from '../shader/kernels.js';

/** A transformed vertex. The vertex stage reuses a few of these, so none outlives the primitives that it is in. */
export class Vertex {
  // Every real starts as a fraction so that V8 stores the fields as doubles from the first object on.
  /** Clip coordinates. */
  x = 0.5;
  y = 0.5;
  z = 0.5;
  w = 0.5;
  /** Eye coordinates; set only when the state needs them. */
  eyeX = 0.5;
  eyeY = 0.5;
  eyeZ = 0.5;
  eyeW = 0.5;
  /** Primary plus secondary colour, so r, g and b may reach 2 until a fragment clamps them. */
  readonly color = new Color();
  /** The colour for a back-facing polygon under two-sided lighting. */
  readonly backColor = new Color();
  fog = 0.5;
  edgeFlag = true;
  /** A bit for each plane that the vertex is outside of: see `Outside`. */
  outside = 0;
  /** With a program: what it hands on, and the layout of that. */
  record = new Float64Array(0);
  layout: VertexRecord | undefined = undefined;

  /** Returns the record, with room for a layout. */
  use(layout: VertexRecord): Float64Array {
    this.layout = layout;
    if (this.record.length < layout.outputs.length) this.record = new Float64Array(2 * layout.outputs.length);
    return this.record;
  }

  /** Becomes the point at `t` on the way from `from` to `to`. Either may be this vertex. */
  mix(from: Vertex, to: Vertex, t: number): void {
    if (from.layout) this.mixRecords(from, to, t, from.layout);
    else this.layout = undefined;
    this.x = from.x + t * (to.x - from.x);
    this.y = from.y + t * (to.y - from.y);
    this.z = from.z + t * (to.z - from.z);
    this.w = from.w + t * (to.w - from.w);
    this.eyeX = from.eyeX + t * (to.eyeX - from.eyeX);
    this.eyeY = from.eyeY + t * (to.eyeY - from.eyeY);
    this.eyeZ = from.eyeZ + t * (to.eyeZ - from.eyeZ);
    this.eyeW = from.eyeW + t * (to.eyeW - from.eyeW);
    this.fog = from.fog + t * (to.fog - from.fog);
    this.color.mix(from.color, to.color, t);
    this.backColor.mix(from.backColor, to.backColor, t);
  }

  /** What has no perspective goes by the share of the way on the screen. */
  private mixRecords(from: Vertex, to: Vertex, t: number, layout: VertexRecord): void {
    const [a, b, record] = [from.record, to.record, this.use(layout)];
    const onScreen = (t * to.w) / (from.w + t * (to.w - from.w));
    for (let i = 0; i < layout.outputs.length; i++)
      record[i] = a[i] + (layout.linear.includes(i) ? onScreen : t) * (b[i] - a[i]);
  }
}

export class Color {
  r = 0.5;
  g = 0.5;
  b = 0.5;
  a = 0.5;
  /** The part of r, g and b that is the secondary colour. It is set only for a draw with a program, and before clipping. */
  secondaryR = 0.5;
  secondaryG = 0.5;
  secondaryB = 0.5;

  mix(from: Color, to: Color, t: number): void {
    this.r = from.r + t * (to.r - from.r);
    this.g = from.g + t * (to.g - from.g);
    this.b = from.b + t * (to.b - from.b);
    this.a = from.a + t * (to.a - from.a);
  }
}

/** Bits 0 to 5 are the planes −x, +x, −y, +y, −z, +z of the view volume. The user's planes follow. */
export enum Outside {
  FirstUserPlane = 6,
  PlaneCount = 14,
  UserPlanes = 0x3fc0,
  /** The position is NaN or infinite. */
  NotFinite = 0x4000,
}
