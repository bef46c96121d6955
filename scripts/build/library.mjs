import { execFile } from 'node:child_process';
import { rmSync } from 'node:fs';
import { promisify } from 'node:util';
import { build } from 'esbuild';

rmSync('dist/lib', { recursive: true, force: true });
// A bundle, because that inlines the enums in the inner loops. Packages stay outside, so that users share our RxJS.
await build({
  entryPoints: ['index.ts', 'node.ts'],
  outdir: 'dist/lib',
  bundle: true,
  splitting: true,
  packages: 'external',
  platform: 'node',
  target: 'node20',
  format: 'esm',
  logLevel: 'warning',
});
await promisify(execFile)(process.execPath, ['node_modules/typescript/bin/tsc', '-p', 'tsconfig.types.json']);
