import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { BIN, rastersim, scratch } from '../support/cli.js';

/** `rastersim run ... --out` into a new folder. */
export function runOut(args, options = {}) {
  const folder = join(scratch(), 'out');
  const { status, stderr } = rastersim(['run', ...args, '--out', folder], options);
  if (status !== 0) throw new Error(`rastersim run ${args.join(' ')} exited with ${status}: ${stderr}`);
  return {
    folder,
    trace: join(folder, 'run.rtrace'),
    url: pathToFileURL(join(folder, 'index.html')).href,
    report: JSON.parse(readFileSync(join(folder, 'report.json'), 'utf8')),
  };
}

/** Starts `rastersim view`. The caller must `stop` it. */
export async function startView(args) {
  const child = spawn(process.execPath, [BIN, 'view', ...args], { stdio: ['ignore', 'pipe', 'ignore'] });
  const failed = once(child, 'exit').then(([code]) => Promise.reject(new Error(`view exited with ${code}`)));
  const [line] = await Promise.race([once(child.stdout, 'data'), failed]);
  return { url: String(line).trim(), stop: () => child.kill() };
}
