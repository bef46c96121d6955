import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import tseslint from 'typescript-eslint';

const SOURCE = ['index.ts', 'node.ts', '{model,pipeline,traces,explore,viz,cli}/**/*.ts'];
const NODE_ONLY = { group: ['node:*'], message: 'This folder also runs in a browser.' };
const RXJS = { group: ['rxjs', 'rxjs/*'], message: 'The model knows nothing of streams.' };

/** Imports point one way: model ← pipeline ← traces ← explore, viz ← cli. */
function layer(folder, above, ...others) {
  const upward = {
    regex: `^(\\.\\./)+(${above.join('|')})/`,
    message: `${folder}/ may not import from a layer above it.`,
  };
  return {
    files: [`${folder}/**/*.ts`],
    rules: { 'no-restricted-imports': ['error', { patterns: [upward, ...others] }] },
  };
}

export default defineConfig(
  { ignores: ['dist', 'out'] },
  js.configs.recommended,
  tseslint.configs.recommended,
  { languageOptions: { globals: globals.node }, rules: { eqeqeq: 'error' } },
  {
    files: SOURCE,
    extends: [tseslint.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      // GL arguments are plain numbers until they have been compared with the GL enum.
      '@typescript-eslint/no-unsafe-enum-comparison': 'off',
    },
  },
  { files: ['model/enums/gl.ts'], rules: { '@typescript-eslint/no-duplicate-enum-values': 'off' } },
  { files: ['**/*.cjs'], rules: { '@typescript-eslint/no-require-imports': 'off' } },
  { files: ['test/**'], languageOptions: { globals: { ...globals.mocha, ...globals.browser } } },
  layer('model', ['pipeline', 'traces', 'explore', 'viz', 'cli'], NODE_ONLY, RXJS),
  layer('pipeline', ['traces', 'explore', 'viz', 'cli'], NODE_ONLY),
  layer('traces', ['explore', 'viz', 'cli'], NODE_ONLY),
  layer('explore', ['viz', 'cli']),
  layer('viz', ['explore', 'cli'], NODE_ONLY),
);
