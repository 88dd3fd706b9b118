import js from '@eslint/js';
import globals from 'globals';

// These would turn a user's text into markup.
const MARKUP_SINKS = ['innerHTML', 'outerHTML', 'insertAdjacentHTML', 'createContextualFragment'];

export default [
  { ignores: ['artifacts/', 'bin/'] },
  js.configs.recommended,
  {
    rules: {
      'eqeqeq': 'error',
      'no-eval': 'error',
      'no-implied-eval': 'error',
      'no-new-func': 'error',
      'no-shadow': 'error',
      'no-var': 'error',
      'prefer-const': 'error',
    },
  },
  {
    files: ['src/**/*.js'],
    languageOptions: { globals: globals.browser },
    rules: {
      'no-restricted-properties': [
        'error',
        ...MARKUP_SINKS.map(property => ({ property, message: 'Make elements with shared/dom.js.' })),
      ],
    },
  },
  {
    // A browser test runs in Node, and hands functions to the page.
    files: ['tests/**/*.js'],
    languageOptions: { globals: { ...globals.node, ...globals.browser } },
  },
];
