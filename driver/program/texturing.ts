/** Which textures a draw samples, and the shader that stands for fixed-function texturing. */
import { GL } from '../../model/enums/gl.js';
import type { SamplerShape } from '../../model/shader/check/types.js';
import { texturingShader, type TexturingUnit } from '../../model/shader/fixedFunction.js';
import { channelsOf, hasDepth, isInteger } from '../../model/texture/formats.js';
import { ImageSpec } from '../../model/texture/pixels.js';
import type { SamplerState } from '../../model/texture/sampler.js';
import { MAX_TEXTURE_UNITS } from '../bounds.js';
import { MissingData } from '../call.js';
import { componentType, viewOf } from '../componentTypes.js';
import { Lack } from '../draw/lacks.js';
import type { ContextState } from '../state/contextState.js';
import { SHAPES, TextureObject } from '../state/textureObject.js';
import { ENABLED_TARGETS, INITIAL_UNIT, textureSlot } from '../state/textureUnits.js';

/** The pixels of a rectangle, and where they go: the first corner, and the size of a pixel. */
export interface PixelSource {
  readonly kind: 'bitmap' | 'color' | 'depth';
  readonly image: ImageSpec;
  readonly place: readonly number[];
}

const TARGETS = new Map([...SHAPES].map(([target, shape]) => [shape, target]));

/** Makes a buffer texture's image that of its buffer as it is now. */
function refresh(texture: TextureObject): void {
  const { buffer, format, revision } = texture.store!;
  if (revision === buffer.revision) return;
  texture.store!.revision = buffer.revision;
  const byKind = { int: [GL.BYTE, GL.SHORT, GL.INT], float: [0, GL.HALF_FLOAT, GL.FLOAT] }[format.kind as string];
  const type = (byKind ?? [GL.UNSIGNED_BYTE, GL.UNSIGNED_SHORT, GL.UNSIGNED_INT])[Math.min(2, format.bits >> 4)];
  const contents = buffer.contents(type);
  const isKnown = !(contents instanceof MissingData || buffer.isSpoilt);
  const view = viewOf(isKnown ? contents.slice() : new Uint8Array(0));
  const { sizeBytes, read, toUnit } = componentType(type);
  const channels = [0, 1, 2, 3].filter((channel) => channelsOf(format.base)[channel] === channel);
  const width = Math.floor(view.byteLength / (channels.length * sizeBytes));
  const image = new ImageSpec(0, { width, height: 1, layers: 1, samples: 1, format }, (pixels) => {
    const color = new Float64Array(4);
    for (let index = 0, at = 0; index < width; pixels.write(index++, color)) {
      for (const channel of channels)
        [color[channel], at] = [isInteger(format) ? read(view, at) : toUnit(read(view, at)), at + sizeBytes];
    }
  });
  texture.levels = width > 0 ? [[image]] : [];
  texture.lack = isKnown ? undefined : Lack.ImagesWithoutData;
}

/** What a unit gives a sampler of some shape. Nothing if that texture is incomplete. Whatever it lacks goes into `lacks`. */
export function sampledAt(
  context: ContextState,
  unit: number,
  shape: SamplerShape,
  lacks: string[],
  comparesToScalars = false,
): SamplerState | undefined {
  const { bindings, local, profile } = context;
  const texture = bindings.textureAt(unit, TARGETS.get(shape)!);
  if (texture.store) refresh(texture);
  if (texture.lack) lacks.push(texture.lack);
  const rules = (bindings.samplers.get(unit) ?? texture).rules;
  const depthMode = texture.settings.depthMode ?? (profile === 'compatibility' ? GL.LUMINANCE : GL.RED);
  return texture.lack
    ? undefined
    : texture.sample(
        rules,
        local.units[unit]?.lodBias ?? 0,
        comparesToScalars && depthMode === GL.ALPHA ? GL.INTENSITY : depthMode,
      );
}

/** The units that are enabled and have a complete texture (GL 2.1, section 3.8.16). */
export function texturingUnits(context: ContextState, lacks: string[]): TexturingUnit[] {
  const { enabledTextures, units } = context.local;
  const found: TexturingUnit[] = [];
  for (let unit = 0; enabledTextures.length > 0 && unit < MAX_TEXTURE_UNITS; unit++) {
    const target = ENABLED_TARGETS.find((known) => enabledTextures.includes(textureSlot(unit, known)));
    const state = target && sampledAt(context, unit, SHAPES.get(target)!, lacks);
    if (!state) continue;
    const { format } = state.levels[0][0];
    const isDepth = hasDepth(format);
    found.push({
      unit,
      shape: state.shape,
      isShadow: isDepth && state.compares,
      base: isDepth ? state.depthMode : format.base,
      environment: (units[unit] ?? INITIAL_UNIT).environment,
    });
  }
  return found;
}

/** No program can choose this unit, so a pixel rectangle's image is bound there. */
export const PIXEL_UNIT = 256;

const STARTS: Readonly<Record<PixelSource['kind'], string>> = {
  bitmap: 'if (pixel.r == 0.0) discard; return gl_Color;',
  color: 'return pixel;',
  depth: 'gl_FragDepth = pixel.r; return gl_Color;',
};

function startOf(kind: PixelSource['kind']): string {
  return `layout(binding = ${PIXEL_UNIT}) uniform sampler2D fixed_pixels;
    uniform vec4 fixed_place;
    vec4 fixed_start() {
      ivec2 where = ivec2(floor((gl_FragCoord.xy - fixed_place.xy) / fixed_place.zw));
      vec4 pixel = texelFetch(fixed_pixels, clamp(where, ivec2(0), textureSize(fixed_pixels, 0) - 1), 0);
      ${STARTS[kind]}
    }`;
}

const environmentKeys = new WeakMap<object, string>();
const texts = new Map<string, string>();

/** The text is remembered, since most draws ask for one that has been made before. */
export function texturingText(
  units: readonly TexturingUnit[],
  addsSecondary: boolean,
  pixels?: PixelSource['kind'],
): string {
  let key = `${addsSecondary} ${pixels}`;
  for (const { unit, shape, isShadow, base, environment } of units) {
    if (!environmentKeys.has(environment))
      environmentKeys.set(
        environment,
        environment.mode === GL.COMBINE ? JSON.stringify(environment) : String(environment.mode),
      );
    key += ` ${unit}${shape}${isShadow}${base} ${environmentKeys.get(environment)}`;
  }
  if (texts.size > 4096) texts.clear();
  if (!texts.has(key)) texts.set(key, texturingShader(units, addsSecondary, pixels && startOf(pixels)));
  return texts.get(key)!;
}

export function samplerOfPixels({ image }: PixelSource): SamplerState {
  const texture = new TextureObject(0, '2D');
  texture.setImage(0, 0, image);
  return texture.sample({ ...texture.rules, minFilter: GL.NEAREST, magFilter: GL.NEAREST }, 0, GL.RED)!;
}
