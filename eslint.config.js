import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import ts from 'typescript-eslint';
import { noCircles } from './scripts/setup/no-circles.js';

// Imports run one way: scripts → reports → harness → strategies → system.
const layers = ['system', 'strategies', 'harness', 'reports', 'scripts'];
const oneWay = layers.slice(0, -1).map((layer, i) => {
  const above = `^(\\.\\./)+(${layers.slice(i + 1).join('|')})/`;
  const message = `${layer}/ must not import from a layer above it.`;
  const selector = `ImportExpression[source.value=/${above.replaceAll('/', '\\u002F')}/]`;
  const runsKernels = {
    regex: '/harness/(plan|process|render|run)/',
    allowTypeImports: true,
    message: 'A report is given results or counts, and never starts a kernel.',
  };
  const patterns = [{ regex: above, message }, ...(layer === 'reports' ? [runsKernels] : [])];
  return {
    files: [`${layer}/**/*.ts`],
    rules: {
      'no-restricted-imports': ['error', { patterns }],
      'no-restricted-syntax': ['error', { selector, message }],
    },
  };
});

export default defineConfig(
  { ignores: ['dist', 'results', 'test/fixtures/verdicts', 'test/fixtures/functions'] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node }, rules: { eqeqeq: 'error' } },
  { files: ['test/reports/page.slow.test.js'], languageOptions: { globals: globals.browser } },
  { files: ['test/fixtures/kernels/page.js'], languageOptions: { globals: globals.browser } },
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
  {
    files: ['**/*.ts'],
    plugins: { own: { rules: { 'no-circles': noCircles } } },
    rules: { 'own/no-circles': 'error' },
  },
);
