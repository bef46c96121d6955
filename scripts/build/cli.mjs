import { spawnSync } from 'node:child_process';
import { readFileSync, rmSync } from 'node:fs';
import { bundleForNode, writeWhole } from '../bundle.mjs';

rmSync('dist/bin/cli.cache', { force: true });
await bundleForNode('cli/main.ts', 'dist/bin/cli.cjs');
writeWhole('dist/bin/rastersim.cjs', readFileSync('cli/launcher.cjs'), 0o755);

// One small run compiles the functions that most runs need, and the launcher saves them.
const { status } = spawnSync(process.execPath, ['dist/bin/rastersim.cjs', 'run', 'traces/examples/one-point.gl'], {
  env: { ...process.env, RASTERSIM_SAVE_CODE_CACHE: '1' },
  stdio: ['ignore', 'ignore', 'inherit'],
});
if (status !== 0) throw new Error('the command that was just built does not run');
