/** What one pass over a geometry file finds, and its points as vertices. */
import { grouped, counted } from '../../model/format.js';
import { DataFault } from '../bytes/chunks.js';
import { paletteAt } from '../generate/pen.js';
import { Structure, type GeometryReader, type PointBlock } from './points.js';

/** A vertex is three floats and four bytes of colour. */
export const VERTEX_WORDS = 4;

export interface Model {
  readonly structure: Structure;
  readonly count: number;
  /** Of the points whose coordinates are all finite. */
  readonly low: readonly number[];
  readonly high: readonly number[];
  /** What turns the file's colours into bytes. 0 if it has none. */
  readonly colorScale: number;
}

/** Files that are meant to have 16 bits of colour often have 8, so the brightest value decides. */
function colorScaleOf(brightest: number, { hasWholeColors }: Structure): number {
  if (brightest === 0) return 0;
  if (brightest > 255) return 1 / 256;
  return brightest <= 1 && !hasWholeColors ? 255 : 1;
}

/** `extent` has the least x, y and z, the greatest, and the brightest channel. Returns how many points are not finite. */
function widen(extent: Float64Array, { count, places, colors }: PointBlock): number {
  let [x0, y0, z0, x1, y1, z1, brightest] = extent;
  let lost = 0;
  for (let at = 0; at < 3 * count; at += 3) {
    const x = places[at];
    const y = places[at + 1];
    const z = places[at + 2];
    if (!Number.isFinite(x + y + z)) {
      lost++;
      continue;
    }
    if (x < x0) x0 = x;
    if (x > x1) x1 = x;
    if (y < y0) y0 = y;
    if (y > y1) y1 = y;
    if (z < z0) z0 = z;
    if (z > z1) z1 = z;
    if (colors[at] > brightest) brightest = colors[at];
    if (colors[at + 1] > brightest) brightest = colors[at + 1];
    if (colors[at + 2] > brightest) brightest = colors[at + 2];
  }
  extent.set([x0, y0, z0, x1, y1, z1, brightest]);
  return lost;
}

export async function scan(read: GeometryReader): Promise<Model> {
  const structure = new Structure();
  const extent = Float64Array.of(Infinity, Infinity, Infinity, -Infinity, -Infinity, -Infinity, 0);
  let [count, lost] = [0, 0];
  for await (const block of read(structure)) {
    count += block.count;
    lost += widen(extent, block);
  }
  if (count === lost) throw new DataFault('it has no points', 'Give a file with something to draw.');
  const greatest = Math.max(structure.faces.greatest, structure.lines.greatest);
  if (greatest >= count)
    throw new DataFault(
      `it refers to a vertex ${grouped(greatest - count + 1)} past the last of its ${grouped(count)}`,
      'It is cut off or damaged.',
    );
  if (lost > 0) structure.warnings.add(`${counted(lost, 'point')} with NaN or infinite coordinates cannot be drawn`);
  return {
    structure,
    count,
    low: [...extent.subarray(0, 3)],
    high: [...extent.subarray(3, 6)],
    colorScale: colorScaleOf(extent[6], structure),
  };
}

const packed = (red: number, green: number, blue: number): number => red | (green << 8) | (blue << 16) | (255 << 24);
const byte = (value: number): number => (value > 0 ? Math.min(value, 255) | 0 : 0);

/**
 * Makes vertices, with z up, within the unit sphere. The centre is taken off in double precision, so that map
 * coordinates lose nothing to 32-bit floats.
 */
export class VertexMaker {
  /** Half the model's extent along each axis, as the vertices have it. */
  readonly reach: readonly number[];
  private readonly centre: number[];
  private readonly scale: number;
  private readonly byHeight = Int32Array.from({ length: 256 }, (_, step) =>
    packed(...(paletteAt(step / 255).map((share) => Math.round(255 * share)) as [number, number, number])),
  );

  constructor(
    private readonly model: Model,
    private readonly isYUp: boolean,
  ) {
    const { low, high } = model;
    const [x, y, z] = low.map((least, axis) => high[axis] / 2 - least / 2);
    this.centre = low.map((least, axis) => least / 2 + high[axis] / 2);
    this.scale = 1 / (Math.hypot(x, y, z) || 1);
    this.reach = (isYUp ? [x, z, y] : [x, y, z]).map((half) => half * this.scale);
  }

  /** Writes a block's vertices from vertex `first` on. */
  write({ count, places, colors }: PointBlock, vertices: Float32Array, first: number): void {
    const { scale, byHeight, isYUp } = this;
    const [centreX, centreY, centreZ] = this.centre;
    const { colorScale } = this.model;
    const rounding = colorScale < 1 ? 0 : 0.5;
    const perHeight = 127.5 / (this.reach[2] || 1);
    const words = new Int32Array(vertices.buffer);
    for (let from = 0, to = VERTEX_WORDS * first; from < 3 * count; from += 3, to += VERTEX_WORDS) {
      const y = (places[from + 1] - centreY) * scale;
      const z = (places[from + 2] - centreZ) * scale;
      vertices[to] = (places[from] - centreX) * scale;
      vertices[to + 1] = isYUp ? -z : y;
      vertices[to + 2] = isYUp ? y : z;
      words[to + 3] =
        colorScale === 0
          ? byHeight[byte(128 + vertices[to + 2] * perHeight)]
          : packed(
              byte(colors[from] * colorScale + rounding),
              byte(colors[from + 1] * colorScale + rounding),
              byte(colors[from + 2] * colorScale + rounding),
            );
    }
  }
}
