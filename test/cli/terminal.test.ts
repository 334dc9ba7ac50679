import { expect, it, onTestFinished, vi } from 'vitest';
import { warn } from '../../src/cli/terminal';

it("shows a file's control characters instead of passing them to the terminal", () => {
  const write = vi.spyOn(process.stderr, 'write').mockReturnValue(true);
  onTestFinished(() => write.mockRestore());
  warn('"\x1b[2Jfixed\r\x9b"\tis in\nGalway Café');
  expect(write.mock.calls).toEqual([['warning: "\uFFFD[2Jfixed\uFFFD\uFFFD"\tis in\nGalway Café\n']]);
});
