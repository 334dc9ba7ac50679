import js from '@eslint/js';
import svelte from 'eslint-plugin-svelte';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import { builtinModules } from 'node:module';
import ts from 'typescript-eslint';

// A folder imports only from the folders before it. The pure ones also touch no file, socket, timer or clock.
const PURE = ['gnss', 'estimation', 'formats', 'network', 'rover', 'survey', 'analysis', 'simulator'];
const LAYERS = [...PURE, 'links', 'store', 'app', 'main', 'preload', 'renderer', 'cli'];
const PLATFORM = `^(node:.*|${builtinModules.join('|')}|electron|serialport|better-sqlite3)$`;
const CLOCKS_AND_IO = ['setTimeout', 'setInterval', 'setImmediate', 'performance', 'process', 'fetch', 'Buffer'];

const folders = (names) => `^(\\.\\./)+(${names.join('|')})(/|$)`;

function importLimits(layer) {
  const later = LAYERS.slice(LAYERS.indexOf(layer) + 1);
  const limits =
    later.length > 0 ? [{ regex: folders(later), message: `${layer}/ may not import a later layer.` }] : [];
  if (PURE.includes(layer) || layer === 'renderer') {
    limits.push({ regex: PLATFORM, message: `${layer}/ has no access to the platform.` });
  }
  if (layer === 'renderer') {
    const backEnd = folders(LAYERS.slice(0, LAYERS.indexOf(layer)));
    limits.push({ regex: backEnd, allowTypeImports: true, message: 'The renderer knows only the types of the API.' });
  }
  return limits;
}

export default defineConfig(
  { ignores: ['out', 'dist', 'src/estimation/kernel-binary.js'] },
  js.configs.recommended,
  ts.configs.strict,
  svelte.configs.recommended,
  { languageOptions: { globals: globals.node } },
  { files: ['src/renderer/**'], languageOptions: { globals: globals.browser } },
  { files: ['**/*.svelte', '**/*.svelte.ts'], languageOptions: { parserOptions: { parser: ts.parser } } },
  {
    files: ['src/**', 'bench/**'],
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  {
    files: ['src/**/*.ts'],
    ignores: ['src/renderer/**'],
    languageOptions: { parserOptions: { projectService: true } },
    rules: { '@typescript-eslint/no-floating-promises': 'error', '@typescript-eslint/no-misused-promises': 'error' },
  },
  LAYERS.map((layer) => ({
    files: [`src/${layer}/**`],
    rules: { '@typescript-eslint/no-restricted-imports': ['error', { patterns: importLimits(layer) }] },
  })),
  {
    files: PURE.map((layer) => `src/${layer}/**`),
    rules: {
      'no-restricted-globals': ['error', ...CLOCKS_AND_IO],
      'no-restricted-properties': [
        'error',
        { object: 'Date', property: 'now' },
        { object: 'Math', property: 'random' },
      ],
      'no-restricted-syntax': [
        'error',
        { selector: 'NewExpression[callee.name="Date"][arguments.length=0]', message: 'Pure code has no wall clock.' },
      ],
    },
  },
);
