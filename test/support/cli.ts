import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';

export const ROOT = resolve(import.meta.dirname, '../..');
/** The built command. `npm test` builds it first. */
export const BIN = join(ROOT, 'dist/bin/rastersim.cjs');

/** Runs the command to its end. `options` go to `spawnSync`. */
export function rastersim(args, options = {}) {
  return spawnSync(process.execPath, [BIN, ...args], { encoding: 'utf8', maxBuffer: 2 ** 30, ...options });
}

/** The report of `rastersim run ... --json`, which must succeed. */
export function runJson(args, options = {}) {
  const { status, stdout, stderr } = rastersim(['run', ...args, '--json'], options);
  if (status !== 0) throw new Error(`rastersim run ${args.join(' ')} exited with ${status}: ${stderr}`);
  return JSON.parse(stdout);
}

const folders = [];
process.on('exit', () => folders.forEach((folder) => rmSync(folder, { recursive: true, force: true })));

/** A new folder holding the given files, by name. It is removed when the tests end. */
export function scratch(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'rastersim-test-'));
  folders.push(folder);
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
  return folder;
}
