import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect } from 'vitest';
import { replaySession } from '../../src/app/replay';
import { reprocess } from '../../src/app/reprocess';
import { concatenate } from '../../src/formats/bytes';
import { GnssDecoder } from '../../src/formats/gnss-decoder';
import { RawxEncoder } from '../../src/formats/ubx/rawx-encoder';
import { distance } from '../../src/gnss/vector';
import { parseSource } from '../../src/links/source';
import { DEFAULT_SETTINGS } from '../../src/rover/settings';
import { PointStore } from '../../src/store/points';
import { SessionStore } from '../../src/store/sessions';
import { asUbx, CLAS_TRUTH, clasFrames, clasProducts, clasRover } from '../support/clas';
import { itNeeds } from '../support/needs';
import { pointWith } from '../support/points';
import { temporaryFolder } from '../support/programs';
import { start } from '../support/sessions';

const it = itNeeds('data');

function fileOf(bytes) {
  const path = join(temporaryFolder(), 'recording');
  writeFileSync(path, bytes);
  return `file:${path}?speed=max`;
}

/** Runs a session to its end, and expects a right fix that is stored with its frame and replays the same. */
async function expectFixed(receiver, corrections) {
  const settings = { ...DEFAULT_SETTINGS, antennaType: 'JAVRINGANT_DM   SCIS' };
  const { session, store, database, events } = start(receiver, corrections, [], { settings, products: clasProducts() });
  expect(await session.ended).toEqual({ outcome: 'finished' });
  const solutions = events.flatMap(({ solution }) => solution ?? []);
  expect(solutions.at(-1).status).toBe('fixed');
  expect(distance(solutions.at(-1).position.ecef, CLAS_TRUTH)).toBeLessThan(0.05);
  expect(store.summary(session.id).frame).toBe('CLAS');
  const replayed = await Array.fromAsync(replaySession(store, session.id));
  expect(replayed.flatMap(({ solution }) => solution ?? [])).toEqual(solutions);
  return { database, sessionId: session.id };
}

describe('a session on CLAS', () => {
  it('plays the recording to a fix', async () => {
    await expectFixed(fileOf(clasRover(20)), fileOf(concatenate(clasFrames(25))));
  });

  it('puts its points in doubt when they are reprocessed in another frame than the one that they were measured in', async () => {
    const { database, sessionId } = await expectFixed(fileOf(clasRover(20)), fileOf(concatenate(clasFrames(25))));
    const { time, position } = [...new SessionStore(database).solutions(sessionId)].at(-1);
    const measured = { sessionId, position, status: 'float', epochs: 1, from: time, until: time };
    new PointStore(database).add('Site', pointWith({}, measured), 0);
    const corrections = { name: 'day.l6', path: parseSource(fileOf(concatenate(clasFrames(25)))).path };
    const doubt = () =>
      reprocess(database, { sessionId, settings: {}, navigation: [], corrections }, () => true).moves[0].doubt ?? '';
    expect(doubt()).not.toMatch(/frame/);
    database.exec('UPDATE sessions SET frame = NULL');
    expect(doubt()).toMatch(/^These corrections are in the frame of CLAS, and the session was not\./);
  });

  it("takes L6 from the receiver's own port, and can be reprocessed", async () => {
    const [decoder, encoder, frames] = [new GnssDecoder('rover'), new RawxEncoder(), clasFrames(22)];
    const epochs = [...decoder.push(clasRover(22)), ...decoder.end()].flatMap(({ epoch }) => epoch ?? []);
    const log = epochs.flatMap(({ time, satellites }, second) => {
      const onUblox = satellites.map((each) => ({
        ...each,
        signals: each.signals.filter(({ code }) => /1C|2L|5Q/.test(code)),
      }));
      return [encoder.encode({ time, satellites: onUblox }), asUbx(frames[second], second)];
    });
    const { database, sessionId } = await expectFixed(fileOf(concatenate(log)), 'receiver:');
    const { before, after } = reprocess(database, { sessionId, settings: {}, navigation: [] }, () => true);
    expect([before.fixedEpochs > 0, after.fixedEpochs]).toEqual([true, before.fixedEpochs]);
  });
});
