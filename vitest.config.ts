import { defineConfig } from 'vitest/config';
import { nodeWorkerPlugin } from './test/support/node-worker-plugin.ts';

export default defineConfig({
  plugins: [nodeWorkerPlugin()],
  test: { include: ['test/**/*.test.ts'], maxWorkers: 2, testTimeout: 120_000, hookTimeout: 120_000 },
});
