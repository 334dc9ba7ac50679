// Electron's binary cannot run in the tests, so a stand-in answers as its documentation says.
import { expect, it, onTestFinished, vi } from 'vitest';
import { systemVault } from '../../src/main/vault';

const system = vi.hoisted(() => ({}));
vi.mock('electron', () => ({
  safeStorage: {
    isAsyncEncryptionAvailable: async () => system.available,
    getSelectedStorageBackend: () => system.backend,
    encryptStringAsync: async (text) => Buffer.from(system.mark + text),
    decryptStringAsync: async (sealed) => ({ result: String(sealed).slice(3), shouldReEncrypt: false }),
  },
}));

it.each([
  ['win32', true, undefined, 'v10', 'secret'],
  ['darwin', false, undefined, 'v10', undefined],
  ['linux', true, 'gnome_libsecret', 'v11', 'secret'],
  ['linux', true, 'basic_text', 'v10', undefined],
  ['linux', true, 'kwallet6', 'v10', undefined],
])('on %s (available: %s, backend %s, key %s) keeps %s', async (platform, available, backend, mark, kept) => {
  const real = Object.getOwnPropertyDescriptor(process, 'platform');
  onTestFinished(() => void Object.defineProperty(process, 'platform', real));
  Object.defineProperty(process, 'platform', { value: platform });
  Object.assign(system, { available, backend, mark });
  const sealed = await systemVault.seal('secret');
  expect(sealed && (await systemVault.open(sealed))).toBe(kept);
});
