import { readFileSync } from 'node:fs';
import { bundleForNode, writeWhole } from '../bundle.mjs';

/** Modules of Node's that take long to load, with the one function that is taken from each and rarely called. */
const RARELY_USED = { 'node:child_process': ['spawn', /commander/], 'node:module': ['createRequire', /./] };

const lazyBuiltIns = {
  name: 'lazy built-ins',
  setup(build) {
    build.onResolve({ filter: /^node:/ }, ({ path, importer, namespace }) =>
      namespace !== 'lazy' && RARELY_USED[path]?.[1].test(importer) ? { path, namespace: 'lazy' } : undefined,
    );
    build.onLoad({ filter: /./, namespace: 'lazy' }, ({ path }) => ({
      contents: `exports.${RARELY_USED[path][0]} = (...args) => require('${path}').${RARELY_USED[path][0]}(...args);`,
    }));
  },
};

/** A plain run writes no file, so its bundle does without the other commands, and all that `run` loads on demand. */
const plainRunOnly = {
  name: 'plain run only',
  setup(build) {
    build.onLoad({ filter: /cli.commands/ }, ({ path }) =>
      path.endsWith('run.ts')
        ? undefined
        : { contents: `export function ${/define\w+/.exec(readFileSync(path, 'utf8'))}() {}` },
    );
    build.onResolve({ filter: /^(fflate|fzstd)$/ }, ({ path }) => ({ path, external: true }));
    build.onResolve({ filter: /^\./ }, ({ kind, importer }) =>
      kind === 'dynamic-import' && /cli.commands/.test(importer) ? { path: 'unused', namespace: 'unused' } : undefined,
    );
    build.onLoad({ filter: /./, namespace: 'unused' }, () => ({
      contents: "throw new Error('this is not in the bundle of a plain run');",
    }));
  },
};

/** The launcher reads a bundle as Latin-1 and calls it, so it is one function, in ASCII, and short. */
async function bundleCommand(entry, path, { plugins = [], ...options } = {}) {
  await bundleForNode(entry, path, {
    banner: { js: "(function (require, __dirname) { 'use strict';" },
    footer: { js: '})' },
    minifyWhitespace: true,
    lineLimit: 200,
    legalComments: 'none',
    plugins: [lazyBuiltIns, ...plugins],
    ...options,
  });
  const escaped = (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;
  writeWhole(path, readFileSync(path, 'utf8').replace(/[\x80-\uffff]/g, escaped));
}

await bundleCommand('cli/main.ts', 'dist/bin/cli.js');
await bundleCommand('cli/listener.ts', 'dist/bin/listener.js');
// Short names start sooner. A fault's trace still has those of the methods, and with --png it has all.
await bundleCommand('cli/main.ts', 'dist/bin/plain.js', { plugins: [plainRunOnly], minifyIdentifiers: true });
writeWhole('dist/bin/rastersim.cjs', readFileSync('cli/launcher.cjs'), 0o755);
