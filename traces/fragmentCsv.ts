import { DISCARDED, type CoveredBatch } from '../pipeline/batches.js';
import { finalColor } from '../pipeline/stages/writers.js';

export const FRAGMENT_CSV_HEADER = 'frame,primitive,x,y,z,coverage,r,g,b,a\n';

/** Seven decimals without trailing zeros. A value above 0 never prints as 0. */
function real(value: number): string {
  if (value <= 0) return '0';
  if (value === 1) return '1';
  return value < 1e-6 ? value.toFixed(15) : String(Math.round(value * 1e7) / 1e7);
}

/** A line for each fragment of a batch, as it meets the per-fragment tests. */
export function fragmentCsv(batch: CoveredBatch): string {
  const { stamps, coverage } = batch;
  const { fragments, first } = stamps;
  const { primitives } = stamps.sized;
  const color = new Float64Array(4);
  let text = '';
  for (let stamp = 0; stamp < stamps.count; stamp++) {
    const prefix = `${primitives.frame},${primitives.id[stamps.primitive[stamp]]}`;
    for (let i = first[stamp]; i < first[stamp + 1]; i++) {
      if (coverage[i] === 0 || fragments.z[i] === DISCARDED) continue;
      finalColor(color, batch, stamp, i);
      text += `${prefix},${fragments.x[i]},${fragments.y[i]},${real(fragments.z[i])},${real(coverage[i])},`;
      text += `${real(color[0])},${real(color[1])},${real(color[2])},${real(color[3])}\n`;
    }
  }
  return text;
}
