import { classicValue, enumValues, readEnums } from '../../model/enums/names.js';
import { GL } from '../../model/enums/gl.js';
import { LATER_ENUMS } from '../../model/enums/registry.js';

const VENDOR_SUFFIX = /_(ARB|EXT|SGI|SGIS|SGIX|KHR|OES|NV|ATI|AMD|APPLE|IBM|HP)$/;

/** Extension constants that became core under another name, or that only look like a core one. */
const EXTENSION_CONSTANTS = new Map<string, number>([
  ['DISTANCE_ATTENUATION_EXT', GL.POINT_DISTANCE_ATTENUATION],
  ['DISTANCE_ATTENUATION_SGIS', GL.POINT_DISTANCE_ATTENUATION],
  ['SAMPLE_ALPHA_TO_MASK_EXT', GL.SAMPLE_ALPHA_TO_COVERAGE],
  ['SAMPLE_ALPHA_TO_MASK_SGIS', GL.SAMPLE_ALPHA_TO_COVERAGE],
  ['SAMPLE_MASK_EXT', GL.SAMPLE_COVERAGE],
  ['SAMPLE_MASK_SGIS', GL.SAMPLE_COVERAGE],
  ['SAMPLE_MASK_VALUE_EXT', GL.SAMPLE_COVERAGE_VALUE],
  ['SAMPLE_MASK_VALUE_SGIS', GL.SAMPLE_COVERAGE_VALUE],
  ['SAMPLE_MASK_INVERT_EXT', GL.SAMPLE_COVERAGE_INVERT],
  ['SAMPLE_MASK_INVERT_SGIS', GL.SAMPLE_COVERAGE_INVERT],
  ['POLYGON_OFFSET_EXT', GL.POLYGON_OFFSET_FILL],
  ['MODELVIEW0_ARB', GL.MODELVIEW],
  ['MODELVIEW0_EXT', GL.MODELVIEW],
  ['VERTEX_PROGRAM_ARB', 0x8620],
  ['FRAGMENT_PROGRAM_ARB', 0x8804],
  ['PRIMITIVE_RESTART_NV', 0x8558],
  ['PRIMITIVE_RESTART_INDEX_NV', 0x8559],
  ['HALF_FLOAT_OES', 0x8d61],
  ['VERTEX_SHADER_EXT', 0x8780],
  ['FRAGMENT_SHADER_ATI', 0x8920],
]);

/** Words of C and of the window systems, and the ways in which C libraries print what is not finite. */
const WORDS = new Map<string, number | null>([
  ...['true', 'True', 'TRUE', 'EGL_TRUE'].map((word) => [word, 1] as const),
  ...['false', 'False', 'FALSE', 'EGL_FALSE'].map((word) => [word, 0] as const),
  ...['NULL', 'nullptr'].map((word) => [word, null] as const),
  ...['NAN', 'NaN', 'nan'].map((word) => [word, NaN] as const),
  ...['INFINITY', 'Infinity', 'infinity', 'INF', 'Inf', 'inf', 'HUGE_VAL', 'HUGE_VALF'].map(
    (word) => [word, Infinity] as const,
  ),
  ['M_PI', Math.PI],
  ['FLT_MAX', 3.4028234663852886e38],
  ['DBL_MAX', Number.MAX_VALUE],
]);

let laterConstants: Map<string, number> | undefined;

/** The value of a constant such as `GL_POINT_SMOOTH`, `GL_MULTISAMPLE_ARB` or `NULL`; undefined for any other word. */
export function constantValue(word: string): number | null | undefined {
  if (!word.startsWith('GL_')) return WORDS.get(word);
  const name = word.slice(3);
  return coreValue(name) ?? EXTENSION_CONSTANTS.get(name) ?? coreValue(name.replace(VENDOR_SUFFIX, ''));
}

/** Every constant's name, to suggest from. */
export function constantNames(): string[] {
  const classic = enumValues().keys();
  return [...[...classic, ...later().keys()].map((name) => `GL_${name}`), ...WORDS.keys()];
}

function coreValue(name: string): number | undefined {
  return laterConstants?.get(name) ?? classicValue(name) ?? later().get(name);
}

function later(): Map<string, number> {
  return (laterConstants ??= readEnums(LATER_ENUMS));
}
