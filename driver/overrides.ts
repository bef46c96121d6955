/** Draws a workload with another point size, line width or smoothing than it asks for, or times only part of it. */
import type { Call, Value } from './call.js';
import { GL } from '../model/enums/gl.js';
import { MAKE_CURRENT_CALLS } from './windows/calls.js';
import type { Workload } from './workload.js';
import { InputError, suggestion } from '../model/errors.js';
import { WORK_KINDS, type WorkKind } from '../model/commands.js';
import { viewOf, type View } from './view.js';

export interface Overrides extends View {
  readonly pointSize?: number;
  readonly lineWidth?: number;
  /** Of both points and lines. Blending stays as the workload has it. */
  readonly smooth?: boolean;
  /** The kinds of work to time. The rest is still drawn, and takes no beats. */
  readonly only?: readonly WorkKind[];
}

/** Some kinds as `Work` bits. */
export function workOf(kinds: readonly string[]): number {
  const unknown = kinds.find((kind) => !(WORK_KINDS as readonly string[]).includes(kind));
  if (unknown === undefined && kinds.length > 0)
    return WORK_KINDS.reduce((bits, kind, index) => bits | (Number(kinds.includes(kind)) << index), 0);
  const wrong = unknown === undefined ? '' : `, not ${JSON.stringify(unknown.slice(0, 40))}`;
  throw new InputError(
    `--only takes some of ${WORK_KINDS.join(', ')}${wrong}.${suggestion(unknown ?? '', WORK_KINDS)}`,
  );
}

const SMOOTHING: readonly Value[] = [GL.POINT_SMOOTH, GL.LINE_SMOOTH];
const CREATES_CONTEXT = /^(glX|egl|wgl|CGL)Create\w*Context/;

function rewritten(call: Call, { pointSize, lineWidth, smooth }: Overrides): Call {
  const { name, args } = call;
  if (args.length !== 1) return call;
  const size = (name === 'glPointSize' && pointSize) || (name === 'glLineWidth' && lineWidth);
  // A size that GL refuses stays an error.
  if (size && typeof args[0] === 'number' && args[0] > 0) return { ...call, args: [size] };
  if (smooth !== undefined && (name === 'glEnable' || name === 'glDisable') && SMOOTHING.includes(args[0])) {
    return { ...call, name: smooth ? 'glEnable' : 'glDisable' };
  }
  return call;
}

/** The calls that give a new context the overriding state. They are said to be where `near` is. */
function setUp({ pointSize, lineWidth, smooth }: Overrides, near: Call): Call[] {
  const call = (name: string, value: Value): Call => ({ ...near, name, args: [value], result: null });
  return [
    ...(pointSize === undefined ? [] : [call('glPointSize', pointSize)]),
    ...(lineWidth === undefined ? [] : [call('glLineWidth', lineWidth)]),
    ...(smooth ? SMOOTHING.map((capability) => call('glEnable', capability)) : []),
  ];
}

function viewed(workload: Workload, view: View): Workload {
  const [option] = Object.keys(view);
  if (option === undefined) return workload;
  if (workload.viewed) return workload.viewed(view);
  throw new InputError(
    `${workload.name}: ${option} is an option of point clouds and meshes, and this workload sets its own view.`,
  );
}

/** The workload as if each of its contexts began by setting these values, and every later call set them too. */
export function withOverrides(given: Workload, overrides: Overrides): Workload {
  const workload = viewed(given, viewOf(overrides));
  const { pointSize, lineWidth, smooth, only } = overrides;
  const { name, locate, framebuffer, isText, outline } = workload;
  const same = { name, locate, framebuffer, isText, outline, timed: only ? workOf(only) : workload.timed };
  if (pointSize === undefined && lineWidth === undefined && smooth === undefined) {
    return only ? { ...same, calls: (...args) => workload.calls(...args) } : workload;
  }
  return {
    ...same,
    async *calls(...args) {
      let started = false;
      const contextsSetUp = new Set<Value | undefined>();
      for await (const group of workload.calls(...args)) {
        const calls: Call[] = [];
        for (const call of group) {
          if (!started) calls.push(...setUp(overrides, call));
          started = true;
          calls.push(rewritten(call, overrides));
          // A new context may have the handle of an old one.
          if (CREATES_CONTEXT.test(call.name)) contextsSetUp.clear();
          if (!MAKE_CURRENT_CALLS.has(call.name) || contextsSetUp.has(call.args.at(-1))) continue;
          contextsSetUp.add(call.args.at(-1));
          calls.push(...setUp(overrides, call));
        }
        yield calls;
      }
    },
  };
}
