/** A TIFF of one strip of floats, placed on the Earth. `tags` replace its own, by their numbers in TIFF 6.0. */
export function tiffOf(strip, tags = {}, nextDirectory = 0) {
  const place = Buffer.from(Float64Array.of(1, 1, 0, 0, 0, 0, 4, 45, 0).buffer);
  const [placeAt, stripAt] = [256, 256 + place.length];
  const own = { 256: 2, 257: 2, 258: 32, 259: 1, 273: stripAt, 277: 1, 279: strip.length, 339: 3, ...tags };
  const entries = [
    ...Object.entries(own).map(([tag, value]) => [Number(tag), value < 65_536 ? 3 : 4, 1, value]),
    [33_550, 12, 3, placeAt],
    [33_922, 12, 6, placeAt + 24],
  ];
  const head = Buffer.alloc(placeAt);
  head.write('II*\0\x08', 'latin1');
  let at = head.writeUInt16LE(entries.length, 8);
  for (const [tag, type, count, value] of entries) {
    at = head.writeUInt32LE(value, head.writeUInt32LE(count, head.writeUInt16LE(type, head.writeUInt16LE(tag, at))));
  }
  head.writeUInt32LE(nextDirectory, at);
  return Buffer.concat([head, place, strip]);
}
