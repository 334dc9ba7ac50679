import { app, Menu, type MenuItemConstructorOptions } from 'electron';

/** Electron's default menu has links to its own site, and developer tools that a packaged application should not. */
export function setMenu(): void {
  const onMac = process.platform === 'darwin';
  const view: MenuItemConstructorOptions[] = [
    { role: 'resetZoom' },
    { role: 'zoomIn' },
    { role: 'zoomOut' },
    { role: 'togglefullscreen' },
    { type: 'separator' },
    { role: 'reload' },
  ];
  if (!app.isPackaged) view.push({ role: 'toggleDevTools' });
  Menu.setApplicationMenu(
    Menu.buildFromTemplate([
      { role: onMac ? 'appMenu' : 'fileMenu' },
      { role: 'editMenu' },
      { label: 'View', submenu: view },
      onMac ? { role: 'windowMenu' } : { role: 'help', submenu: [{ role: 'about' }] },
    ]),
  );
}
