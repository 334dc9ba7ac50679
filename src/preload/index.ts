import { contextBridge, ipcRenderer } from 'electron';
import { IPC_CHANNELS, type ApiEvent, type Bridge } from '../app/api/bridge';

const bridge: Bridge = {
  call: (name, input) => ipcRenderer.invoke(IPC_CHANNELS.call, name, JSON.stringify(input)),
  subscribe(listener) {
    // Electron's own event stays on this side, since it leads back to ipcRenderer.
    const pass = (_: unknown, event: ApiEvent): void => {
      ipcRenderer.send(IPC_CHANNELS.seen);
      listener(event);
    };
    ipcRenderer.on(IPC_CHANNELS.event, pass);
    ipcRenderer.send(IPC_CHANNELS.subscribe);
    return () => void ipcRenderer.off(IPC_CHANNELS.event, pass);
  },
};

contextBridge.exposeInMainWorld('trigpoint', bridge);
