import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';

/** The path of a file that ships with rastersim, whether this code runs from the bundle or from its source. */
export function packageFile(...parts: string[]): string {
  let root = import.meta.dirname;
  while (!existsSync(join(root, 'package.json')) && dirname(root) !== root) root = dirname(root);
  return join(root, ...parts);
}
