// Two ESLint rules for the project's own imports. The published ones pass over type imports, or run outside ESLint.
import { existsSync, readFileSync } from 'node:fs';
import { dirname, relative, resolve, sep } from 'node:path';
import ts from 'typescript';

const ROOT = resolve(import.meta.dirname, '..');
const nameOf = (file) => relative(ROOT, file).replaceAll(sep, '/');
const fileOf = (importer, specifier) => resolve(dirname(importer), specifier.replace(/\.js$/, '.ts'));

/** Calls `check` with the specifier of every kind of import and re-export, and the node to blame. */
function onImports(check) {
  const visit = ({ source, argument }) => {
    const node = source ?? argument?.literal;
    if (typeof node?.value === 'string') check(node.value, node);
  };
  return { 'ImportDeclaration, ImportExpression, ExportAllDeclaration, ExportNamedDeclaration, TSImportType': visit };
}

const imported = new Map();

function importsOf(file) {
  const text = existsSync(file) ? readFileSync(file, 'utf8') : '';
  if (imported.get(file)?.text !== text) {
    const names = ts.preProcessFile(text).importedFiles.map(({ fileName }) => fileName);
    imported.set(file, { text, files: names.filter((name) => name.startsWith('.')).map((name) => fileOf(file, name)) });
  }
  return imported.get(file).files;
}

/** A chain of imports that leads from one file to another, if there is one. */
function chain(from, to, seen) {
  if (from === to) return [to];
  if (seen.has(from)) return undefined;
  seen.add(from);
  for (const next of importsOf(from)) {
    const rest = chain(next, to, seen);
    if (rest) return [from, ...rest];
  }
  return undefined;
}

const noCircle = {
  create(context) {
    const seen = new Set();
    return onImports((specifier, node) => {
      const circle = specifier.startsWith('.') && chain(fileOf(context.filename, specifier), context.filename, seen);
      if (circle) context.report({ node, message: `This import closes a circle: ${circle.map(nameOf).join(' → ')}.` });
    });
  },
};

/** Its option is the folders by layer, lowest first. A folder may import itself and those of lower layers. */
const oneWay = {
  meta: { schema: [{ type: 'array' }] },
  create(context) {
    const folderOf = (file) => nameOf(file).split('/')[0];
    const layerOf = (folder) => context.options[0].findIndex((folders) => folders.includes(folder));
    const own = folderOf(context.filename);
    return onImports((specifier, node) => {
      if (!specifier.startsWith('.')) return;
      const other = folderOf(fileOf(context.filename, specifier));
      if (other === own || (layerOf(other) >= 0 && layerOf(other) < layerOf(own))) return;
      context.report({ node, message: `${own} may not import from ${other}.` });
    });
  },
};

export default { rules: { 'no-circle': noCircle, 'one-way': oneWay } };
