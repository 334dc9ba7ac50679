import type { Api } from '../src/app/api';
import type { Bridge } from '../src/app/api/bridge';

/** The API as the interface sees it. A refusal is thrown with its sentence. */
export const apiOf = (bridge: Pick<Bridge, 'call'>): Api =>
  new Proxy({} as Api, {
    get: (_, name: string) => async (input: unknown) => {
      const reply = await bridge.call(name, input);
      if (!reply.ok) throw new Error(reply.error);
      return reply.result;
    },
  });
