import { InputError, suggestion } from '../../model/errors.js';
import { DEFAULT_SURFACE, MAX_SIDE } from '../../model/surface.js';

/** Everything that shapes a generated workload. `GENERATOR_OPTIONS` describes each. */
export interface GeneratorSettings {
  readonly count: number;
  readonly size: number;
  readonly length: number;
  /** Undefined when directions vary over the picture. */
  readonly angle: number | undefined;
  readonly smooth: boolean;
  readonly blend: boolean;
  readonly depth: boolean;
  readonly stateChanges: boolean;
  readonly frames: number;
  readonly seed: number;
  readonly width: number;
  readonly height: number;
}

export type GeneratorOptionName = keyof GeneratorSettings;

/** Options as a caller gives them. Text is converted, so that a command line or a sweep can pass it on as it is. */
export type GeneratorOptions = { readonly [Name in GeneratorOptionName]?: GeneratorSettings[Name] | string };

export type GeneratorOption = { readonly description: string } & (
  { readonly type: 'boolean' } | { readonly type: 'integer' | 'real'; readonly min: number; readonly max: number }
);

export const GENERATOR_OPTIONS: Readonly<Record<GeneratorOptionName, GeneratorOption>> = {
  count: { type: 'integer', min: 0, max: 1e9, description: 'points or line segments in each frame' },
  size: { type: 'real', min: 0.01, max: 4096, description: 'point size or line width, in pixels' },
  length: { type: 'real', min: 0, max: 65536, description: 'length of each segment, in pixels' },
  angle: { type: 'real', min: -360, max: 360, description: 'direction of every segment, in degrees from the x axis' },
  smooth: { type: 'boolean', description: 'antialias; this turns blending on unless told otherwise' },
  blend: { type: 'boolean', description: 'blend with the framebuffer' },
  depth: { type: 'boolean', description: 'test and write depth' },
  stateChanges: { type: 'boolean', description: 'set the same size again before every point, line or strip' },
  frames: { type: 'integer', min: 1, max: 1e6, description: 'frames to draw; the scene moves between them' },
  seed: { type: 'integer', min: 0, max: 2 ** 32 - 1, description: 'seed of the random numbers' },
  width: { type: 'integer', min: 1, max: MAX_SIDE, description: 'framebuffer width, in pixels' },
  height: { type: 'integer', min: 1, max: MAX_SIDE, description: 'framebuffer height, in pixels' },
};

export type GeneratorKind = 'points' | 'particles' | 'short-lines' | 'lines' | 'long-lines' | 'strips' | 'mesh';

export interface KindSummary {
  readonly description: string;
  /** The kinds with a default `length` are those that take `length` and `angle`. */
  readonly defaults: Pick<GeneratorSettings, 'count' | 'size'> & Partial<GeneratorSettings>;
}

export const GENERATOR_KINDS: Readonly<Record<GeneratorKind, KindSummary>> = {
  points: { description: 'a point cloud: a spiral galaxy', defaults: { count: 20000, size: 2 } },
  particles: {
    description: 'a fountain of points that shrink with distance',
    defaults: { count: 6000, size: 6, blend: true },
  },
  'short-lines': { description: 'dashes along a flow field', defaults: { count: 12000, size: 1, length: 4 } },
  lines: { description: 'strokes along a flow field', defaults: { count: 3000, size: 1, length: 24 } },
  'long-lines': { description: 'string art across the picture', defaults: { count: 400, size: 1, length: 400 } },
  strips: { description: 'streamlines, as line strips', defaults: { count: 16000, size: 1, length: 5 } },
  mesh: { description: 'a wireframe torus in perspective', defaults: { count: 6400, size: 1, depth: true } },
};

const COMMON_DEFAULTS = {
  length: 0,
  angle: undefined,
  smooth: false,
  depth: false,
  stateChanges: false,
  frames: 1,
  seed: 1,
  width: DEFAULT_SURFACE.width,
  height: DEFAULT_SURFACE.height,
};

const DECIMAL = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i;

/** Checks a kind's name. `origin` starts the message of an error, here and below. */
export function generatorKind(name: string, origin: string): GeneratorKind {
  if (Object.hasOwn(GENERATOR_KINDS, name)) return name as GeneratorKind;
  const kinds = Object.keys(GENERATOR_KINDS);
  throw new InputError(
    `${origin}: "${name}" is no kind of workload.${suggestion(name, kinds)} Use ${kinds.join(', ')}.`,
  );
}

/** The names of the options that a kind takes. */
export function optionsOfKind(kind: GeneratorKind): GeneratorOptionName[] {
  const names = Object.keys(GENERATOR_OPTIONS) as GeneratorOptionName[];
  const hasSegments = GENERATOR_KINDS[kind].defaults.length !== undefined;
  return names.filter((name) => hasSegments || (name !== 'length' && name !== 'angle'));
}

/** Checks and converts the options that are given, and puts them in the table's order. */
export function checkOptions(kind: GeneratorKind, options: object, origin: string): Partial<GeneratorSettings> {
  const names = optionsOfKind(kind);
  const given = new Map<string, unknown>(Object.entries(options).filter(([, value]) => value !== undefined));
  for (const name of given.keys()) {
    if ((names as string[]).includes(name)) continue;
    const hint = Object.hasOwn(GENERATOR_OPTIONS, name) ? '' : suggestion(name, names);
    throw new InputError(`${origin}: the kind ${kind} has no option "${name}".${hint} It takes ${names.join(', ')}.`);
  }
  return Object.fromEntries(
    names.filter((name) => given.has(name)).map((name) => [name, convert(name, given.get(name), origin)]),
  );
}

/** Fills in the defaults. */
export function settingsOf(kind: GeneratorKind, options: Partial<GeneratorSettings>): GeneratorSettings {
  return { ...COMMON_DEFAULTS, blend: options.smooth ?? false, ...GENERATOR_KINDS[kind].defaults, ...options };
}

function convert(name: GeneratorOptionName, value: unknown, origin: string): number | boolean {
  const option = GENERATOR_OPTIONS[name];
  const text = String(value).trim();
  if (option.type === 'boolean') {
    if (/^(true|on|yes|1)$/i.test(text)) return true;
    if (/^(false|off|no|0)$/i.test(text)) return false;
    throw new InputError(`${origin}: ${name} must be true or false, not "${text}".`);
  }
  const number = DECIMAL.test(text) ? Number(text) : NaN;
  if (number >= option.min && number <= option.max && (option.type === 'real' || Number.isInteger(number)))
    return number;
  const what = option.type === 'integer' ? 'a whole number' : 'a number';
  const hint = /^\d+x\d+$/.test(text) ? ' The framebuffer is set by width and height.' : '';
  throw new InputError(`${origin}: ${name} must be ${what} from ${option.min} to ${option.max}, not "${text}".${hint}`);
}
