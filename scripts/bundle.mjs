import { mkdirSync, renameSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { build } from 'esbuild';

/** Puts a file in place whole, so that a command that is running never reads half of it. */
export function writeWhole(path, data, mode) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(`${path}.${process.pid}`, data, { mode });
  renameSync(`${path}.${process.pid}`, path);
}

/**
 * Bundles a Node entry point as one CommonJS file: that starts several times faster than its hundreds of modules, and
 * inlines the enums that the inner loops use. Libraries that few commands need stay outside and load on demand.
 */
export async function bundleForNode(entry, outfile, options = {}) {
  const { outputFiles } = await build({
    entryPoints: [entry],
    bundle: true,
    write: false,
    platform: 'node',
    target: 'node20',
    format: 'cjs',
    mainFields: ['module', 'main'],
    // Node's own choice for RxJS is a CommonJS build that cannot be trimmed.
    alias: { rxjs: './node_modules/rxjs/dist/esm/index.js' },
    external: ['yaml', 'piscina'],
    supported: { 'dynamic-import': false },
    define: { 'import.meta.dirname': '__dirname' },
    banner: { js: "'use strict';" },
    minifySyntax: true,
    logLevel: 'warning',
    ...options,
  });
  writeWhole(outfile, outputFiles[0].contents);
}
