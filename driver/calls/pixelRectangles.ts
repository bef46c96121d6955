/** The raster position, bitmaps and pixel rectangles (GL 2.1, sections 2.13, 3.6, 3.7 and 4.3.3). */
import { saturate } from '../../model/clamp.js';
import { Attribute, ExtraSlot, type Draw } from '../../model/commands.js';
import { GL } from '../../model/enums/gl.js';
import { Transform } from '../../model/geometry/transform.js';
import { Vertex } from '../../model/geometry/vertex.js';
import { MAX_SIDE } from '../../model/surface.js';
import { DEPTH24_STENCIL8, RGBA8 } from '../../model/texture/formats.js';
import { MAX_TEXTURE_UNITS } from '../bounds.js';
import type { CallTable, Definition, Variant } from '../definition.js';
import { Lack } from '../draw/lacks.js';
import { ALL_ATTRIBUTES, NOTHING_INHERITED } from '../draw/vertices.js';
import type { GlProcess } from '../glProcess.js';
import { copyToImage } from '../pixels/copies.js';
import { drawRectangle, type Rectangle } from '../pixels/rectangle.js';
import { changesPixels, type PixelStore } from '../pixels/state.js';
import { unpack, unpackBits } from '../pixels/unpack.js';
import type { Pointer } from '../signature.js';
import { transform } from '../state/matrix.js';

const STORE_FIELDS = new Map<number, keyof PixelStore>([
  [GL.UNPACK_ALIGNMENT, 'alignment'],
  [GL.UNPACK_ROW_LENGTH, 'rowLength'],
  [GL.UNPACK_IMAGE_HEIGHT, 'imageHeight'],
  [GL.UNPACK_SKIP_PIXELS, 'skipPixels'],
  [GL.UNPACK_SKIP_ROWS, 'skipRows'],
  [GL.UNPACK_SKIP_IMAGES, 'skipImages'],
  [GL.UNPACK_SWAP_BYTES, 'swapBytes'],
  [GL.UNPACK_LSB_FIRST, 'lsbFirst'],
]);
const SCALES: readonly number[] = [GL.RED_SCALE, GL.GREEN_SCALE, GL.BLUE_SCALE, GL.ALPHA_SCALE, GL.DEPTH_SCALE];
const BIASES: readonly number[] = [GL.RED_BIAS, GL.GREEN_BIAS, GL.BLUE_BIAS, GL.ALPHA_BIAS, GL.DEPTH_BIAS];

/** The rest of the store is for reading back, which changes no pixel. */
function pixelStore(gl: GlProcess, pname: number, given: number): void {
  const field = STORE_FIELDS.get(pname);
  const value = Math.round(given);
  if (!field) return;
  if (!(value >= 0) || (field === 'alignment' && ![1, 2, 4, 8].includes(value))) gl.raise(GL.INVALID_VALUE);
  else gl.context.pixelStore = { ...gl.context.pixelStore, [field]: value };
}

function pixelTransfer(gl: GlProcess, pname: number, value: number): void {
  const { local } = gl.context;
  const changed = (names: readonly number[], values: readonly number[]): number[] =>
    values.map((old, index) => (names[index] === pname ? value : old));
  const { scales, biases, mapsColor } = local.transfer;
  local.transfer = {
    scales: changed(SCALES, scales),
    biases: changed(BIASES, biases),
    mapsColor: pname === GL.MAP_COLOR ? value !== 0 : mapsColor,
  };
}

const transformer = new Transform();

function rasterPos(gl: GlProcess, x: number, y: number, z = 0, w = 1): void {
  const { state, current, draw, local, extras } = gl.context;
  draw.writer.append(x, y, z, w, current.values);
  const geometry = state.snapshotGeometry();
  // Fog is said to be on so that the distance is worked out.
  const point = {
    mode: GL.POINTS,
    vertices: draw.writer.take(NOTHING_INHERITED),
    current: current.snapshot(ALL_ATTRIBUTES),
    geometry,
    raster: { ...state.raster, fog: true },
  };
  const vertex = new Vertex();
  transformer.prepare(point as Draw);
  transformer.apply(vertex, point as Draw, 0);
  if (vertex.outside !== 0 || !(vertex.w > 0))
    return void (local.rasterPosition = { ...local.rasterPosition, isValid: false });

  const [[left, bottom, width, height], [near, far]] = [geometry.viewport, geometry.depthRange];
  const unit = (clip: number): number => (clip / vertex.w + 1) / 2;
  const moved = extras.snapshot().slice();
  for (let index = 0; index < MAX_TEXTURE_UNITS; index++) {
    const [s, t, r, q] = extras.read(ExtraSlot.TexCoord + index);
    moved.set(transform(gl.context.matrixStack(GL.TEXTURE, index).share(), s, t, r, q), 4 * index);
  }
  const { r, g, b, a } = vertex.color;
  const window = [
    left + unit(vertex.x) * width,
    bottom + unit(vertex.y) * height,
    near + unit(vertex.z) * (far - near),
    vertex.w,
  ] as const;
  local.rasterPosition = { isValid: true, window, color: [r, g, b, a], distance: vertex.fog, extras: moved };
}

function windowPos(gl: GlProcess, x: number, y: number, z = 0): void {
  const { state, current, local, extras } = gl.context;
  const [near, far] = state.geometry.depthRange;
  const distance = state.geometry.fogCoordSource === GL.FOG_COORD ? current.values[Attribute.FogCoord] : 0;
  local.rasterPosition = {
    isValid: true,
    window: [x, y, near + saturate(z) * (far - near), 1],
    color: current.read(Attribute.Color),
    distance,
    extras: extras.snapshot(),
  };
}

function positioning(
  set: (gl: GlProcess, x: number, y: number, z?: number, w?: number) => void,
): (variant: Variant) => Definition {
  return ({ size, vector }) =>
    vector
      ? { takes: `v[${size}]`, run: (gl, v: number[]) => set(gl, ...(v.slice(0, size) as [number, number])) }
      : { takes: 'x y z w'.slice(0, 2 * size - 1), run: set };
}

function isDrawable(gl: GlProcess, width: number, height: number): boolean {
  if (width > MAX_SIDE || height > MAX_SIDE)
    throw gl.refusal(`draws ${width}×${height} pixels, past the limit of ${MAX_SIDE} a side.`);
  if (width < 0 || height < 0) gl.defer(() => gl.raise(GL.INVALID_VALUE));
  return width >= 1 && height >= 1;
}

function draw(gl: GlProcess, rectangle: Rectangle): void {
  if (gl.context.draw.open) gl.raise(GL.INVALID_OPERATION);
  else drawRectangle(gl, rectangle);
}

/** Nothing for a blank one: programs move the raster position with those, and fonts have one for the space. */
function bitmapImage(gl: GlProcess, width: number, height: number, data: Pointer): Rectangle['image'] | undefined {
  const isSet = isDrawable(gl, width, height) ? unpackBits(gl.context, width, height, data) : null;
  if (typeof isSet !== 'function') return isSet ?? undefined;
  const isSetAt = (index: number): boolean => isSet(index % width, Math.floor(index / width));
  let first = 0;
  while (first < width * height && !isSetAt(first)) first++;
  if (first === width * height) return undefined;
  return gl.images.passing({ width, height, layers: 1, samples: 1, format: RGBA8 }, ({ packed }) =>
    packed.forEach((_, index) => (packed[index] = isSetAt(index) ? -1 : 0)),
  );
}

function bitmap(
  gl: GlProcess,
  ...[across, up, xOrigin, yOrigin, xMove, yMove, data]: [number, number, number, number, number, number, Pointer]
): void {
  const [width, height] = [Math.trunc(across), Math.trunc(up)];
  const image = bitmapImage(gl, width, height, data);
  gl.defer(() => {
    if (image) draw(gl, { kind: 'bitmap', width, height, offset: [-xOrigin, -yOrigin], image });
    const { local } = gl.context;
    const [x, y, z, w] = local.rasterPosition.window;
    if (local.rasterPosition.isValid)
      local.rasterPosition = { ...local.rasterPosition, window: [x + xMove, y + yMove, z, w] };
  });
}

function drawPixels(gl: GlProcess, across: number, up: number, format: number, type: number, data: Pointer): void {
  const [width, height] = [Math.trunc(across), Math.trunc(up)];
  if (!isDrawable(gl, width, height)) return;
  const kind = format === GL.DEPTH_COMPONENT ? 'depth' : 'color';
  const paste =
    format === GL.DEPTH_STENCIL
      ? Lack.ImageFormats
      : unpack(gl.context, { width, height, layers: 1, dimensions: 2, format, type, data });
  const shape = { width, height, layers: 1, samples: 1, format: kind === 'depth' ? DEPTH24_STENCIL8 : RGBA8 };
  const image =
    typeof paste === 'function'
      ? gl.images.passing(shape, (pixels) => paste(pixels, 0, 0, 0))
      : (paste ?? Lack.ImagesWithoutData);
  gl.defer(() => draw(gl, { kind, width, height, offset: [0, 0], image }));
}

function copyPixels(gl: GlProcess, ...given: number[]): void {
  const [x, y, width, height, type] = given.map((value) => value | 0);
  if (!gl.accepts(type, [GL.COLOR, GL.DEPTH, GL.STENCIL, GL.DEPTH_STENCIL]) || !isDrawable(gl, width, height)) return;
  const { transfer } = gl.context.local;
  const kind = type === GL.DEPTH ? 'depth' : 'color';
  const depthOnly = { ...DEPTH24_STENCIL8, base: GL.DEPTH_COMPONENT };
  const copy = gl.images.passing({
    width,
    height,
    layers: 1,
    samples: 1,
    format: kind === 'depth' ? depthOnly : RGBA8,
  });
  const lack =
    type === GL.COLOR || type === GL.DEPTH
      ? (transfer.mapsColor || changesPixels(transfer)) && Lack.PixelMaps
      : Lack.ImageFormats;
  if (!lack) copyToImage(gl, 'copied pixels', { image: copy, layer: 0 }, [0, 0], [x, y, width, height]);
  draw(gl, { kind, width, height, offset: [0, 0], image: lack || copy });
}

function polygonStipple(gl: GlProcess, data: Pointer): void {
  const isSet = unpackBits(gl.context, 32, 32, data);
  if (typeof isSet !== 'function') return gl.unmodelled(Lack.ImagesWithoutData);
  const rows = Array.from({ length: 32 }, (_, y) =>
    Array.from({ length: 32 }, (_, x) => Number(isSet(x, y))).reduce((row, bit) => (row << 1) | bit),
  );
  gl.defer(() => (gl.context.local.polygonStipple = rows));
}

/** The calls with an image take it at once, even into a list. */
export const PIXEL_CALLS: CallTable = {
  'glPixelStore{i,f}': { takes: 'pname param', immediate: true, run: pixelStore },
  'glPixelTransfer{i,f}': { takes: 'pname param', run: pixelTransfer },
  glPixelZoom: {
    takes: 'xfactor yfactor',
    run: ({ context }, x: number, y: number) => void (context.local.zoom = [x, y]),
  },
  'glRasterPos{2,3,4}{s,i,f,d}{,v}': positioning(rasterPos),
  'glWindowPos{2,3}{s,i,f,d}{,v}{,MESA}': positioning(windowPos),
  glBitmap: { takes: 'width height xorig yorig xmove ymove bitmap*', immediate: true, run: bitmap },
  glDrawPixels: { takes: 'width height format type pixels*', immediate: true, run: drawPixels },
  glCopyPixels: { takes: 'x y width height type', run: copyPixels },
  glPolygonStipple: { takes: 'mask*', immediate: true, run: polygonStipple },
};
