import js from '@eslint/js';
import globals from 'globals';

export default [
  { ignores: ['**/bin/', '**/obj/', '**/node_modules/', 'artifacts/'] },
  js.configs.recommended,
  {
    rules: {
      eqeqeq: 'error',
      'no-implied-eval': 'error',
      'no-unused-vars': ['error', { argsIgnorePattern: '^_' }],
      'no-var': 'error',
      'prefer-const': 'error',
    },
  },
  { ignores: ['src/Host/Web/Page/**'], languageOptions: { globals: globals.node } },
  // The client module runs in both, so it may use only what both have.
  { files: ['src/Host/Web/Page/fairdice/**/*.js'], languageOptions: { globals: globals['shared-node-browser'] } },
  { files: ['src/Host/Web/Page/ui/**/*.js'], languageOptions: { globals: globals.browser } },
];
