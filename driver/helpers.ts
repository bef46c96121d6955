/** The libraries that programs use on top of GL. A tracer records the GL calls that they make, and never their own. */
import { distance } from 'fastest-levenshtein';
import { FRAME_END_CALLS } from './frameEnds.js';

const LIBRARIES: readonly (readonly [prefix: RegExp, name: string])[] = [
  [/^glut[A-Z]/, 'GLUT'],
  [/^glu[A-Z]/, 'GLU'],
  [/^glfw[A-Z]/, 'GLFW'],
  [/^SDL_/, 'SDL'],
  [/^(glew|glad)[A-Z]/, 'a loader'],
];

/** The helpers that a script may call. */
const UNDERSTOOD = [
  ...['gluOrtho2D', 'gluPerspective', 'gluLookAt', 'gluPickMatrix'],
  ...[1, 2, 3].map((dimensions) => `gluBuild${dimensions}DMipmaps`),
  ...FRAME_END_CALLS,
];

/** For any other helper that is no misspelling of one of those: what to say after its name. */
export function helperAdvice(name: string): string | undefined {
  const library = LIBRARIES.find(([prefix]) => prefix.test(name))?.[1];
  if (!library || UNDERSTOOD.some((known) => distance(name.slice(0, 100), known) <= 2)) return undefined;
  return `is a helper from ${library}, not a GL call. Record the program with \`apitrace trace\`, which captures the GL calls that it makes.`;
}
