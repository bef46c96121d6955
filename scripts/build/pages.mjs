// Bundles each viz/NAME/main.ts, and the style sheets that it imports, into dist/pages/NAME.js and NAME.css.
import { existsSync, readdirSync } from 'node:fs';
import { build } from 'esbuild';
import { writeWhole } from '../bundle.mjs';

const pages = readdirSync('viz').filter((name) => existsSync(`viz/${name}/main.ts`));
const { outputFiles } = await build({
  entryPoints: Object.fromEntries(pages.map((name) => [name, `viz/${name}/main.ts`])),
  outdir: 'dist/pages',
  bundle: true,
  write: false,
  minify: true,
  format: 'iife',
  target: 'es2022',
  // The script goes inside a <script> element, so esbuild must escape what would end that.
  supported: { 'inline-script': true, 'inline-style': true },
  logLevel: 'warning',
});
for (const { path, contents } of outputFiles) writeWhole(path, contents);
