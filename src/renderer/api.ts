import type { Api } from '../app/api';
import type { ApiEvent, Bridge, Reply } from '../app/api/bridge';

declare global {
  interface Window {
    /** Put there by Electron's preload script. A browser has none. */
    readonly trigpoint?: Bridge;
  }
}

const UNREACHABLE = 'Trigpoint is not running behind this page. Start it again and open the address that it prints.';

const overLoopback: Bridge = {
  async call(name, input): Promise<Reply> {
    try {
      const response = await fetch(`api/${name}`, { method: 'POST', body: JSON.stringify(input) });
      return response.ok ? await response.json() : { ok: false, error: await response.text() };
    } catch {
      return { ok: false, error: UNREACHABLE };
    }
  },
  subscribe(listener) {
    const events = new EventSource('events');
    events.onmessage = ({ data }) => listener(JSON.parse(data));
    events.onerror = () => dispatchEvent(new Event('trigpoint:lost'));
    return () => events.close();
  },
};

const bridge = window.trigpoint ?? overLoopback;

/** Every procedure of the back end, by its name. A refusal is thrown with its sentence. */
export const api = new Proxy({} as Api, {
  get: (_, name: string) => async (input: unknown) => {
    const reply = await bridge.call(name, input);
    if (!reply.ok) throw new Error(reply.error);
    return reply.result;
  },
});

/** `onLost` hears each time the back end cannot be reached; the next event means that it is back. */
export function listen(onEvent: (event: ApiEvent) => void, onLost: (sentence: string) => void): void {
  addEventListener('trigpoint:lost', () => onLost(UNREACHABLE));
  bridge.subscribe(onEvent);
}
