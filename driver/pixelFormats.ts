import type { Call, Value } from './call.js';
import { SAMPLE_COUNTS } from '../model/surface.js';

/** A number of samples per pixel, and the call that it was learnt from. */
export interface SampleCount {
  readonly samples: number;
  readonly call: Call;
}

/** Each window system's attribute for the sample count: a capture holds its number, and a dump its name. */
const SAMPLES_ATTRIBUTES = { glX: 100001, egl: 0x3031, wgl: 0x2042, CGL: 56 };
const SAMPLES_NAME = /^((GLX|EGL|WGL)_SAMPLES(_[A-Z]+)?|kCGLPFASamples)$/;

/** The calls that put a pixel format to use, and which argument it is. */
const USES: Readonly<Record<string, number>> = {
  glXCreateContext: 1,
  glXCreateNewContext: 1,
  glXCreateContextAttribsARB: 1,
  glXCreateContextWithConfigSGIX: 1,
  glXCreateWindow: 1,
  eglCreateWindowSurface: 1,
  eglCreatePlatformWindowSurface: 1,
  eglCreatePlatformWindowSurfaceEXT: 1,
  eglCreateContext: 1,
  wglSetPixelFormat: 1,
  CGLCreateContext: 0,
};

/**
 * Works out the sample count of the pixel format that a program used. Programs ask for formats that they do not get, and
 * get formats that they do not use, so a request counts only when its result goes on to make a window or a context.
 * What the driver said about a format outranks what was asked of it.
 */
export class PixelFormats {
  readonly handlers = new Map<string, (call: Call) => void>();
  private readonly requested = new Map<number, SampleCount>();
  private readonly reported = new Map<number, SampleCount>();
  /** The formats that came first in answer to a request, and so are as it asked. */
  private readonly firstChoices = new Set<number>();
  private hasReports = false;
  private used: { readonly key: number; readonly call: Call } | undefined;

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
    for (const [name, index] of Object.entries(USES)) {
      on(name, (call) => {
        const key = keyOf(call.args[index]);
        if (key !== undefined) this.used = { key, call };
      });
    }
  }

  /** The sample count of the last format used, if anything is known of it. */
  get inUse(): SampleCount | undefined {
    return this.used && (this.reported.get(this.used.key) ?? this.requested.get(this.used.key));
  }

  /** The call that uses a format which the program must have picked by queries, if there is no query to be seen. */
  get pickedUnseen(): Call | undefined {
    const { used } = this;
    return used && !this.hasReports && !this.firstChoices.has(used.key) ? used.call : undefined;
  }

  private choose(call: Call, attributes: Value, formats: Value): void {
    const list = listOf(attributes);
    const at = list.findIndex((attribute, index) => isSamples(call, attribute) && isKeyAt(call, index));
    const least = at < 0 ? 0 : Number(list[at + 1]) || 0;
    // A request is a minimum, and drivers put the formats with the fewest samples first.
    const samples = SAMPLE_COUNTS.find((count) => count >= least) ?? least;
    const keys = listOf(formats).map(keyOf);
    if (keys[0] !== undefined) this.firstChoices.add(keys[0]);
    for (const key of keys) {
      // A format that met a stricter request still does when a looser one lists it again.
      if (key !== undefined && samples > (this.requested.get(key)?.samples ?? 1)) {
        this.requested.set(key, { samples, call });
      }
    }
  }

  private report(call: Call, format: Value, attributes: Value, values: Value): void {
    this.hasReports = true;
    const key = keyOf(format);
    const value = listOf(values)[listOf(attributes).findIndex((attribute) => isSamples(call, attribute))];
    if (key !== undefined && typeof value === 'number') this.reported.set(key, { samples: Math.max(value, 1), call });
  }

  private alias(format: Value, visual: Value): void {
    const [from, to] = [keyOf(format), keyOf(visual)];
    if (from === undefined || to === undefined) return;
    if (this.firstChoices.has(from)) this.firstChoices.add(to);
    for (const counts of [this.requested, this.reported]) {
      const count = counts.get(from);
      if (count) counts.set(to, count);
    }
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

function isSamples(call: Call, attribute: Value): boolean {
  if (typeof attribute === 'string') return SAMPLES_NAME.test(attribute);
  return attribute === SAMPLES_ATTRIBUTES[call.name.slice(0, 3) as keyof typeof SAMPLES_ATTRIBUTES];
}

/** Attribute lists are pairs, but for two functions whose flags stand alone. */
function isKeyAt(call: Call, index: number): boolean {
  return index % 2 === 0 || call.name === 'glXChooseVisual' || call.name === 'CGLChoosePixelFormat';
}
