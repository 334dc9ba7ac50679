// A TIFF's numbers, one strip or tile at a time. The library's reader holds all blocks at once, puts no bound on them,
// and undoes a predictor wrongly in a big-endian file.
import type { GeoTIFFImage } from 'geotiff';
import { viewOf } from '../bytes';
import { MAX_GRID_BYTES, MAX_NODES } from './gtx';
import { type Unpack, UNPACKERS, UNREAD_COMPRESSIONS } from './tiff-compression';
import { CUT_SHORT, type Refuse } from './tiff-images';

type ReadSample = (view: DataView, at: number, littleEndian: boolean) => number;

/** Strips or tiles. */
const MAX_BLOCKS = 65_536;
const PREDICTOR = { none: 1, horizontal: 2, floatingPoint: 3 } as const;
const BANDS_APART = 2;
const RESAVE = 'Save it again with "gdal_translate -co COMPRESS=DEFLATE -ot Float32"';

/** By the SampleFormat tag. */
const SAMPLE_KINDS: Readonly<Record<number, string | undefined>> = { 1: 'unsigned', 2: 'signed', 3: 'float' };
const SAMPLE_READERS: Readonly<Record<string, ReadSample | undefined>> = {
  unsigned8: (view, at) => view.getUint8(at),
  unsigned16: (view, at, littleEndian) => view.getUint16(at, littleEndian),
  unsigned32: (view, at, littleEndian) => view.getUint32(at, littleEndian),
  signed8: (view, at) => view.getInt8(at),
  signed16: (view, at, littleEndian) => view.getInt16(at, littleEndian),
  signed32: (view, at, littleEndian) => view.getInt32(at, littleEndian),
  float32: (view, at, littleEndian) => view.getFloat32(at, littleEndian),
  float64: (view, at, littleEndian) => view.getFloat64(at, littleEndian),
};

/** TIFF 6.0, section 14: each sample is its difference, as an integer, from the one of the pixel before. */
function addSamples(row: Uint8Array, sampleBytes: number, pixelBytes: number, littleEndian: boolean): void {
  for (let sample = pixelBytes; sample < row.length; sample += sampleBytes) {
    for (let place = 0, carry = 0; place < sampleBytes; place++) {
      const at = sample + (littleEndian ? place : sampleBytes - 1 - place);
      const sum = row[at] + row[at - pixelBytes] + carry;
      row[at] = sum;
      carry = sum >> 8;
    }
  }
}

/** Adobe's TIFF Technical Note 3: the samples' highest bytes come first, and all are differenced. Gives little-endian. */
function gatherFloats(row: Uint8Array, sampleBytes: number, pixelBytes: number): void {
  const stride = pixelBytes / sampleBytes;
  for (let at = stride; at < row.length; at++) row[at] += row[at - stride];
  const [planes, samples] = [row.slice(), row.length / sampleBytes];
  for (let plane = 0; plane < sampleBytes; plane++) {
    for (let sample = 0; sample < samples; sample++) {
      row[(sample + 1) * sampleBytes - 1 - plane] = planes[plane * samples + sample];
    }
  }
}

/** One band of an image. Its size and form are checked before any memory is taken. */
export class TiffRaster {
  private readonly unpack: Unpack;
  private readonly readSample: ReadSample;
  private readonly predictor: number;
  private readonly sampleBytes: number;
  private readonly pixelBytes: number;
  /** Where the band's sample lies in a pixel. */
  private readonly sampleAt: number;
  /** Row by row. A sparse file leaves out those that have no data, and here they are empty. */
  private readonly blocks: Uint8Array[];

  constructor(
    bytes: Uint8Array,
    private readonly image: GeoTIFFImage,
    band: number,
    private readonly refuse: Refuse,
  ) {
    const tags = image.fileDirectory;
    const compression = tags.getValue('Compression') ?? 1;
    const method = UNREAD_COMPRESSIONS[compression] ?? `method ${compression}`;
    this.unpack = UNPACKERS[compression] ?? refuse(`is compressed with ${method}, which is not read. ${RESAVE}`);

    const bits = image.getBitsPerSample(band);
    const reader = SAMPLE_READERS[`${SAMPLE_KINDS[image.getSampleFormat(band)]}${bits}`];
    const isEven = Array.from(tags.getValue('BitsPerSample') ?? []).every((each) => each === bits);
    this.readSample = reader && isEven ? reader : refuse(`has numbers of a kind that is not read. ${RESAVE}`);

    this.predictor = Number(tags.toObject().Predictor ?? PREDICTOR.none);
    if (!Object.values<number>(PREDICTOR).includes(this.predictor)) refuse('is damaged: its predictor is unknown');
    if (this.predictor === PREDICTOR.floatingPoint && !image.littleEndian) {
      refuse(
        'is big-endian with the floating-point predictor, which programs write in two ways. Get another form of it',
      );
    }

    const isApart = image.planarConfiguration === BANDS_APART;
    this.sampleBytes = bits / 8;
    this.pixelBytes = this.sampleBytes * (isApart ? 1 : image.getSamplesPerPixel());
    this.sampleAt = isApart ? 0 : band * this.sampleBytes;
    this.blocks = this.packedBlocks(bytes, isApart ? band : 0);
  }

  /** Gives every pixel once, with rows counted as they are stored. One that was left out is NaN. */
  async read(to: (row: number, column: number, value: number) => void): Promise<void> {
    const { image, readSample, sampleBytes, pixelBytes, sampleAt, predictor } = this;
    const { littleEndian } = image;
    const [blockRows, blockColumns] = [image.getTileHeight(), image.getTileWidth()];
    const across = Math.ceil(image.getWidth() / blockColumns);
    const rowBytes = blockColumns * pixelBytes;
    const block = new Uint8Array(blockRows * rowBytes);
    const view = viewOf(block);
    for (const [index, packed] of this.blocks.entries()) {
      const [top, left] = [Math.floor(index / across) * blockRows, (index % across) * blockColumns];
      const rows = Math.min(blockRows, image.getHeight() - top);
      const columns = Math.min(blockColumns, image.getWidth() - left);
      const isThere = packed.length > 0;
      if (isThere) await this.fill(block, index, rows * rowBytes);
      for (let row = 0; row < rows; row++) {
        const stored = block.subarray(row * rowBytes, (row + 1) * rowBytes);
        if (isThere && predictor === PREDICTOR.horizontal) addSamples(stored, sampleBytes, pixelBytes, littleEndian);
        if (isThere && predictor === PREDICTOR.floatingPoint) gatherFloats(stored, sampleBytes, pixelBytes);
        for (let column = 0, at = row * rowBytes + sampleAt; column < columns; column++, at += pixelBytes) {
          to(top + row, left + column, isThere ? readSample(view, at, littleEndian) : NaN);
        }
      }
    }
  }

  private packedBlocks(bytes: Uint8Array, plane: number): Uint8Array[] {
    const { image, refuse } = this;
    const [blockRows, blockColumns] = [image.getTileHeight(), image.getTileWidth()];
    const count = Math.ceil(image.getHeight() / blockRows) * Math.ceil(image.getWidth() / blockColumns);
    const pixels = count * blockRows * blockColumns;
    if (pixels > MAX_NODES || pixels * this.pixelBytes > MAX_GRID_BYTES) {
      refuse(`unpacks to over ${MAX_GRID_BYTES / 2 ** 20} MiB. Cut it down to your region`);
    }
    const kind = image.isTiled ? 'Tile' : 'Strip';
    const [offsets, lengths] = ['Offsets', 'ByteCounts'].map(
      (tag) => (image.fileDirectory.toObject()[`${kind}${tag}`] ?? []) as ArrayLike<number>,
    );
    if (!(count > 0 && (plane + 1) * count <= Math.min(offsets.length, lengths.length))) {
      refuse('is damaged: its size does not fit its blocks');
    }
    if (count > MAX_BLOCKS) refuse(`has more than ${MAX_BLOCKS} strips or tiles. ${RESAVE}`);
    // No method doubles a block. Without this bound, every block could claim the whole file.
    const mostBytes = 2 * blockRows * blockColumns * this.pixelBytes + 1024;
    return Array.from({ length: count }, (_, index) => {
      const [offset, length] = [offsets[plane * count + index], lengths[plane * count + index]];
      if (!(offset + length <= bytes.length)) refuse(CUT_SHORT);
      return bytes.subarray(offset, offset + Math.min(length, mostBytes));
    });
  }

  private async fill(block: Uint8Array, index: number, neededBytes: number): Promise<void> {
    let written = 0;
    try {
      written = await this.unpack(this.blocks[index], block);
    } catch (error) {
      if (!(error instanceof Error)) throw error;
    }
    if (written >= neededBytes) return;
    this.refuse(`is damaged in ${this.image.isTiled ? 'tile' : 'strip'} ${index + 1}. Download it again`);
  }
}
