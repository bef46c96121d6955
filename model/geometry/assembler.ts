/** Primitive assembly, GL 2.1 §2.6, and polygons as triangles, edges or corners, §3.5. */
import type { Draw } from '../commands.js';
import { GL } from '../enums/gl.js';
import type { GeometryState } from '../state.js';
import { clipPolygon, SegmentClipper, type Corner } from './clip.js';
import { depthOffset, facesFront } from './polygon.js';
import { Outside, Vertex, type Color } from './vertex.js';

/** What a point or a segment has in common with the others of its polygon or strip. */
export class Shading {
  /** The vertex whose values the whole primitive takes where they are flat, and whether its colour is. */
  provoking = new Vertex();
  isFlat = false;
  /** Counts the points, segments and polygons of a draw from 0. */
  number = 0;
  backFacing = false;
  usesBackColor = false;
  depthOffset = 0;
  /** Stays set until a segment is drawn, so that the reset outlives a first segment that is clipped away. */
  resetsStipple = true;

  colorOf(vertex: Vertex): Color {
    const source = this.isFlat ? this.provoking : vertex;
    return this.usesBackColor ? source.backColor : source.color;
  }
}

/** Where assembled primitives go. The vertices are only valid during the call. */
export interface PrimitiveSink {
  point(vertex: Vertex, shading: Shading): void;
  line(start: Vertex, end: Vertex, shading: Shading): void;
  triangle(a: Vertex, b: Vertex, c: Vertex, shading: Shading): void;
  /** A primitive with nothing left after clipping. */
  clipped(notFinite: boolean): void;
}

/**
 * Turns the vertices of a glBegin into clipped points, segments and triangles.
 *
 *     assembler.begin(mode);
 *     transform.apply(assembler.next(), draw, i); assembler.add(state);  // for each vertex
 *     assembler.end(state);
 */
export class Assembler {
  private mode: Draw['mode'] = GL.POINTS;
  private count = 0;
  /** Whether a polygon that faces back takes its vertices' back colours. */
  isTwoSided = false;
  /** Slot 0 keeps the first vertex, and slots 1 to 4 the latest four. A GL_POLYGON keeps them all. */
  private readonly slots = Array.from({ length: 5 }, () => new Vertex());
  private readonly corners: Vertex[] = this.slots.slice(0, 4);
  private readonly triangle: Vertex[] = this.slots.slice(0, 3);
  private readonly shading = new Shading();
  private readonly clipper = new SegmentClipper();

  constructor(private readonly sink: PrimitiveSink) {}

  /** `number` is that of the first primitive. */
  begin(mode: number, number = 0): void {
    this.mode = mode;
    this.count = 0;
    const { shading } = this;
    shading.isFlat = false;
    shading.number = number;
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
    if (this.mode === GL.POINTS) {
      this.point((this.shading.provoking = this.vertex(n)));
      this.shading.number++;
      return;
    }
    if (this.mode >= GL.TRIANGLES) return this.addToPolygon(n, state);
    if (this.mode === GL.LINES) {
      if (n % 2 === 0) return;
      this.shading.resetsStipple = true;
    }
    if (n > 0) this.segmentOfLine(this.vertex(n - 1), this.vertex(n), state);
  }

  /** Counts points that went another way. */
  skip(points: number): void {
    this.shading.number += points;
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
    const { shading } = this;
    shading.provoking = state.firstVertexProvokes ? start : end;
    shading.isFlat = state.shadeModel === GL.FLAT;
    this.segment(start, end, state);
    shading.number++;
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
    const first = state.firstVertexProvokes;
    if (mode === GL.TRIANGLES && n % 3 === 2) this.face(first ? n - 2 : n, 3, n - 2, n - 1, n, n, state);
    else if (mode === GL.TRIANGLE_STRIP && n >= 2)
      this.face(first ? n - 2 : n, 3, n - 2 + odd, n - 1 - odd, n, n, state);
    else if (mode === GL.TRIANGLE_FAN && n >= 2) this.face(first ? n - 1 : n, 3, 0, n - 1, n, n, state);
    else if (mode === GL.QUADS && n % 4 === 3) this.face(n, 4, n - 3, n - 2, n - 1, n, state);
    else if (mode === GL.QUAD_STRIP && n >= 3 && odd) this.face(n, 4, n - 3, n - 2, n, n - 1, state);
  }

  private face(
    provoking: number,
    count: number,
    a: number,
    b: number,
    c: number,
    d: number,
    state: GeometryState,
  ): void {
    const { corners, mode } = this;
    corners[0] = this.vertex(a);
    corners[1] = this.vertex(b);
    corners[2] = this.vertex(c);
    corners[3] = this.vertex(d);
    this.polygon(corners, count, this.vertex(provoking), mode === GL.TRIANGLES || mode === GL.QUADS, state);
  }

  /** Strips and fans ignore edge flags: `flagged` is false for them. */
  private polygon(corners: Vertex[], count: number, provoking: Vertex, flagged: boolean, state: GeometryState): void {
    const { shading } = this;
    shading.provoking = provoking;
    shading.isFlat = state.shadeModel === GL.FLAT;
    shading.resetsStipple = true;
    let outside = 0;
    for (let i = 0; i < count; i++) outside |= corners[i].outside;
    if (outside & Outside.NotFinite) this.sink.clipped(true);
    else if (state.frontPolygonMode === GL.FILL && state.backPolygonMode === GL.FILL) this.fill(corners, count, state);
    else {
      const polygonMode = this.turn(corners, count, state);
      if (polygonMode === GL.FILL) this.fill(corners, count, state);
      else if (polygonMode !== undefined) this.outline(corners, count, polygonMode, outside, flagged, state);
    }
    shading.number++;
  }

  /** Sets what follows from the way that a polygon faces. Returns how that face is drawn, unless it is culled. */
  private turn(corners: readonly Vertex[], count: number, state: GeometryState): number | undefined {
    const front = facesFront(corners, count, state);
    if (state.cullFace && state.cullFaceMode !== (front ? GL.BACK : GL.FRONT)) return undefined;
    const polygonMode = front ? state.frontPolygonMode : state.backPolygonMode;
    const unfilledOffset = polygonMode === GL.LINE ? state.polygonOffsetLine : state.polygonOffsetPoint;
    const { shading } = this;
    shading.backFacing = !front;
    shading.usesBackColor = !front && this.isTwoSided;
    shading.depthOffset = (polygonMode === GL.FILL ? state.polygonOffsetFill : unfilledOffset)
      ? depthOffset(corners, count, state)
      : 0;
    return polygonMode;
  }

  /** A fan, in which each triangle faces its own way. GL leaves the diagonals open; a quad's go through its last vertex. */
  private fill(corners: readonly Vertex[], count: number, state: GeometryState): void {
    const { triangle, shading } = this;
    const hub = this.mode === GL.QUADS ? 3 : 0;
    for (let i = 1; i + 1 < count; i++) {
      const a = (triangle[0] = corners[hub]);
      const b = (triangle[1] = corners[(hub + i) % count]);
      const c = (triangle[2] = corners[(hub + i + 1) % count]);
      if (this.turn(triangle, 3, state) !== GL.FILL) continue;
      const outside = a.outside | b.outside | c.outside;
      if (outside === 0 && a.w > 0 && b.w > 0 && c.w > 0) this.sink.triangle(a, b, c, shading);
      else if (a.outside & b.outside & c.outside) this.sink.clipped(false);
      else
        this.fillCut(
          clipPolygon(
            triangle.map((vertex) => ({ vertex, boundary: true })),
            outside,
            state,
          ),
        );
    }
  }

  private fillCut(cut: readonly Corner[]): void {
    const left = cut.map(({ vertex }) => vertex).filter(({ w, outside }) => w > 0 && outside !== Outside.NotFinite);
    if (left.length < 3) this.sink.clipped(false);
    for (let i = 2; i < left.length; i++) this.sink.triangle(left[0], left[i - 1], left[i], this.shading);
  }

  /**
   * A cut by a user's plane becomes an edge. The view volume is left to the segment clipper, so it adds none. GL's text
   * would outline the viewport there, which real implementations do not.
   */
  private outline(
    corners: Vertex[],
    count: number,
    polygonMode: number,
    outside: number,
    flagged: boolean,
    state: GeometryState,
  ): void {
    if (outside & Outside.UserPlanes) {
      const whole = corners.slice(0, count).map((vertex) => ({ vertex, boundary: !flagged || vertex.edgeFlag }));
      const cut = clipPolygon(whole, Outside.UserPlanes, state);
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
