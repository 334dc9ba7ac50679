import { writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { GnssDecoder } from '../../src/formats/gnss-decoder';
import { frameOf } from '../../src/formats/rtcm/frame';
import { MsmEncoder } from '../../src/formats/rtcm/msm-encoder';
import { encodeEquipment, encodePosition } from '../../src/formats/rtcm/station';
import { fromEnu, localFrame, toGeodetic } from '../../src/gnss/geodesy';
import { add } from '../../src/gnss/vector';
import { decodeFile } from '../../src/links/files';
import { temporaryFolder } from './programs';
import { listen } from './servers';

/** A RINEX file as a station would send it in RTCM 3, epoch by epoch. The antenna is described after every other one. */
export function asRtcm(path, markerEcef) {
  const messages = [...decodeFile(path, new GnssDecoder(path))];
  const { antennaType, antennaOffsetM } = messages.find(({ kind }) => kind === 'receiver').receiver;
  const antennaEcef = add(markerEcef, fromEnu(localFrame(toGeodetic(markerEcef)), antennaOffsetM));
  const station = { stationId: 1, antennaEcef, antennaHeightM: antennaOffsetM.up, antennaType };
  const description = [encodePosition(station), encodeEquipment(station)].map((payload) => frameOf(payload));
  const encoder = new MsmEncoder({ stationId: 1, level: 7 });
  return messages
    .flatMap(({ epoch }) => epoch ?? [])
    .map((epoch, k) => ({
      time: epoch.time,
      bytes: Buffer.concat([encoder.encode(epoch), ...(k % 2 ? [] : description)]),
    }));
}

/** A receiver's network port on loopback. `send` goes to whoever is connected, and `cut` hangs up on them. */
export async function startPort() {
  const sockets = new Set();
  const port = await listen(
    createServer({ noDelay: true }, (socket) =>
      sockets.add(socket.resume().once('close', () => sockets.delete(socket))),
    ),
  );
  return {
    source: `tcp://127.0.0.1:${port}`,
    isConnected: () => sockets.size > 0,
    send: (bytes) => sockets.forEach((socket) => socket.write(bytes)),
    cut: () => sockets.forEach((socket) => socket.destroy()),
  };
}

/** Writes a stations file of `{ name, markerEcef, source }`, and gives its path. */
export function stationsFile(stations) {
  const path = join(temporaryFolder(), 'stations.csv');
  const rows = stations.map(({ name, markerEcef, source }) => [name, ...markerEcef, source].join());
  writeFileSync(path, ['name,x_m,y_m,z_m,source', ...rows, ''].join('\n'));
  return path;
}
