import { execFileSync } from 'node:child_process';
import { cpSync, mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { scratch } from '../support/cli.js';

/** Compiles a release's program.ts strictly against the package that is built in `checkout`, and returns what it prints. */
export function runProgram(checkout: string, fixtures: string): string {
  const cwd = scratch({ 'package.json': '{"type": "module"}' });
  cpSync(fixtures, cwd, { recursive: true });
  mkdirSync(join(cwd, 'node_modules'));
  symlinkSync(checkout, join(cwd, 'node_modules/rastersim'));
  for (const name of ['rxjs', '@types'])
    symlinkSync(join(checkout, 'node_modules', name), join(cwd, 'node_modules', name));
  const node = (...args) =>
    execFileSync(process.execPath, args, { cwd, encoding: 'utf8', stdio: ['ignore', 'pipe', 'inherit'] });
  try {
    node(
      join(checkout, 'node_modules/typescript/bin/tsc'),
      '--strict',
      '--skipLibCheck',
      '--module',
      'nodenext',
      '--types',
      'node',
      'program.ts',
    );
  } catch (error) {
    throw new Error(`program.ts does not compile:\n${error.stdout}`, { cause: error });
  }
  return node('program.js');
}
