import { readFileSync } from 'node:fs';
import { expect } from 'chai';
import { createLazPerf } from 'laz-perf';
import { openLaz } from '../../host/lazDecoder.js';
import { readLas } from '../../workloads/geometry/las.js';
import { Structure } from '../../workloads/geometry/points.js';
import { needCapture } from '../support/needs.js';

/** A writer of LASzip's code for differences. laz-perf's own reader vouches for it below. */
function encode(differences: [context: number, value: number][]) {
  let [low, range, length] = [0n, 2 ** 32 - 1, 4];
  const narrow = (from, to) => {
    low += BigInt(from);
    for (range = to - from; range < 2 ** 24; range *= 256, length++) low <<= 8n;
  };
  const models = new Map();
  const put = (name, size, symbol) => {
    const isBit = name === 0;
    const first = isBit ? 4 : (size + 6) >> 1;
    const ones = () => Array(size).fill(1);
    const model = models.get(name) ?? { counts: ones(), used: ones(), interval: first, left: first };
    models.set(name, model);
    const sum = (end) => model.used.slice(0, end).reduce((total, count) => total + count, 0);
    const bits = isBit ? 13 : 15;
    const edge = (end) => ((Math.floor(2 ** 31 / sum(size)) * sum(end)) >>> (31 - bits)) * (range >>> bits);
    narrow(edge(symbol), symbol === size - 1 ? range : edge(symbol + 1));
    model.counts[symbol]++;
    if (--model.left > 0) return;
    model.used = [...model.counts];
    model.left = model.interval = Math.min((5 * model.interval) >> 2, isBit ? 64 : 8 * (size + 6));
  };
  for (const [context, value] of differences) {
    const bits = 32 - Math.clz32(value > 0 ? value - 1 : -value);
    put(`length ${context}`, 33, bits);
    const place = bits === 0 ? value : value + (value > 0 ? -1 : 2 ** bits - 1);
    const raw = Math.max(0, bits - 8);
    put(bits, Math.max(2, 2 ** (bits - raw)), place >> raw);
    if (raw > 0) narrow((place % 2 ** raw) * (range >>> raw), ((place % 2 ** raw) + 1) * (range >>> raw));
  }
  return Buffer.from((low + BigInt(range >>> 1)).toString(16).padStart(2 * length, '0'), 'hex');
}

/** A file of 600 chunks of varying size: the sample's one chunk, and others of a single point, which is stored as it is. */
function manyChunks(sample: Buffer, { isStreamed = false } = {}) {
  const [pointsAt, recordBytes] = [sample.readUInt32LE(96), sample.readUInt16LE(105)];
  const whole = sample.subarray(pointsAt + 8, Number(sample.readBigUInt64LE(pointsAt)));
  const chunks = Array.from({ length: 600 }, (_, i) => {
    const single = Buffer.concat([whole.subarray(0, recordBytes), Buffer.alloc(4)]);
    single.writeInt32LE(single.readInt32LE(0) + i);
    return (i * i) % 7 === 2 ? { points: 1065, bytes: whole } : { points: 1, bytes: single };
  });
  const body = Buffer.concat(chunks.map(({ bytes }) => bytes));
  const table = encode(
    chunks.flatMap(({ points, bytes }, i) => [
      [0, points - (chunks[i - 1]?.points ?? 0)],
      [1, bytes.length - (chunks[i - 1]?.bytes.length ?? 0)],
    ]),
  );
  const [front, counts, place] = [Buffer.from(sample.subarray(0, pointsAt)), Buffer.alloc(8), Buffer.alloc(8)];
  const count = chunks.reduce((sum, { points }) => sum + points, 0);
  front.writeUInt32LE(count, 107);
  front.writeInt32LE(-1, front.indexOf('laszip encoded') + 52 + 12);
  counts.writeUInt32LE(chunks.length, 4);
  place.writeBigUInt64LE(BigInt(pointsAt + 8 + body.length));
  const file = Buffer.concat([front, isStreamed ? Buffer.alloc(8, 255) : place, body, counts, table, place]);
  return { file, count, recordBytes };
}

async function xsOf(file: Buffer) {
  const pieces = () =>
    Array.from({ length: Math.ceil(file.length / 999) }, (_, i) => file.subarray(999 * i, 999 * i + 999));
  const xs: number[] = [];
  for await (const { places, count } of readLas(pieces, file, new Structure(), openLaz))
    for (let point = 0; point < count; point++) xs.push(places[3 * point]);
  return xs;
}

describe('a LAZ file of many chunks @slow', () => {
  it("gives, chunk by chunk, the points that laz-perf's reader of whole files does", async function () {
    const sample = readFileSync(needCapture(this, '../geometry/simple.laz'));
    const { file, count, recordBytes } = manyChunks(sample);
    const module = await createLazPerf();
    const [at, point] = [module._malloc(file.length), module._malloc(recordBytes)];
    module.HEAPU8.set(file, at);
    const reader = new module.LASZip();
    reader.open(at, file.length);
    const expected = Array.from({ length: count }, () => {
      reader.getPoint(point);
      return module.HEAP32[point / 4] * file.readDoubleLE(131) + file.readDoubleLE(155);
    });
    expect(expected.at(-2 * 1065 - 1) - expected[0]).to.be.closeTo(597 * file.readDoubleLE(131), 1e-6);
    expect(await xsOf(file)).to.deep.equal(expected);
    expect(await xsOf(manyChunks(sample, { isStreamed: true }).file)).to.deep.equal(expected);
  });

  it('leaves no error handler on the process', async function () {
    const file = readFileSync(needCapture(this, '../geometry/simple.laz'));
    const handlers = () => [process.listeners('uncaughtException'), process.listeners('unhandledRejection')];
    const before = handlers();
    expect(await xsOf(file)).to.have.length(1065);
    expect(handlers()).to.deep.equal(before);
  });

  it('is refused if its header and its table count differently', async function () {
    const { file, count } = manyChunks(readFileSync(needCapture(this, '../geometry/simple.laz')));
    for (const [stated, cause] of [
      [count - 1, 'has more'],
      [count + 1, 'has chunks for'],
    ] as const) {
      file.writeUInt32LE(stated, 107);
      expect((await xsOf(file).catch((error) => error)).message).to.include(cause);
    }
  });
});
