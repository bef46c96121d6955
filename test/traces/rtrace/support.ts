import { architecture } from '../../../model/arch/build.js';
import { generateWorkload, parseGeneratorSpec } from '../../../workloads/generate/index.js';
import { openWorkload } from '../../../workloads/open.js';
import { openTrace } from '../../../traces/rtrace/index.js';
import { recordTrace } from '../../../traces/rtrace/record.js';

/** A `gen:` spec, or the text of a GL script. */
export function workloadOf(text) {
  const spec = parseGeneratorSpec(text);
  if (spec) return generateWorkload(spec.kind, spec.options);
  return openWorkload({ name: 'scene.gl', read: () => [new TextEncoder().encode(text)] });
}

/** Records a trace in memory and opens it. */
export async function record(text, { preset = 'default', settings = {}, ...options } = {}) {
  const pieces = [];
  const arch = architecture(preset, settings);
  const recording = await recordTrace(await workloadOf(text), (bytes) => pieces.push(bytes), { arch, ...options });
  const bytes = new Uint8Array(Buffer.concat(pieces));
  return { ...recording, arch, bytes, trace: await openTrace(bytes) };
}

export const ALL_FRAMES = { first: 0, last: Infinity };

export function sum(values) {
  let total = 0;
  for (const value of values) total += value;
  return total;
}
