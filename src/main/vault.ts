import { safeStorage } from 'electron';
import type { Vault } from '../app/passwords';

/** With no keyring, Chromium on Linux seals with a key that is in its source code, and marks the result so. */
const FIXED_KEY_MARK = 'v10';

const protectsNothing = (sealed: Buffer): boolean =>
  process.platform === 'linux' &&
  (['basic_text', 'unknown'].includes(safeStorage.getSelectedStorageBackend()) ||
    sealed.toString('latin1').startsWith(FIXED_KEY_MARK));

/** DPAPI on Windows, the Keychain on macOS, and the desktop's keyring on Linux. */
export const systemVault: Vault = {
  async seal(secret) {
    if (!(await safeStorage.isAsyncEncryptionAvailable())) return undefined;
    const sealed = await safeStorage.encryptStringAsync(secret);
    return protectsNothing(sealed) ? undefined : sealed;
  },
  open: async (sealed) => (await safeStorage.decryptStringAsync(sealed)).result,
};
