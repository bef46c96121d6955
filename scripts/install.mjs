// Installs the locked dependencies unless they are there already, so that a fresh clone needs only Node.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';

const versionIn = (folder) =>
  existsSync(`${folder}/package.json`) && JSON.parse(readFileSync(`${folder}/package.json`)).version;
const locked = Object.entries(JSON.parse(readFileSync('package-lock.json')).packages);

if (locked.some(([folder, { version, optional }]) => folder && !optional && versionIn(folder) !== version)) {
  // npm's words go to standard error, so that they do not mix with results.
  const options = { shell: true, stdio: ['ignore', 2, 2] };
  process.exitCode = spawnSync('npm ci --include=dev --ignore-scripts --no-audit --no-fund', options).status ?? 1;
}
