/** The calls that give textures their images (GL 3.3, sections 3.8.3 to 3.8.7 and 3.8.11). */
import { GL } from '../../model/enums/gl.js';
import { SAMPLE_COUNTS } from '../../model/surface.js';
import { halve } from '../../model/texture/blit.js';
import { formatOf, RGBA8, type Format } from '../../model/texture/formats.js';
import type { ImageShape, ImageSpec, Pixels } from '../../model/texture/pixels.js';
import type { CallTable, Definition, Variant } from '../definition.js';
import { Lack } from '../draw/lacks.js';
import type { GlProcess } from '../glProcess.js';
import { copyToImage } from '../pixels/copies.js';
import { changesPixels } from '../pixels/state.js';
import { unpack, type Extent, type Paste } from '../pixels/unpack.js';
import type { Pointer } from '../signature.js';
import { isSameShape, LEVELS, type TextureObject } from '../state/textureObject.js';
import { dimensionsOf, textureForms, type Chooser, type Chosen, type TextureCall } from './textureForms.js';

const names = (all: string, dimensions: number): string => all.split(' ').slice(0, dimensions).join(' ');
const SIDES = 'width height depth';
const OFFSETS = 'xoffset yoffset zoffset';

function extentOf(sides: readonly unknown[], border = 0): Extent {
  const [width = 1, height = 1, layers = 1] = sides.map((side) => Math.trunc(side as number) - 2 * border);
  return { width, height, layers };
}

/** A request is a minimum. Nothing if it is more than there can be. */
export const samplesFor = (asked: number): number | undefined =>
  asked >= 0 ? SAMPLE_COUNTS.find((count) => count >= asked) : undefined;

/** Replaces one image. An empty one is none. */
function define(
  gl: GlProcess,
  { texture, face }: Chosen,
  level: number,
  shape: ImageShape,
  fill?: (pixels: Pixels) => void,
): ImageSpec | undefined {
  const sides = [shape.width, shape.height, shape.layers];
  if (!(Number.isInteger(level) && level >= 0 && level < LEVELS && sides.every((side) => side >= 0)))
    return void gl.raise(GL.INVALID_VALUE);
  gl.images.drop(texture.levels[level]?.[face]);
  texture.setImage(level, face, undefined);
  const image = sides.includes(0) ? undefined : gl.images.make(shape, fill);
  texture.setImage(level, face, image);
  if (level === texture.settings.baseLevel && face === 0) texture.lack = undefined;
  return image;
}

/** A format that we lack is stored as 8-bit colour, and the texture's draws are counted. */
function storedAs(gl: GlProcess, internalFormat: number): { format: Format; lack?: Lack } | undefined {
  const format = formatOf(internalFormat);
  if (format) return { format };
  return gl.isForeignEnum(internalFormat)
    ? { format: RGBA8, lack: Lack.ImageFormats }
    : void gl.raise(GL.INVALID_VALUE);
}

function generateMipmaps(gl: GlProcess, texture: TextureObject): void {
  const { baseLevel, maxLevel } = texture.settings;
  for (let face = 0; face < texture.faces; face++) {
    const base = texture.levels[baseLevel]?.[face];
    const shapes = base ? texture.chain(base, Math.min(maxLevel, LEVELS - 1) - baseLevel + 1) : [];
    const images = shapes.map((shape, index) => {
      const old = texture.levels[baseLevel + index]?.[face];
      return old && isSameShape(old, shape) ? old : define(gl, { texture, face }, baseLevel + index, shape)!;
    });
    gl.output.upload(gl.site, (store) =>
      images.slice(1).forEach((image, index) => halve(store.pixelsOf(images[index]), store.pixelsOf(image))),
    );
  }
}

/** What follows any change to an image. */
function changed(gl: GlProcess, { texture }: Chosen, level: number, lack: string | undefined): void {
  texture.lack ??= lack;
  if (texture.settings.generatesMipmaps && level === texture.settings.baseLevel) generateMipmaps(gl, texture);
}

function setImage(
  gl: GlProcess,
  chosen: Chosen | undefined,
  level: number,
  internalFormat: number,
  extent: Extent,
  paste: Paste | Lack | null,
): void {
  const stored = chosen && storedAs(gl, internalFormat);
  if (!stored) return;
  const fill = typeof paste === 'function' ? (pixels: Pixels): void => paste(pixels, 0, 0, 0) : undefined;
  if (define(gl, chosen, level, { ...extent, samples: 1, format: stored.format }, fill))
    changed(gl, chosen, level, typeof paste === 'string' ? paste : stored.lack);
}

/** ES names only the channels of a format, and leaves their size to the data's type. */
function sizedFormat(gl: GlProcess, internalFormat: number, type: number): number {
  const isFloat = gl.context.profile === 'es' && [GL.FLOAT, GL.HALF_FLOAT, 0x8d61].includes(type);
  return (
    (isFloat &&
      {
        [GL.RGBA]: GL.RGBA32F,
        [GL.RGB]: GL.RGB32F,
        [GL.ALPHA]: 0x8816,
        [GL.LUMINANCE]: 0x8818,
        [GL.LUMINANCE_ALPHA]: 0x8819,
      }[internalFormat]) ||
    internalFormat
  );
}

function image(variant: Variant): TextureCall {
  const dimensions = dimensionsOf(variant);
  return {
    takes: `level internalformat ${names(SIDES, dimensions)} border format type pixels*`,
    immediate: true,
    run(gl, choose, level: number, internalFormat: number, ...rest: Pointer[]) {
      const [border, format, type] = rest.slice(dimensions) as number[];
      const extent = extentOf(rest.slice(0, dimensions), border);
      const paste = unpack(gl.context, { ...extent, dimensions, border, format, type, data: rest[dimensions + 3] });
      gl.defer(() => setImage(gl, choose(), level, sizedFormat(gl, internalFormat, type), extent, paste));
    },
  };
}

/** The image that a part is to be put into. It raises the error if there is none, or the part does not fit. */
function imageAround(
  gl: GlProcess,
  chosen: Chosen | undefined,
  level: number,
  [x, y, z]: number[],
  { width, height, layers }: Extent,
): ImageSpec | undefined {
  const whole = chosen?.texture.levels[level]?.[chosen.face];
  if (!whole) return chosen && void gl.raise(GL.INVALID_OPERATION);
  const fits =
    Math.min(x, y, z, width, height, layers) >= 0 &&
    x + width <= whole.width &&
    y + height <= whole.height &&
    z + layers <= whole.layers;
  return fits ? whole : void gl.raise(GL.INVALID_VALUE);
}

const offsetsOf = (given: readonly unknown[], dimensions: number): number[] =>
  [0, 1, 2].map((axis) => (axis < dimensions ? (given[axis] as number) | 0 : 0));

function subImage(variant: Variant): TextureCall {
  const dimensions = dimensionsOf(variant);
  return {
    takes: `level ${names(OFFSETS, dimensions)} ${names(SIDES, dimensions)} format type pixels*`,
    immediate: true,
    run(gl, choose, level: number, ...rest: Pointer[]) {
      const [[x, y, z], extent] = [offsetsOf(rest, dimensions), extentOf(rest.slice(dimensions, 2 * dimensions))];
      const [format, type] = rest.slice(2 * dimensions) as number[];
      const paste = unpack(gl.context, { ...extent, dimensions, format, type, data: rest[2 * dimensions + 2] });
      gl.defer(() => {
        const chosen = choose();
        const whole = imageAround(gl, chosen, level, [x, y, z], extent);
        if (!whole || extent.width * extent.height * extent.layers === 0) return;
        if (typeof paste === 'function') gl.output.upload(gl.site, (store) => paste(store.pixelsOf(whole), x, y, z));
        changed(gl, chosen!, level, typeof paste === 'string' ? paste : undefined);
      });
    },
  };
}

function copyInto(
  gl: GlProcess,
  chosen: Chosen | undefined,
  level: number,
  offsets: number[],
  [x, y, width, height = 1]: number[],
): void {
  const whole = imageAround(gl, chosen, level, offsets, { width, height, layers: 1 });
  if (!whole) return;
  const { transfer } = gl.context.local;
  copyToImage(
    gl,
    `texture ${chosen!.texture.name}`,
    { image: whole, layer: offsets[2] },
    offsets,
    [x, y, width, height].map((value) => value | 0),
  );
  changed(gl, chosen!, level, transfer.mapsColor || changesPixels(transfer) ? Lack.PixelMaps : undefined);
}

function copyImage(variant: Variant): TextureCall {
  const dimensions = dimensionsOf(variant);
  return {
    takes: `level internalformat x y ${names(SIDES, dimensions)} border`,
    run(gl, choose, level: number, internalFormat: number, x: number, y: number, ...rest: number[]) {
      const [chosen, border] = [choose(), rest[dimensions]];
      const extent = extentOf(rest.slice(0, dimensions), border);
      setImage(gl, chosen, level, internalFormat, extent, null);
      if (extent.width > 0 && extent.height > 0)
        copyInto(
          gl,
          chosen,
          level,
          [0, 0, 0],
          [x + border, y + (dimensions - 1) * border, extent.width, extent.height],
        );
    },
  };
}

function copySubImage(variant: Variant): TextureCall {
  const dimensions = dimensionsOf(variant);
  return {
    takes: `level ${names(OFFSETS, dimensions)} x y ${names(SIDES, Math.min(dimensions, 2))}`,
    run: (gl, choose, level: number, ...rest: number[]) =>
      copyInto(gl, choose(), level, offsetsOf(rest, dimensions), rest.slice(dimensions)),
  };
}

/** Gives a texture empty images: several levels, or one level of several samples. */
function storage(variant: Variant): TextureCall {
  const dimensions = dimensionsOf(variant);
  const isMultisample = variant.name.includes('Multisample');
  return {
    takes: `${isMultisample ? 'samples' : 'levels'} internalformat ${names(SIDES, dimensions)}${isMultisample ? ' fixedsamplelocations' : ''}`,
    immediate: true,
    run(gl, choose, count: number, internalFormat: number, ...sides: number[]) {
      const texture = choose()?.texture;
      const stored = texture && storedAs(gl, internalFormat);
      const samples = isMultisample ? samplesFor(count) : 1;
      if (!stored) return;
      if (!samples || !(count >= 1)) return gl.raise(GL.INVALID_VALUE);
      texture
        .chain(
          { ...extentOf(sides.slice(0, dimensions)), samples, format: stored.format },
          isMultisample ? 1 : Math.min(count, LEVELS),
        )
        .forEach((shape, level) => {
          for (let face = 0; face < texture.faces; face++) define(gl, { texture, face }, level, shape);
        });
      texture.lack = stored.lack;
      if (!isMultisample)
        texture.settings = { ...texture.settings, maxLevel: Math.min(texture.settings.maxLevel, count - 1) };
    },
  };
}

/** An image whose texels we cannot know. It stands as one texel, so that the texture's draws are counted. */
function unknownImage(lack: Lack, takes: string): TextureCall {
  return {
    takes,
    run(gl, choose) {
      const chosen = choose();
      if (chosen && !chosen.texture.levels[0]?.[chosen.face])
        define(gl, chosen, 0, { width: 1, height: 1, layers: 1, samples: 1, format: RGBA8 });
      if (chosen) chosen.texture.lack = lack;
    },
  };
}

function buffer(gl: GlProcess, choose: Chooser, internalFormat: number, name: number): void {
  const texture = choose()?.texture;
  const stored = texture && storedAs(gl, internalFormat);
  const source = gl.context.shared.buffers.get(name);
  if (!stored) return;
  [texture.store, texture.lack, texture.levels] = [
    source && { buffer: source, format: stored.format, revision: -1 },
    stored.lack,
    [],
  ];
}

function buildMipmaps(variant: Variant): Definition {
  const dimensions = dimensionsOf(variant);
  const forms = textureForms('glu%', () => ({
    takes: `internalformat ${names(SIDES, dimensions)} format type data*`,
    immediate: true,
    run(gl, choose, internalFormat: number, ...rest: Pointer[]) {
      const [chosen, extent, [format, type]] = [
        choose(),
        extentOf(rest.slice(0, dimensions)),
        rest.slice(dimensions) as number[],
      ];
      setImage(
        gl,
        chosen,
        0,
        internalFormat,
        extent,
        unpack(gl.context, { ...extent, dimensions, format, type, data: rest[dimensions + 2] }),
      );
      if (chosen) generateMipmaps(gl, chosen.texture);
    },
  }));
  return (forms.gluTex as (variant: Variant) => Definition)(variant);
}

const MIPMAPS = textureForms('glGenerate%Mipmap', () => ({
  takes: '',
  immediate: true,
  run(gl, choose) {
    const chosen = choose();
    if (chosen) generateMipmaps(gl, chosen.texture);
  },
}));

/** Marks the 2D texture of the active unit as one that the window system gave. */
const FOREIGN: Definition = {
  takes: '...',
  run: (gl) =>
    unknownImage(Lack.ForeignTextures, '').run(gl, () => ({
      texture: gl.context.bindings.textureAt(gl.context.local.activeTexture, GL.TEXTURE_2D),
      face: 0,
    })),
};

export const TEXTURE_IMAGE_CALLS: CallTable = {
  ...textureForms('gl%Image{1,2,3}D', image),
  ...textureForms('gl%SubImage{1,2,3}D', subImage),
  ...textureForms('glCopy%Image{1,2}D', copyImage),
  ...textureForms('glCopy%SubImage{1,2,3}D', copySubImage),
  ...textureForms('gl%Storage{1,2,3}D', storage),
  ...textureForms('gl%{Image,Storage}{2,3}DMultisample', storage),
  ...textureForms('glCompressed%{,Sub}Image{1,2,3}D', () => unknownImage(Lack.CompressedTextures, '...')),
  ...textureForms('gl%Buffer', () => ({ takes: 'internalformat buffer', immediate: true, run: buffer })),
  glGenerateMipmap: MIPMAPS.glGenerateTexMipmap,
  glGenerateTextureMipmapEXT: MIPMAPS.glGenerateTextureMipmapEXT,
  glGenerateTextureMipmap: MIPMAPS.glGenerateTextureMipmap,
  'gluBuild{1,2,3}DMipmaps': buildMipmaps,
  glEGLImageTargetTexture2D: FOREIGN,
  '{glX,egl,wgl}BindTexImage': FOREIGN,
};
