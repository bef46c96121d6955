import type { Call, Value } from '../../driver/call.js';
import { classicValue } from '../../model/enums/names.js';
import { GL } from '../../model/enums/gl.js';
import type { Workload } from '../../driver/workload.js';

/** The constants that the generators give to each function. A number alone is ambiguous: 1 is both LINES and ONE. */
const CONSTANTS: Readonly<Record<string, readonly (keyof typeof GL)[] | undefined>> = {
  glBegin: ['POINTS', 'LINES', 'LINE_STRIP'],
  glBlendFunc: ['SRC_ALPHA', 'ONE_MINUS_SRC_ALPHA'],
  glEnable: ['POINT_SMOOTH', 'LINE_SMOOTH', 'BLEND', 'DEPTH_TEST'],
  glMatrixMode: ['PROJECTION', 'MODELVIEW'],
  glPointParameterfv: ['POINT_DISTANCE_ATTENUATION'],
};

/** The text of a script, piece by piece, that reads back as exactly the calls of a generated workload, lines included. */
export async function* generatedScript(workload: Workload): AsyncIterable<string> {
  yield `// ${workload.name}\n`;
  for await (const calls of workload.calls(() => {})) yield calls.map(lineOf).join('');
}

function lineOf({ name, args }: Call): string {
  return `${name}(${args.map((arg) => textOf(name, arg)).join(', ')});\n`;
}

function textOf(call: string, value: Value): string {
  if (typeof value !== 'number') return `{${(value as readonly number[]).join(', ')}}`;
  if (call === 'glClear') return `GL_COLOR_BUFFER_BIT${value & GL.DEPTH_BUFFER_BIT ? ' | GL_DEPTH_BUFFER_BIT' : ''}`;
  const constant = CONSTANTS[call]?.find((name) => classicValue(name) === value);
  return constant ? `GL_${constant}` : String(value);
}
