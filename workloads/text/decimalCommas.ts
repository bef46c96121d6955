import type { Value } from '../../driver/call.js';

/** How many values the functions take whose arguments have fractions, where the name does not say. */
const VALUE_COUNTS: readonly (readonly [RegExp, number])[] = [
  [/^gl(PointSize|LineWidth|ClearDepthf?|FogCoord[fd])$/, 1],
  [/^gl(DepthRangef?|AlphaFunc|PolygonOffset|SampleCoverage|LineStipple|(PointParameter|Fog|LightModel)[fi])$/, 2],
  [/^gl((Translate|Scale)[fd]|(Light|Material)[fi])$/, 3],
  [/^gl((Rotate|Rect)[fd]|ClearColor|BlendColor|Viewport|Scissor)$|^gluOrtho2D$|^gluPerspective$/, 4],
  [/^gl(Ortho|Frustum)f?$/, 6],
  [/^gluLookAt$/, 9],
  [/^gl(Load|Mult)(Transpose)?Matrix[fd]$/, 16],
];
const COUNT_IN_NAME = /^gl(?:Vertex|Color|SecondaryColor|Normal|TexCoord|RasterPos|WindowPos)(\d)[a-z]+$/;
const VECTOR_PARAMETER = /^gl(PointParameter|Fog|Light|LightModel|Material)[fi]v$|^glClipPlane$/;

/**
 * Whether a call has more values than its function takes. `glVertex2f(1,5)` is right as it stands, so a comma between
 * digits is suspected of marking decimals only when it makes a value too many.
 */
export function hasSurplusValues(spelling: string, args: readonly Value[]): boolean {
  const name = spelling.replace(/(ARB|EXT|SGIS)$/, '');
  const last = args.at(-1);
  const values: readonly Value[] = Array.isArray(last) ? last : args;
  if (VECTOR_PARAMETER.test(name)) {
    // A parameter has one, three or four values.
    return values !== args && (values.length === 2 || values.length > (name.startsWith('glPoint') ? 3 : 4));
  }
  const count = COUNT_IN_NAME.exec(name)?.[1] ?? VALUE_COUNTS.find(([names]) => names.test(name))?.[1];
  return count !== undefined && values.length > Number(count);
}
