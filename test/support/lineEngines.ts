/** The cycle counts of two open line engines, in hardware/, as workloads. docs/validation.md says where they are from. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { architecture } from '../../model/arch/build.js';
import { simulate } from '../../pipeline/simulate.js';
import { scriptWorkload } from '../../workloads/open.js';
import { lines, pixelSpace } from './drawing.js';

const MODES = { opaque: '', xor: 'glEnable(GL_COLOR_LOGIC_OP); glLogicOp(GL_XOR);', blend: 'glEnable(GL_BLEND);' };

function rowsOf(name) {
  const [head, ...rows] = readFileSync(join(import.meta.dirname, '../hardware', `${name}.csv`), 'utf8')
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(','));
  return rows.map((cells) =>
    Object.fromEntries(cells.map((cell, i) => [head[i], Number.isNaN(Number(cell)) ? cell : Number(cell)])),
  );
}

/** The engines draw both end pixels, so a line runs on for 0.6 of a step. */
function endsOf({ x0, y0, x1, y1 }) {
  const steps = Math.max(Math.abs(x1 - x0), Math.abs(y1 - y0));
  const [dx, dy] = steps === 0 ? [1, 0] : [(x1 - x0) / steps, (y1 - y0) / steps];
  return [
    [x0 + 0.5, y0 + 0.5],
    [x1 + 0.5 + 0.6 * dx, y1 + 0.5 + 0.6 * dy],
  ];
}

/** Each row of a design's table, with its `script`. */
export function casesOf(design) {
  const all = rowsOf('lines');
  return rowsOf(design).map((row) => ({
    ...row,
    script:
      pixelSpace(1024, 512) + MODES[row.mode] + lines(...all.filter((line) => line.case === row.case).flatMap(endsOf)),
  }));
}

/** The sizes of a preset's errors, by mode, read latency, and whether a case is one line or a batch. */
export async function errorsOf(design, set = {}) {
  const errors: Record<string, number[]> = {};
  for (const { script, mode, readLatency, cycles, case: number } of casesOf(design)) {
    const arch = architecture(design, { ...set, ...(readLatency && { 'memory.latency': readLatency }) });
    const { report } = await simulate(scriptWorkload(script), { arch });
    (errors[[mode, readLatency, number < 200 ? 'single' : 'batch'].filter(Boolean).join(' ')] ??= []).push(
      Math.abs(report.cycles / cycles - 1),
    );
  }
  return errors;
}
