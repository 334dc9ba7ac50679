import { svelte } from '@sveltejs/vite-plugin-svelte';
import { defineConfig } from 'electron-vite';

// Node takes a millisecond to find and link each module, so all that `solve` and `network` need is one chunk.
export default defineConfig({
  main: {
    build: {
      externalizeDeps: { exclude: ['commander', 'csv-parse', 'pako'] },
      rolldownOptions: {
        input: { index: 'src/main/index.ts', cli: 'src/cli/index.ts' },
        output: {
          // Text that is all ASCII is read in half the time.
          minify: { compress: false, mangle: false, codegen: { removeWhitespace: false, asciiOnly: true } },
          comments: { jsdoc: false },
          codeSplitting: {
            groups: [
              { name: 'engine', test: /src[\\/]cli[\\/](solve|network|interrupt)\.ts$|node_modules[\\/]commander/ },
            ],
          },
        },
      },
    },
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
