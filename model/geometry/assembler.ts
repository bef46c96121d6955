/** Primitive assembly, GL 2.1 §2.6, and polygons drawn as their edges or corners, §3.5.4. */
import type { Draw } from '../commands.js';
import { GL } from '../enums/gl.js';
import type { GeometryState } from '../state.js';
import { clipPolygon, SegmentClipper } from './clip.js';
import { depthOffset, facesFront } from './polygon.js';
import { Outside, Vertex, type Color } from './vertex.js';

/** What a point or a segment has in common with the others of its polygon or strip. */
export class Shading {
  /** The vertex whose colour the whole primitive takes, under flat shading. */
  provoking: Vertex | undefined = undefined;
  backFacing = false;
  usesBackColor = false;
  depthOffset = 0;
  /** Stays set until a segment is drawn, so that the reset outlives a first segment that is clipped away. */
  resetsStipple = true;

  colorOf(vertex: Vertex): Color {
    const source = this.provoking ?? vertex;
    return this.usesBackColor ? source.backColor : source.color;
  }
}

/** Where assembled primitives go. The vertices are only valid during the call. */
export interface PrimitiveSink {
  point(vertex: Vertex, shading: Shading): void;
  line(start: Vertex, end: Vertex, shading: Shading): void;
  /** A point or a segment with nothing left after clipping. */
  clipped(notFinite: boolean): void;
  /** A polygon that faces the way that is filled, which is not modelled. */
  filled(): void;
}

/**
 * Turns the vertices of a glBegin into clipped points and segments.
 *
 *     assembler.begin(mode);
 *     transform.apply(assembler.next(), draw, i); assembler.add(state);  // for each vertex
 *     assembler.end(state);
 */
export class Assembler {
  private mode: Draw['mode'] = GL.POINTS;
  private count = 0;
  /** Slot 0 keeps the first vertex, and slots 1 to 4 the latest four. A GL_POLYGON keeps them all. */
  private readonly slots = Array.from({ length: 5 }, () => new Vertex());
  private readonly corners: Vertex[] = this.slots.slice(0, 4);
  private readonly shading = new Shading();
  private readonly clipper = new SegmentClipper();

  constructor(private readonly sink: PrimitiveSink) {}

  begin(mode: number): void {
    this.mode = mode;
    this.count = 0;
    const { shading } = this;
    shading.provoking = undefined;
    shading.backFacing = shading.usesBackColor = false;
    shading.depthOffset = 0;
    shading.resetsStipple = true;
  }

  /** The vertex to fill in before calling `add`. */
  next(): Vertex {
    if (this.mode !== GL.POLYGON) return this.vertex(this.count);
    return (this.slots[this.count] ??= new Vertex());
  }

  add(state: GeometryState): void {
    const n = this.count++;
    if (this.mode === GL.POINTS) return this.point(this.vertex(n));
    if (this.mode >= GL.TRIANGLES) return this.addToPolygon(n, state);
    if (this.mode === GL.LINES) {
      if (n % 2 === 0) return;
      this.shading.resetsStipple = true;
    }
    if (n > 0) this.segmentOfLine(this.vertex(n - 1), this.vertex(n), state);
  }

  end(state: GeometryState): void {
    const { mode, count, slots } = this;
    if (mode === GL.LINE_LOOP && count >= 2) this.segmentOfLine(this.vertex(count - 1), slots[0], state);
    if (mode === GL.POLYGON && count >= 3) this.polygon(slots, count, slots[0], true, state);
  }

  private vertex(n: number): Vertex {
    return this.slots[n === 0 ? 0 : 1 + (n & 3)];
  }

  private point(vertex: Vertex): void {
    if (vertex.outside === 0 && vertex.w > 0) this.sink.point(vertex, this.shading);
    else this.sink.clipped(vertex.outside === Outside.NotFinite);
  }

  private segmentOfLine(start: Vertex, end: Vertex, state: GeometryState): void {
    this.shading.provoking = state.shadeModel === GL.FLAT ? end : undefined;
    this.segment(start, end, state);
  }

  private segment(start: Vertex, end: Vertex, state: GeometryState): void {
    const outside = start.outside | end.outside;
    if (outside !== 0) {
      if (outside & Outside.NotFinite) return this.sink.clipped(true);
      if (start.outside & end.outside || !this.clipper.clip(start, end, state)) return this.sink.clipped(false);
      ({ start, end } = this.clipper);
    }
    if (!(start.w > 0 && end.w > 0)) return this.sink.clipped(false);
    this.sink.line(start, end, this.shading);
    this.shading.resetsStipple = false;
  }

  /** Draws the triangle or quad, if any, that vertex `n` completes. */
  private addToPolygon(n: number, state: GeometryState): void {
    const { mode } = this;
    const odd = n & 1;
    if (mode === GL.TRIANGLES && n % 3 === 2) this.face(n, 3, n - 2, n - 1, n, n, state);
    else if (mode === GL.TRIANGLE_STRIP && n >= 2) this.face(n, 3, n - 2 + odd, n - 1 - odd, n, n, state);
    else if (mode === GL.TRIANGLE_FAN && n >= 2) this.face(n, 3, 0, n - 1, n, n, state);
    else if (mode === GL.QUADS && n % 4 === 3) this.face(n, 4, n - 3, n - 2, n - 1, n, state);
    else if (mode === GL.QUAD_STRIP && n >= 3 && odd) this.face(n, 4, n - 3, n - 2, n, n - 1, state);
  }

  private face(last: number, count: number, a: number, b: number, c: number, d: number, state: GeometryState): void {
    const { corners, mode } = this;
    corners[0] = this.vertex(a);
    corners[1] = this.vertex(b);
    corners[2] = this.vertex(c);
    corners[3] = this.vertex(d);
    this.polygon(corners, count, this.vertex(last), mode === GL.TRIANGLES || mode === GL.QUADS, state);
  }

  /** Strips and fans ignore edge flags: `flagged` is false for them. */
  private polygon(corners: Vertex[], count: number, provoking: Vertex, flagged: boolean, state: GeometryState): void {
    let outside = 0;
    for (let i = 0; i < count; i++) outside |= corners[i].outside;
    if (outside & Outside.NotFinite) return this.sink.clipped(true);

    const front = facesFront(corners, count, state);
    if (state.cullFace && state.cullFaceMode !== (front ? GL.BACK : GL.FRONT)) return;
    const polygonMode = front ? state.frontPolygonMode : state.backPolygonMode;
    if (polygonMode === GL.FILL) return this.sink.filled();

    const { shading } = this;
    const offsets = polygonMode === GL.LINE ? state.polygonOffsetLine : state.polygonOffsetPoint;
    shading.provoking = state.shadeModel === GL.FLAT ? provoking : undefined;
    shading.backFacing = !front;
    shading.usesBackColor = !front && state.lighting && state.lightModelTwoSide;
    shading.depthOffset = offsets ? depthOffset(corners, count, state) : 0;
    shading.resetsStipple = true;

    if (outside & Outside.UserPlanes) {
      const whole = corners.slice(0, count).map((vertex) => ({ vertex, boundary: !flagged || vertex.edgeFlag }));
      const cut = clipPolygon(whole, state);
      cut.forEach(({ vertex, boundary }, i) => {
        if (boundary) this.edge(polygonMode, vertex, cut[(i + 1) % cut.length].vertex, state);
      });
      // A polygon with nothing left goes on below, where its edges are counted as clipped.
      if (cut.length > 0) return;
    }
    for (let i = 0; i < count; i++) {
      if (!flagged || corners[i].edgeFlag) this.edge(polygonMode, corners[i], corners[(i + 1) % count], state);
    }
  }

  private edge(polygonMode: number, start: Vertex, end: Vertex, state: GeometryState): void {
    if (polygonMode === GL.LINE) this.segment(start, end, state);
    else this.point(start);
  }
}
