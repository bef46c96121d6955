/** Draws a workload with another point size, line width or smoothing than it asks for. */
import type { Call, Value } from './call.js';
import { GL } from '../model/enums/gl.js';
import { MAKE_CURRENT_CALLS } from './makeCurrent.js';
import type { Workload } from './workload.js';

export interface Overrides {
  readonly pointSize?: number;
  readonly lineWidth?: number;
  /** Of both points and lines. Blending stays as the workload has it. */
  readonly smooth?: boolean;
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

/** The workload as if each of its contexts began by setting these values, and every later call set them too. */
export function withOverrides(workload: Workload, overrides: Overrides): Workload {
  const { pointSize, lineWidth, smooth } = overrides;
  if (pointSize === undefined && lineWidth === undefined && smooth === undefined) return workload;
  return {
    name: workload.name,
    locate: workload.locate,
    framebuffer: workload.framebuffer,
    isText: workload.isText,
    async *calls(warn, only) {
      let started = false;
      const contextsSetUp = new Set<Value | undefined>();
      for await (const group of workload.calls(warn, only)) {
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
