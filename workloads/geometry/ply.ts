/** PLY, as text and in both byte orders: the elements `vertex`, `face`, `tristrips` and `edge`. */
import { grouped } from '../../model/format.js';
import { ChunkReader, DataFault, type Chunks } from '../bytes/chunks.js';
import { coordinateOf } from './lines.js';
import type { PlyElement, PlyHeader } from './plyHeader.js';
import { PointBlock, type Structure } from './points.js';

const WINDOW_BYTES = 2 ** 20;
const OF_POINT = ['x', 'y', 'z', '(diffuse_)?r(ed)?', '(diffuse_)?g(reen)?', '(diffuse_)?b(lue)?'];

/** By property: a number, or a list. */
type Item = (number | number[])[];

const propertyOf = ({ properties }: PlyElement, pattern: string, isList = false): number =>
  properties.findIndex(
    ({ name, length }) => new RegExp(`^${pattern}$`).test(name) && isList === (length !== undefined),
  );

const cutOff = ({ name, count }: PlyElement, done: number): DataFault =>
  new DataFault(
    `its header states ${grouped(count)} of the element ${name}, but it ends after ${grouped(done)}`,
    'It is cut off, or its header is wrong.',
  );

const tooLong = (): DataFault =>
  new DataFault('it goes on after all that its header states', 'The counts or the properties in its header are wrong.');

function pointColumns(element: PlyElement, structure: Structure): number[] {
  const columns = OF_POINT.map((name) => propertyOf(element, name));
  if (columns.slice(0, 3).includes(-1))
    throw new DataFault('its vertices lack x, y or z', 'Export it again with positions.');
  if (columns.includes(-1)) return columns.slice(0, 3);
  structure.hasWholeColors = element.properties[columns[3]].type.isWhole;
  return columns;
}

function checked(points: number[], { name }: PlyElement): number[] {
  const wrong = points.find((point) => !(Number.isInteger(point) && point >= 0));
  if (wrong !== undefined) throw new DataFault(`one of its element ${name} has the vertex number ${wrong}`);
  return points;
}

/** What to do with each item of an element. */
function takerOf(element: PlyElement, block: PointBlock, structure: Structure): (item: Item) => void {
  if (element.name === 'vertex') {
    const [x, y, z, red, green, blue] = pointColumns(element, structure);
    return (item) =>
      block.add(
        item[x] as number,
        item[y] as number,
        item[z] as number,
        item[red] as number,
        item[green] as number,
        item[blue] as number,
      );
  }
  const list = propertyOf(element, 'vertex_ind(ex|ices)', true);
  const ends = [propertyOf(element, 'vertex_?1'), propertyOf(element, 'vertex_?2')];
  if (element.name === 'face' && list >= 0)
    return (item) => structure.faces.add(checked(item[list] as number[], element));
  if (element.name === 'edge' && list >= 0)
    return (item) => structure.lines.add(checked(item[list] as number[], element));
  if (element.name === 'edge' && !ends.includes(-1))
    return (item) =>
      structure.lines.add(
        checked(
          ends.map((end) => item[end] as number),
          element,
        ),
      );
  if (element.name === 'tristrips' && list >= 0) {
    return (item) => {
      const strip = item[list] as number[];
      for (let at = 3; at <= strip.length; at++)
        if (!strip.slice(at - 3, at).includes(-1)) structure.faces.add(checked(strip.slice(at - 3, at), element));
    };
  }
  if (element.count > 0 && /^(face|edge)$/.test(element.name))
    structure.warnings.add(`its element ${element.name} names no vertices, and is left out`);
  return () => {};
}

export async function* readTextPly(
  text: AsyncIterable<string[]>,
  header: PlyHeader,
  structure: Structure,
): AsyncIterable<PointBlock> {
  const block = new PointBlock();
  const elements = header.elements.filter(({ count }) => count > 0);
  const takers = elements.map((element) => takerOf(element, block, structure));
  let [number, current, done] = [0, 0, 0];
  for await (const lines of text) {
    for (const line of lines) {
      if (++number <= header.lines || /^[\s\0]*$|^\s*(comment|#)/.test(line)) continue;
      if (current === elements.length) throw tooLong();
      const words = line.trim().split(/\s+/);
      let at = 0;
      const next = (): number => coordinateOf(words[at++], number);
      const item = elements[current].properties.map(({ length }) =>
        length ? Array.from({ length: Math.min(next(), words.length) }, next) : next(),
      );
      // MeshLab writes more of a face than it declares. With a vertex, the line is more likely to be some other element's.
      if (at < words.length && elements[current].name === 'vertex')
        throw new DataFault(
          `line ${number} has more numbers than its header gives a vertex`,
          'The counts or the properties in its header are wrong.',
        );
      takers[current](item);
      if (++done === elements[current].count) [current, done] = [current + 1, 0];
      if (block.room === 0) yield* block.handOn();
    }
  }
  if (current < elements.length) throw cutOff(elements[current], done);
  yield* block.handOn(true);
}

/** A window on a file's bytes. */
class Window {
  private bytes = new Uint8Array(WINDOW_BYTES);
  view = new DataView(this.bytes.buffer);
  at = 0;
  end = 0;

  constructor(readonly reader: ChunkReader) {}

  /** Keeps what is unread, and reads on. Returns false at the end of the file. */
  async refill(): Promise<boolean> {
    const rest = this.bytes.slice(this.at, this.end);
    if (rest.length === this.bytes.length)
      this.view = new DataView((this.bytes = new Uint8Array(2 * rest.length)).buffer);
    this.bytes.set(rest);
    const { length } = await this.reader.readInto(this.bytes.subarray(rest.length));
    [this.at, this.end] = [0, rest.length + length];
    return length > 0;
  }

  /** Nothing if the window does not hold all of it. */
  item({ properties }: PlyElement, isLittle: boolean): Item | undefined {
    const { view, end } = this;
    const item: Item = [];
    let { at } = this;
    for (const { type, length } of properties) {
      if (at + (length ?? type).bytes > end) return undefined;
      const count = length ? Math.max(0, length.read(view, at, isLittle)) : 1;
      const start = at + (length?.bytes ?? 0);
      if ((at = start + count * type.bytes) > end) return undefined;
      item.push(
        length
          ? Array.from({ length: count }, (_, i) => type.read(view, start + i * type.bytes, isLittle))
          : type.read(view, start, isLittle),
      );
    }
    this.at = at;
    return item;
  }
}

/** Reads vertices without lists, a column at a time. Returns how many, of at most `left`. */
function takePoints(
  window: Window,
  { properties }: PlyElement,
  columns: readonly number[],
  block: PointBlock,
  left: number,
  isLittle: boolean,
): number {
  const offsetOf = (property: number): number =>
    properties.slice(0, property).reduce((sum, { type }) => sum + type.bytes, 0);
  const stride = offsetOf(properties.length);
  const count = Math.min(left, block.room, Math.floor((window.end - window.at) / stride));
  const { view } = window;
  columns.forEach((property, index) => {
    const { type } = properties[property];
    const values = index < 3 ? block.places : block.colors;
    const end = 3 * (block.count + count);
    let [from, to] = [window.at + offsetOf(property), 3 * block.count + (index % 3)];
    if (type.bytes === 4 && !type.isWhole && index < 3)
      for (const { places } = block; to < end; to += 3, from += stride) places[to] = view.getFloat32(from, isLittle);
    else if (type.bytes === 1 && index >= 3)
      for (const { colors } = block; to < end; to += 3, from += stride) colors[to] = view.getUint8(from);
    else for (; to < end; to += 3, from += stride) values[to] = type.read(view, from, isLittle);
  });
  block.count += count;
  window.at += count * stride;
  return count;
}

export async function* readBinaryPly(
  chunks: Chunks,
  header: PlyHeader,
  structure: Structure,
): AsyncIterable<PointBlock> {
  const block = new PointBlock();
  const window = new Window(new ChunkReader(chunks));
  const isLittle = header.format === 'binary_little_endian';
  try {
    await window.reader.read(header.length);
    for (const element of header.elements) {
      const take = takerOf(element, block, structure);
      const columns =
        element.name === 'vertex' &&
        element.properties.every(({ length }) => !length) &&
        pointColumns(element, structure);
      for (let done = 0; done < element.count;) {
        const item = columns ? undefined : window.item(element, isLittle);
        if (item) take(item);
        const count = columns
          ? takePoints(window, element, columns, block, element.count - done, isLittle)
          : Number(item !== undefined);
        if (count === 0 && !(await window.refill())) throw cutOff(element, done);
        done += count;
        if (block.room === 0) yield* block.handOn();
      }
    }
    await window.refill();
    // Some writers end with a line break.
    if (window.end - window.at > 2) throw tooLong();
    yield* block.handOn(true);
  } finally {
    await window.reader.close();
  }
}
