/** Where the window systems' calls have their handles. */
import type { Call } from '../call.js';
import { handleOf, type Handle } from './plan.js';

/** By call: which argument is the drawable to draw to. The one to read from, if it is another, comes next. */
const DRAWABLE_AT: Readonly<Record<string, number | undefined>> = {
  glXMakeCurrent: 1,
  glXMakeContextCurrent: 1,
  glXMakeCurrentReadSGI: 1,
  eglMakeCurrent: 1,
  wglMakeCurrent: 0,
  wglMakeContextCurrentARB: 0,
  wglMakeContextCurrentEXT: 0,
  // In CGL a context stands for its drawable.
  CGLSetCurrentContext: 0,
};

/** The calls that make a context current on their thread. Each takes the context as its last argument. */
export const MAKE_CURRENT_CALLS: ReadonlySet<string> = new Set(Object.keys(DRAWABLE_AT));

export function drawablesOf({ name, args }: Call): { draw: Handle | undefined; read: Handle | undefined } {
  const at = DRAWABLE_AT[name] ?? 0;
  return { draw: handleOf(args[at]), read: handleOf(args[args.length > at + 2 ? at + 1 : at]) };
}

/** The drawable that a swap names, if it names one. */
export function swappedBy({ name, args }: Call): Handle | undefined {
  if (/^(glX|egl)/.test(name)) return handleOf(args[1]);
  return /^(wglSwap(?!Multiple)|CGL)/.test(name) ? handleOf(args[0]) : undefined;
}

/** CGL returns an error code, and the others a truth value. A script's calls have no result, and succeed. */
export function failed({ name, result }: Call): boolean {
  return typeof result === 'number' && (name.startsWith('CGL') ? result !== 0 : result === 0);
}

/** In a list of pairs: the value of an attribute, which a capture gives by number and a dump by name. */
export function attributeIn(list: unknown, numbers: readonly number[], name: RegExp): unknown {
  const items: unknown[] = Array.isArray(list) ? list : [];
  const at = items.findIndex(
    (item, index) => index % 2 === 0 && (typeof item === 'string' ? name.test(item) : numbers.includes(item as number)),
  );
  return at < 0 ? undefined : items[at + 1];
}
