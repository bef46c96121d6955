/** Finds what a call's name means. Names are resolved on first use, so that start-up pays for none of them. */
import { suggestion } from '../model/errors.js';
import type { Call } from './call.js';
import { ARRAY_DRAW_CALLS } from './calls/arrayDraws.js';
import { ARRAY_POINTER_CALLS } from './calls/arrayPointers.js';
import { BUFFER_CALLS } from './calls/buffers.js';
import { EVALUATOR_CALLS } from './calls/evaluators.js';
import { FRAGMENT_CALLS } from './calls/fragments.js';
import { HARMLESS_EXTRAS, IGNORED, harmlessCall } from './calls/ignored.js';
import { LIGHTING_CALLS } from './calls/lighting.js';
import { LIST_CALLS } from './calls/lists.js';
import { QUERY_CALLS } from './calls/queries.js';
import { RASTER_CALLS } from './calls/rasterization.js';
import { SWITCH_CALLS } from './calls/switches.js';
import { TRANSFORM_CALLS } from './calls/transforms.js';
import { WATCHED_CALLS, countedCall } from './calls/unmodelled.js';
import { VERTEX_CALLS } from './calls/vertices.js';
import { WINDOW_SYSTEM_CALLS, isWindowSystemCall } from './calls/windowSystem.js';
import { componentType } from './componentTypes.js';
import { expand, type CallTable, type Definition, type Handler, type Variant } from './definition.js';
import { GL } from '../model/enums/gl.js';
import { CORE_CALLS } from '../model/enums/registry.js';
import { parseSignature, type Signature } from './signature.js';
import { PIXEL_CALLS } from './calls/pixelRectangles.js';
import { TEXTURE_IMAGE_CALLS } from './calls/textureImages.js';
import { TEXTURE_OBJECT_CALLS } from './calls/textureObjects.js';
import { TEXTURE_UNIT_CALLS } from './calls/textureUnits.js';
import { FRAMEBUFFER_CALLS } from './calls/framebuffers.js';
import { WHOLE_BUFFER_CALLS } from './calls/wholeBuffers.js';
import { PROGRAM_CALLS } from './calls/programs.js';
import { UNIFORM_CALLS } from './calls/uniforms.js';

/** A definition, ready to execute. */
export interface Entry {
  readonly signature: Signature;
  readonly run: Handler;
  readonly immediate: boolean;
  readonly inside: boolean;
  readonly unforeseeable: boolean;
  readonly isRedundant: Definition['isRedundant'];
}

/** The modelled calls, under the titles that the manual gives them. */
export const MODELLED_CALLS: Readonly<Record<string, CallTable>> = {
  Vertices: VERTEX_CALLS,
  Transformation: TRANSFORM_CALLS,
  'Points, lines and polygons': RASTER_CALLS,
  'Capabilities and attribute stacks': SWITCH_CALLS,
  'Lighting and fog': LIGHTING_CALLS,
  'Fragment operations': FRAGMENT_CALLS,
  'Clears and blits': WHOLE_BUFFER_CALLS,
  'Display lists': LIST_CALLS,
  'Vertex arrays': ARRAY_POINTER_CALLS,
  'Array draws': ARRAY_DRAW_CALLS,
  'Buffer objects': BUFFER_CALLS,
  Evaluators: EVALUATOR_CALLS,
  'Pixel rectangles': PIXEL_CALLS,
  'Texture and sampler objects': TEXTURE_OBJECT_CALLS,
  'Texture images': TEXTURE_IMAGE_CALLS,
  'Texture units': TEXTURE_UNIT_CALLS,
  'Framebuffer objects': FRAMEBUFFER_CALLS,
  'Shaders and programs': PROGRAM_CALLS,
  Uniforms: UNIFORM_CALLS,
  Queries: QUERY_CALLS,
  'Contexts and frames': WINDOW_SYSTEM_CALLS,
};

/** The suffixes that leave a call's meaning as it is, unless a table has the name with its suffix. */
export const SUFFIXES: readonly string[] = ['ARB', 'EXT', 'SGIS', 'OES', 'APPLE', 'KHR'];

const TABLES = [...Object.values(MODELLED_CALLS), WATCHED_CALLS];
const SUFFIX = new RegExp(`(${SUFFIXES.join('|')})$`);
const TYPE_OF_SUFFIX: Readonly<Record<string, GL>> = {
  b: GL.BYTE,
  ub: GL.UNSIGNED_BYTE,
  s: GL.SHORT,
  us: GL.UNSIGNED_SHORT,
  i: GL.INT,
  ui: GL.UNSIGNED_INT,
  f: GL.FLOAT,
};

/** A name's variant starts where its pattern has the first brace, or at the digit before that. */
function variantOf(name: string, stemLength: number): Variant {
  const ending = name.slice(/\d/.test(name[stemLength - 1]) ? stemLength - 1 : stemLength);
  const [, size, normalized, type, vector] = /^(\d?)(N?)I?(u?[bsifd]|)(v?)/.exec(ending) as RegExpExecArray;
  return {
    name,
    size: Number(size),
    type: componentType(TYPE_OF_SUFFIX[type] ?? GL.DOUBLE),
    vector: vector !== '',
    normalized: normalized !== '',
  };
}

function inTables(name: string): Definition | undefined {
  for (const table of TABLES) {
    for (const pattern in table) {
      const stemLength = pattern.indexOf('{');
      const matches =
        stemLength < 0
          ? pattern === name
          : name.startsWith(pattern.slice(0, stemLength)) && expand(pattern).includes(name);
      if (!matches) continue;
      const found = table[pattern];
      return typeof found === 'function' ? found(variantOf(name, stemLength)) : found;
    }
  }
  return undefined;
}

export function coreCalls(): string[] {
  return CORE_CALLS.trim().split(/\s+/);
}

function isCoreCall(name: string): boolean {
  return /^gl\w+$/.test(name) && (CORE_CALLS.includes(`${name} `) || CORE_CALLS.includes(`${name}\n`));
}

/** How a name is treated, and its definition; undefined for a name that is not in GL 1.0 to 4.6 or our tables. */
export function define(name: string): { treatment: 'table' | 'ignored' | 'counted'; as: Definition } | undefined {
  const plain = name.replace(SUFFIX, '');
  const defined = inTables(name) ?? (plain === name ? undefined : inTables(plain));
  if (defined) return { treatment: 'table', as: defined };
  if (HARMLESS_EXTRAS.includes(name)) return { treatment: 'ignored', as: IGNORED };
  if (!isCoreCall(plain)) return undefined;
  const harmless = harmlessCall(plain);
  return harmless ? { treatment: 'ignored', as: harmless } : { treatment: 'counted', as: countedCall(plain) };
}

function entryOf(definition: Definition): Entry {
  const { takes, run, immediate = false, inside = false, unforeseeable = false, isRedundant } = definition;
  return { signature: parseSignature(takes), run, immediate, inside, unforeseeable, isRedundant };
}

/** A name outside GL 1.0 to 4.6 is an extension if a tracer recorded it, and a mistake if a person wrote it. */
function defineUnknown(name: string, recorded: boolean): Definition | undefined {
  if (isWindowSystemCall(name, recorded)) return IGNORED;
  return recorded ? (harmlessCall(name) ?? countedCall(name)) : undefined;
}

const recordedEntries = new Map<string, Entry>();
const writtenEntries = new Map<string, Entry>();
const MAX_REMEMBERED_NAMES = 20_000;

/** Undefined for a name that must be a mistake. */
export function resolve({ name, recorded }: Pick<Call, 'name' | 'recorded'>): Entry | undefined {
  const entries = recorded ? recordedEntries : writtenEntries;
  let entry = entries.get(name);
  if (entry) return entry;
  const definition = define(name)?.as ?? defineUnknown(name, recorded);
  entry = definition && entryOf(definition);
  if (entry && entries.size < MAX_REMEMBERED_NAMES) entries.set(name, entry);
  return entry;
}

/** ` Did you mean glVertex2f?`, or nothing. */
export function suggestCall(name: string): string {
  return suggestion(name, [...TABLES.flatMap((table) => Object.keys(table).flatMap(expand)), ...coreCalls()]);
}
