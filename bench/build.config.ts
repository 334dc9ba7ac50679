// The benchmarks run the real back end, whose worker threads only electron-vite can bundle.
import { defineConfig } from 'electron-vite';

export default defineConfig({
  main: {
    build: {
      outDir: 'out/bench',
      rolldownOptions: { input: { index: 'bench/index.ts' }, external: ['playwright-core'] },
    },
  },
});
