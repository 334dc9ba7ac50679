import { z } from 'zod';
import { InputError } from '../../formats/input-error';
import { addSeconds, parseGpsTime, SECONDS_PER_DAY } from '../../gnss/time';
import type { NamedFile } from '../held-files';
import { id, text } from './fields';
import { procedure } from './procedure';

const PORT = "The caster's port has to be a whole number up to 65535.";

const networkChoice = z.object({
  stations: id,
  observations: z.array(id).max(900),
  nav: z.array(id).max(90),
  antex: id.optional(),
  sp3: id.optional(),
  blq: id.optional(),
  speed: z.union([z.number().positive().max(10_000), z.literal('max')]),
  date: z.iso.date().optional(),
  /** 0 takes any free one. */
  port: z.int(PORT).min(0, PORT).max(65_535, PORT),
  mount: text('The mountpoint', 90),
  /** Whether other computers may connect. */
  isOpen: z.boolean(),
});

export const networkProcedures = {
  startNetwork: procedure(networkChoice, ({ files, network }, { date, isOpen, ...choice }) => {
    const midnight = date === undefined ? undefined : parseGpsTime(date);
    if (midnight !== undefined && midnight < 0) throw new InputError('The date is before GPS began.');
    const take = (file: string): NamedFile => files.take(file);
    const [antex, sp3, blq] = [choice.antex, choice.sp3, choice.blq].map((file) =>
      file === undefined ? file : take(file),
    );
    return network.start({
      ...choice,
      ...{ antex, sp3, blq },
      stations: take(choice.stations),
      observations: choice.observations.map(take),
      nav: choice.nav.map(take),
      date: midnight === undefined ? undefined : addSeconds(midnight, SECONDS_PER_DAY / 2),
      host: isOpen ? '0.0.0.0' : '127.0.0.1',
    });
  }),

  /** The running network, or the last one until it is closed. */
  networkView: procedure(z.void(), ({ network }) => network.view()),

  stopNetwork: procedure(z.void(), ({ network }) => network.stop()),

  closeNetwork: procedure(z.void(), ({ network }) => network.close()),
};
