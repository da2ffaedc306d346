import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import ts from 'typescript-eslint';

// Imports run one way: scripts → reports → harness → strategies.
const layers = ['strategies', 'harness', 'reports', 'scripts'];
const oneWay = layers.slice(0, -1).map((layer, i) => {
  const above = `^(\\.\\./)+(${layers.slice(i + 1).join('|')})/`;
  const message = `${layer}/ must not import from a layer above it.`;
  const selector = `ImportExpression[source.value=/${above.replaceAll('/', '\\u002F')}/]`;
  return {
    files: [`${layer}/**`],
    rules: {
      'no-restricted-imports': ['error', { patterns: [{ regex: above, message }] }],
      'no-restricted-syntax': ['error', { selector, message }],
    },
  };
});

export default defineConfig(
  { ignores: ['dist', 'results'] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node }, rules: { eqeqeq: 'error' } },
  { files: ['test/reports/page.test.js'], languageOptions: { globals: globals.browser } },
  { files: ['**/*.ts'], extends: [ts.configs.recommended] },
  {
    files: ['index.ts', ...layers.map((layer) => `${layer}/**/*.ts`)],
    ignores: ['strategies/wasm/kernel.ts'],
    extends: [ts.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
    },
  },
  oneWay,
);
