import { readFileSync, rmSync } from 'node:fs';
import { bundleForNode, writeWhole } from '../bundle.mjs';

// An earlier version built a code cache, which must not get into the package.
rmSync('dist/bin/cli.cache', { force: true });

/** Commander loads child_process, and with it much of Node, for a feature that we do not use. */
const lazyChildProcess = {
  name: 'lazy child_process',
  setup(build) {
    build.onResolve({ filter: /^node:child_process$/ }, ({ importer }) =>
      importer.includes('commander') ? { path: 'child_process', namespace: 'lazy' } : undefined,
    );
    build.onLoad({ filter: /./, namespace: 'lazy' }, () => ({
      contents: "module.exports = { get spawn() { return require('child_process').spawn; } };",
    }));
  },
};

/** A plain run writes no file, so its bundle does without all that commands load on demand. */
const plainRunOnly = {
  name: 'plain run only',
  setup(build) {
    build.onResolve({ filter: /^(fflate|fzstd)$/ }, ({ path }) => ({ path, external: true }));
    build.onResolve({ filter: /^\./ }, ({ kind, importer }) =>
      kind === 'dynamic-import' && /cli.commands/.test(importer) ? { path: 'unused', namespace: 'unused' } : undefined,
    );
    build.onLoad({ filter: /./, namespace: 'unused' }, () => ({
      contents: "throw new Error('this is not in the bundle of a plain run');",
    }));
  },
};

/** The launcher reads a bundle as Latin-1 and calls it, so it is one function, in ASCII, and short. Names are kept. */
async function bundleCommand(entry, path, plugins = []) {
  await bundleForNode(entry, path, {
    banner: { js: "(function (require, __dirname) { 'use strict';" },
    footer: { js: '})' },
    minifyWhitespace: true,
    lineLimit: 200,
    legalComments: 'none',
    plugins: [lazyChildProcess, ...plugins],
  });
  const escaped = (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;
  writeWhole(path, readFileSync(path, 'utf8').replace(/[\x80-\uffff]/g, escaped));
}

await bundleCommand('cli/main.ts', 'dist/bin/cli.js');
await bundleCommand('cli/listener.ts', 'dist/bin/listener.js');
await bundleCommand('cli/main.ts', 'dist/bin/plain.js', [plainRunOnly]);
writeWhole('dist/bin/rastersim.cjs', readFileSync('cli/launcher.cjs'), 0o755);
