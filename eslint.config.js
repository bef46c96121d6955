import { builtinModules } from 'node:module';
import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import tseslint from 'typescript-eslint';
import imports from './scripts/importRules.mjs';

/** Imports point one way, from the later of these to the earlier. */
const LAYERS = [
  ['model'],
  ['driver'],
  ['pipeline', 'workloads'],
  ['traces'],
  ['host', 'index.ts'],
  ['explore', 'viz'],
  ['cli', 'node.ts'],
];
const USES_NODE = ['host', 'explore', 'cli', 'node.ts'];
const sources = (names) => names.map((name) => (name.endsWith('.ts') ? name : `${name}/**/*.ts`));

const NO_NODE = { regex: `^(node:|(${builtinModules.join('|')})$)`, message: 'This folder also runs in a browser.' };
const NO_RXJS = { group: ['rxjs', 'rxjs/*'], message: 'The model knows nothing of streams.' };

export default defineConfig(
  { ignores: ['dist', 'out'] },
  js.configs.recommended,
  tseslint.configs.recommended,
  { languageOptions: { globals: globals.node }, rules: { eqeqeq: 'error' } },
  {
    files: sources(LAYERS.flat()),
    extends: [tseslint.configs.recommendedTypeChecked],
    plugins: { imports },
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      'imports/no-circle': 'error',
      'imports/one-way': ['error', LAYERS],
      'no-nested-ternary': 'error',
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-unnecessary-boolean-literal-compare': 'error',
      // GL arguments are plain numbers until they have been compared with the GL enum.
      '@typescript-eslint/no-unsafe-enum-comparison': 'off',
    },
  },
  {
    files: sources(LAYERS.flat().filter((name) => !USES_NODE.includes(name))),
    rules: {
      'no-restricted-imports': ['error', { patterns: [NO_NODE] }],
      'no-restricted-globals': ['error', 'process', 'Buffer', 'require'],
    },
  },
  { files: sources(['model']), rules: { 'no-restricted-imports': ['error', { patterns: [NO_NODE, NO_RXJS] }] } },
  { files: ['model/enums/*.ts'], rules: { '@typescript-eslint/no-duplicate-enum-values': 'off' } },
  { files: ['**/*.cjs'], rules: { '@typescript-eslint/no-require-imports': 'off' } },
  { files: ['test/**'], languageOptions: { globals: { ...globals.mocha, ...globals.browser } } },
);
