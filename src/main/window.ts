// The numbers are those of Electron's security checklist (docs/tutorial/security.md in its repository).
import { app, BrowserWindow, protocol, session } from 'electron';
import { join } from 'node:path';
import { readInterfaceFiles } from '../app/interface-files';

const SCHEME = 'trigpoint';
const HOST = 'app';

export function isInterfaceUrl(url: string): boolean {
  const parsed = URL.parse(url);
  return parsed?.protocol === `${SCHEME}:` && parsed.host === HOST;
}

/** Has to run before Electron is ready. */
export function lockDown(): void {
  app.enableSandbox(); // 4
  protocol.registerSchemesAsPrivileged([{ scheme: SCHEME, privileges: { standard: true, secure: true } }]);
  app.on('web-contents-created', (_, contents) => {
    contents.on('will-attach-webview', (event) => event.preventDefault()); // 12
    contents.on('will-navigate', (event) => event.preventDefault()); // 13
    contents.setWindowOpenHandler(() => ({ action: 'deny' })); // 14
  });
}

/** `built` is the folder that holds the built `preload` and `renderer`. */
export async function openWindow(built: string): Promise<BrowserWindow> {
  session.defaultSession.setPermissionRequestHandler((_contents, _permission, grant) => grant(false)); // 5
  session.defaultSession.setPermissionCheckHandler(() => false);

  const files = readInterfaceFiles(join(built, 'renderer'));
  // 7 and 18: a protocol of our own instead of file://, with the content security policy in every response.
  protocol.handle(SCHEME, ({ url }) => {
    const file = isInterfaceUrl(url) ? files.get(new URL(url).pathname) : undefined;
    return file ? new Response(file.bytes, { headers: file.headers }) : new Response(null, { status: 404 });
  });

  const window = new BrowserWindow({
    title: 'Trigpoint',
    icon: join(built, '..', 'resources', 'icon.png'),
    width: 1366,
    height: 768,
    minWidth: 800,
    minHeight: 560,
    autoHideMenuBar: true,
    webPreferences: {
      preload: join(built, 'preload', 'index.cjs'),
      nodeIntegration: false, // 2
      contextIsolation: true, // 3
      sandbox: true, // 4
      // A timer marks the position as stale, so it has to run in a covered window too.
      backgroundThrottling: false,
      // The spelling checker would fetch dictionaries from the internet.
      spellcheck: false,
    },
  });
  await window.loadURL(`${SCHEME}://${HOST}/`);
  return window;
}
