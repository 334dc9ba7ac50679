// `file:` sources that are archives of several recordings.
import { zipSync } from 'fflate';
import { expect } from 'vitest';
import { slicesOf } from '../../src/formats/bytes';
import { correctionsRecording, receiverRecording } from '../../src/links/recording';
import { archivedBy, savedFiles, someEpochs } from '../support/archives';
import { galwayRoverBytes } from '../support/galway';
import { dataPath, itNeeds } from '../support/needs';
import { runTrigpoint } from '../support/programs';
import { storedBytes } from '../support/text-files';

const EPOCHS = 20;
const epochs = (name, from = 0, to = EPOCHS) => someEpochs(storedBytes(`paris/${name}021v.18o`), from, to);
/** The later part has the earlier name. */
const halves = (name) => ({ a: epochs(name, EPOCHS / 2), b: epochs(name, 0, EPOCHS / 2) });
const rover = (receiver, base, speed = 'max') =>
  runTrigpoint(['rover', '--receiver', `file:${receiver}?speed=${speed}`, '--corrections', `file:${base}`]);

itNeeds('data', 'tar')("plays a rover's and a base's files as one each, with the rover's navigation", async () => {
  const nav = storedBytes('paris/mlvl021v.18n');
  const [whole, wholeBase, parts, wide, base] = savedFiles({
    whole: epochs('mlvl'),
    wholeBase: epochs('smne'),
    parts: zipSync({ ...halves('mlvl'), nav, 'readme.txt': Buffer.from('Thank you.') }),
    wide: zipSync({ obs: Buffer.from(`\ufeff${epochs('mlvl').toString('latin1')}`, 'utf16le'), nav }),
    base: archivedBy('tar czf - *', { ...halves('smne'), nav }),
  });
  const solved = await runTrigpoint([
    'solve',
    '--corrections',
    wholeBase,
    '--nav',
    dataPath('paris/mlvl021v.18n'),
    whole,
  ]);
  expect(solved.stdout.match(/,(fixed|float),/g)).toHaveLength(EPOCHS);
  for (const [receiver, speed] of [[parts], [parts, 1000], [wide]]) {
    const { code, stdout, stderr } = await rover(receiver, base, speed);
    expect({ code, stdout }, stderr).toEqual({ code: 0, stdout: solved.stdout });
  }
});

itNeeds('data')('refuses an archive of two receivers, by their names', async () => {
  const [both, base] = savedFiles({ both: zipSync({ a: epochs('mlvl'), b: epochs('ct54') }), base: epochs('smne') });
  const { code, stderr } = await rover(both, base);
  expect(stderr).toMatch(/both\/a and \S*both\/b were recorded at the same time by two receivers/);
  expect(code).toBe(1);
});

itNeeds('data')('loses no byte of logs that were cut in the middle of a frame', () => {
  for (const [recording, log] of [
    [receiverRecording, galwayRoverBytes(150_000)],
    [correctionsRecording, storedBytes('samples/rtcm3/legacy-1004-1012.rtcm3')],
  ]) {
    const pieces = [...slicesOf(log, Math.ceil(log.length / 3))];
    const paths = savedFiles({ zipped: zipSync({ c: pieces[0], b: pieces[1], a: pieces[2] }), log });
    const [joined, whole] = paths.map((path) =>
      Buffer.concat(
        Array.from(
          recording(path, () => undefined),
          ({ bytes }) => bytes,
        ),
      ),
    );
    expect(whole.length).toBeGreaterThan(0.99 * log.length);
    expect(joined.equals(whole)).toBe(true);
  }
});
