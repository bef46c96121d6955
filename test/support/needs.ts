import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, join, resolve } from 'node:path';

/** Skips the running test or suite for a user who lacks something, and fails it in CI. */
export function missing(context, what) {
  if (process.env.CI) throw new Error(`CI needs ${what}`);
  console.log(`      (skipped: needs ${what})`);
  context.skip();
}

/** The path of a reference capture, from the folder that RASTERSIM_CAPTURES names. */
export function needCapture(context, name = '') {
  const folder = process.env.RASTERSIM_CAPTURES;
  if (!folder || !existsSync(join(folder, name))) missing(context, 'the captures that RASTERSIM_CAPTURES names');
  return resolve(folder, name);
}

/** The path of a program on PATH. */
export function needProgram(context, name) {
  const found = spawnSync('sh', ['-c', 'command -v "$1"', 'sh', name], { encoding: 'utf8' });
  if (found.status !== 0) missing(context, name);
  return found.stdout.trim();
}

/** The paths of other releases of Node, which RASTERSIM_NODES lists as PATH does. */
export function needNodes(context) {
  const paths = process.env.RASTERSIM_NODES?.split(delimiter).filter(Boolean) ?? [];
  if (paths.length === 0) missing(context, 'the releases of Node that RASTERSIM_NODES names');
  return paths;
}
