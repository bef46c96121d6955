import { SAMPLE_COUNTS } from '../../model/surface.js';
import type { Call, Value } from '../call.js';
import { handleOf, type Handle } from './plan.js';

export type Trait = 'samples' | 'depth' | 'stencil' | 'alpha' | 'double';

/** What is known of a pixel format: each value, and the call that it was learnt from. */
export type Traits = Partial<Record<Trait, { readonly value: number; readonly call: Call }>>;

/** Each trait's attribute in GLX, EGL, WGL and CGL: a capture holds its number, and a dump its name. */
const ATTRIBUTES: Readonly<Record<Trait, readonly [name: RegExp, glX: number, egl: number, wgl: number, CGL: number]>> =
  {
    samples: [/^((GLX|EGL|WGL)_SAMPLES(_[A-Z]+)?|kCGLPFASamples)$/, 100001, 0x3031, 0x2042, 56],
    depth: [/_DEPTH_(SIZE|BITS)|PFADepthSize/, 12, 0x3025, 0x2022, 12],
    stencil: [/_STENCIL_(SIZE|BITS)|PFAStencilSize/, 13, 0x3026, 0x2023, 13],
    alpha: [/^[A-Z]+_ALPHA_(SIZE|BITS)|PFAAlphaSize/, 11, 0x3021, 0x201b, 11],
    double: [/DOUBLE_?BUFFER|PFADoubleBuffer/, 5, NaN, 0x2011, 5],
  };
const TRAITS = Object.keys(ATTRIBUTES) as Trait[];
/** In the two lists that are not all pairs: the attributes that stand alone. */
const GLX_FLAGS: readonly Value[] = [1, 4, 5, 6, 'GLX_USE_GL', 'GLX_RGBA', 'GLX_DOUBLEBUFFER', 'GLX_STEREO'];
const CGL_PAIRS =
  /^(7|8|11|12|13|14|55|56|70|84|99|128|kCGLPFA(\w+Size|AuxBuffers|Sample(s|Buffers)|RendererID|DisplayMask|OpenGLProfile|VirtualScreenCount))$/;

/** The calls that give a context or a drawable its pixel format: which argument that is, and which the object if not the result. */
const USES: Readonly<Record<string, readonly [format: number, object?: number]>> = {
  glXCreateContext: [1],
  glXCreateNewContext: [1],
  glXCreateContextAttribsARB: [1],
  glXCreateContextWithConfigSGIX: [1],
  glXCreateWindow: [1],
  glXCreatePbuffer: [1],
  eglCreateWindowSurface: [1],
  eglCreatePbufferSurface: [1],
  eglCreatePlatformWindowSurface: [1],
  eglCreatePlatformWindowSurfaceEXT: [1],
  eglCreateContext: [1],
  wglSetPixelFormat: [1, 0],
  CGLCreateContext: [0, 2],
};

/** A pixel format as it is put to use. */
export interface FormatUse {
  readonly key: number;
  readonly call: Call;
}

/**
 * Works out the pixel formats that a program used. Programs ask for formats that they do not get, and get formats that
 * they do not use, so a request counts only when its result goes on to make a window or a context. What the driver
 * said about a format outranks what was asked of it.
 */
export class PixelFormats {
  readonly handlers = new Map<string, (call: Call) => void>();
  private readonly requested = new Map<number, Traits>();
  private readonly reported = new Map<number, Traits>();
  /** The formats that came first in answer to a request, and so are as it asked. */
  private readonly firstChoices = new Set<number>();
  private readonly uses = new Map<Handle | undefined, FormatUse>();
  private latest: FormatUse | undefined;

  constructor() {
    const on = (name: string, handler: (call: Call) => void): unknown => this.handlers.set(name, handler);
    on('glXChooseVisual', (call) => this.choose(call, call.args[2], [call.result]));
    on('glXChooseFBConfig', (call) => this.choose(call, call.args[2], call.result));
    on('glXChooseFBConfigSGIX', (call) => this.choose(call, call.args[2], call.result));
    on('eglChooseConfig', (call) => this.choose(call, call.args[1], call.args[2]));
    on('wglChoosePixelFormatARB', (call) => this.choose(call, call.args[1], call.args[4]));
    on('wglChoosePixelFormatEXT', (call) => this.choose(call, call.args[1], call.args[4]));
    on('CGLChoosePixelFormat', (call) => this.choose(call, call.args[0], call.args[1]));
    for (const name of ['glXGetConfig', 'glXGetFBConfigAttrib', 'eglGetConfigAttrib']) {
      on(name, (call) => this.report(call, call.args[1], [call.args[2]], call.args[3]));
    }
    on('wglGetPixelFormatAttribivARB', (call) => this.report(call, call.args[1], call.args[4], call.args[5]));
    on('CGLDescribePixelFormat', (call) => this.report(call, call.args[0], [call.args[2]], call.args[3]));
    on('glXGetVisualFromFBConfig', (call) => this.alias(call.args[1], call.result));
    for (const [name, [format, object]] of Object.entries(USES)) {
      on(name, (call) => {
        const key = keyOf(call.args[format]);
        if (key !== undefined)
          this.uses.set(
            handleOf(object === undefined ? call.result : call.args[object]),
            (this.latest = { key, call }),
          );
      });
    }
  }

  /** The format of the first of these objects that has one, or else the last that was used. */
  useOf(...objects: (Handle | undefined)[]): FormatUse | undefined {
    return objects.map((object) => this.uses.get(object ?? NaN)).find(Boolean) ?? this.latest;
  }

  traitsOf(use: FormatUse | undefined): Traits {
    return use ? { ...this.requested.get(use.key), ...this.reported.get(use.key) } : {};
  }

  /** Whether the program must have picked a format by queries, and there is no query to be seen. */
  isPickedUnseen({ key }: FormatUse): boolean {
    return this.reported.size === 0 && !this.firstChoices.has(key);
  }

  /** A request is a minimum. GLX and EGL put first the formats that have least of what was not asked for. */
  private choose(call: Call, attributes: Value, formats: Value): void {
    const asked = valuesIn(call, listOf(attributes));
    if (call.name === 'glXChooseVisual') asked.double ??= 0;
    asked.samples = SAMPLE_COUNTS.find((count) => count >= (asked.samples ?? 0)) ?? asked.samples;
    const keys = listOf(formats).map(keyOf);
    if (keys[0] !== undefined) this.firstChoices.add(keys[0]);
    keys.forEach((key, rank) => {
      if (key === undefined) return;
      const known = this.requested.get(key) ?? {};
      for (const trait of TRAITS) {
        const isLeast = rank === 0 && trait !== 'double' && /^(glX|egl)/.test(call.name);
        const value = asked[trait] || (isLeast || trait === 'double' ? (asked[trait] ?? (isLeast ? 0 : -1)) : -1);
        // A format that met a stricter request still does when a looser one lists it again.
        if (value > (known[trait]?.value ?? -1)) known[trait] = { value, call };
      }
      this.requested.set(key, known);
    });
  }

  private report(call: Call, format: Value, attributes: Value, values: Value): void {
    const key = keyOf(format) ?? NaN;
    const known = this.reported.get(key) ?? {};
    listOf(attributes).forEach((attribute, index) => {
      const [trait, value] = [traitOf(call, attribute), listOf(values)[index]];
      if (trait && typeof value === 'number') known[trait] = { value, call };
    });
    this.reported.set(key, known);
  }

  private alias(format: Value, visual: Value): void {
    const [from, to] = [keyOf(format), keyOf(visual)];
    if (from === undefined || to === undefined) return;
    if (this.firstChoices.has(from)) this.firstChoices.add(to);
    for (const known of [this.requested, this.reported])
      if (known.has(from)) known.set(to, { ...known.get(to), ...known.get(from) });
  }
}

function listOf(value: Value | undefined): readonly Value[] {
  return Array.isArray(value) ? (value as readonly Value[]) : [];
}

/** What identifies a format: its handle, or for a pointer to an XVisualInfo, the visual's id. */
function keyOf(format: Value | undefined): number | undefined {
  const key = Array.isArray(format) ? listOf(listOf(format)[0])[1] : format;
  return typeof key === 'number' ? key : undefined;
}

function traitOf(call: Call, attribute: Value): Trait | undefined {
  const system = 1 + ['glX', 'egl', 'wgl', 'CGL'].indexOf(call.name.slice(0, 3));
  return TRAITS.find((trait) =>
    typeof attribute === 'string' ? ATTRIBUTES[trait][0].test(attribute) : ATTRIBUTES[trait][system] === attribute,
  );
}

/** What an attribute list asks for. "Do not care" is −1. */
function valuesIn(call: Call, list: readonly Value[]): Partial<Record<Trait, number>> {
  const values: Partial<Record<Trait, number>> = {};
  for (let at = 0; at < list.length; at++) {
    const attribute = list[at];
    const isFlag =
      call.name === 'glXChooseVisual'
        ? GLX_FLAGS.includes(attribute)
        : call.name.startsWith('CGL') && !CGL_PAIRS.test(attribute as string);
    const [trait, value] = [traitOf(call, attribute), isFlag ? 1 : list[++at]];
    if (trait) values[trait] = typeof value === 'number' ? value | 0 : -1;
  }
  return values;
}
