import { readFileSync } from 'node:fs';
import type { PageBundle } from '../traces/pages/html.js';
import { packageFile } from './packageFiles.js';

/** The built script and style of the page whose source is in `viz/NAME/`. */
export function pageBundle(name: string): PageBundle {
  const read = (extension: string): string =>
    readFileSync(packageFile('dist', 'pages', `${name}.${extension}`), 'utf8');
  return { script: read('js'), style: read('css') };
}
