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

// The launcher reads this as Latin-1 and calls it, so it is one function, in ASCII, and short. Names are kept.
await bundleForNode('cli/main.ts', 'dist/bin/cli.js', {
  banner: { js: "(function (require, __dirname) { 'use strict';" },
  footer: { js: '})' },
  minifyWhitespace: true,
  lineLimit: 200,
  legalComments: 'none',
  plugins: [lazyChildProcess],
});
const bundle = readFileSync('dist/bin/cli.js', 'utf8');
writeWhole(
  'dist/bin/cli.js',
  bundle.replace(/[\x80-\uffff]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`),
);
writeWhole('dist/bin/rastersim.cjs', readFileSync('cli/launcher.cjs'), 0o755);
