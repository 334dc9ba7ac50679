import { svelte } from '@sveltejs/vite-plugin-svelte';
import { defineConfig } from 'electron-vite';

export default defineConfig({
  main: {
    build: { rolldownOptions: { input: { index: 'src/main/index.ts', cli: 'src/cli/index.ts' } } },
  },
  preload: {
    // A sandboxed preload script cannot be an ES module.
    build: { rolldownOptions: { output: { format: 'cjs', entryFileNames: '[name].cjs' } } },
  },
  renderer: {
    plugins: [svelte({ configFile: false })],
    // On a slow computer, the bundler's advice would come before every `npm start`.
    build: { rolldownOptions: { checks: { bundlerTimings: false } } },
  },
});
