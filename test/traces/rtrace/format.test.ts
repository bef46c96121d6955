import { readFileSync } from 'node:fs';
import { crc32, inflateRawSync } from 'node:zlib';
import { expect } from 'chai';
import fc from 'fast-check';
import { InputError } from '../../../model/errors.js';
import { decodeColumn, encodeColumn } from '../../../traces/rtrace/columns.js';
import { ChunkWriter } from '../../../traces/rtrace/container.js';
import { FIFO_CHANGES } from '../../../traces/rtrace/contents.js';
import { openTrace } from '../../../traces/rtrace/index.js';
import { memorySource } from '../../../traces/rtrace/reader.js';
import { packTables, Rows, StoredTables } from '../../../traces/rtrace/tables.js';
import { exported } from '../export/recorded.js';

/** Written once from fixtures/scene.gl with `--frames 0-`. It must never be written again. */
const VERSION_1 = readFileSync(new URL('fixtures/version-1.rtrace', import.meta.url));

async function readAll(bytes) {
  const trace = await openTrace(memorySource('old.rtrace', bytes));
  for (const { index } of trace.detailedFrames) await trace.frame(index);
  for (const index of trace.picturedFrames) await trace.picture(index);
  for (const maxBins of [Infinity, 256]) await trace.timeline(maxBins);
}

async function refusal(bytes) {
  const error = await readAll(bytes).then(
    () => expect.fail('the trace was accepted'),
    (error) => error,
  );
  expect(error).to.be.instanceOf(InputError);
  return error.message;
}

describe('the trace format', () => {
  it('still reads version 1', async () => {
    const trace = await openTrace(VERSION_1);
    const { calls, primitives, fragments, clears, beats, start } = await trace.frame(1);
    expect(trace.report.frames.map(({ cycles }) => cycles)).to.deep.equal([92, 261]);
    expect(calls.map(({ name, at }) => `${name} ${at}`)).to.deep.equal([
      'glBegin scene.gl:11',
      'glBegin scene.gl:13',
      'glClear scene.gl:14',
      'glBegin scene.gl:19',
    ]);
    expect([...primitives.id]).to.deep.equal([1, 3, 4, 5]);
    expect([...primitives.kind]).to.deep.equal([0, 1, 2, 2]);
    expect([...primitives.size]).to.deep.equal([3, 1, 9.25, 9.25]);
    expect([primitives.x1[1], primitives.y1[1]]).to.deep.equal([20.5, 4.5]);
    // The line passes behind the 3×3 point.
    expect([...fragments.x.subarray(9, 16)]).to.deep.equal([0, 1, 2, 3, 4, 5, 6]);
    expect([...fragments.outcome.subarray(9, 16)]).to.deep.equal([6, 6, 6, 5, 5, 5, 6]);
    expect([clears.left[0], clears.right[0], clears.color[0] >>> 0]).to.deep.equal([16, 24, 0xff00ffff]);
    expect([...beats[0].issue.subarray(0, 3)]).to.deep.equal([start, start + 2, start + 4]);
    const { data } = await trace.picture(1);
    expect([...data.subarray((19 * 32 + 4) * 4, (19 * 32 + 5) * 4)]).to.deep.equal([255, 0, 0, 255]);
  });

  it('refuses, or exports all the same, a trace whose index lacks any one part @slow', async () => {
    const indexBytes = VERSION_1.readUInt32LE(VERSION_1.length - 12);
    const end = VERSION_1.length - 12 - indexBytes;
    const text = inflateRawSync(VERSION_1.subarray(end + 16, -12)).toString();
    const pathsIn = (value, path) =>
      typeof value !== 'object' ||
      value === null ||
      /^report.(arch.(?!fragmentGen)|draws|kinds|fifos.0.hist)/.test(path.join('.'))
        ? [path]
        : [
            path,
            ...Object.keys(value)
              .slice(0, Array.isArray(value) ? 1 : Infinity)
              .flatMap((key) => pathsIn(value[key], [...path, key])),
          ];
    const refused = [];
    for (const path of pathsIn(JSON.parse(text), []).slice(1)) {
      const index = JSON.parse(text);
      delete path.slice(0, -1).reduce((value, key) => value[key], index)[path.at(-1)];
      const pieces = [];
      const writer = new ChunkWriter((bytes) => pieces.push(bytes));
      writer.write(VERSION_1.subarray(12, end));
      writer.finish(index);
      try {
        const trace = await openTrace(Buffer.concat(pieces));
        for (const format of ['perfetto', 'vcd', 'kanata']) await exported(trace, format);
      } catch (error) {
        expect(error, path.join('.')).to.be.instanceOf(InputError);
        refused.push(path.join('.'));
      }
    }
    expect(refused).to.include.members(['frames.0.parts', 'fifoEnds.0', 'report.units.0.role']);
  });

  it('can be walked with zlib alone, as the manual describes it', () => {
    const kinds = new Set();
    let at = 12;
    for (let size; at < VERSION_1.length - 12; at += size) {
      size = 16 + VERSION_1.readUInt32LE(at + 8);
      expect(crc32(VERSION_1.subarray(at + 4, at + size))).to.equal(VERSION_1.readUInt32LE(at));
      expect(inflateRawSync(VERSION_1.subarray(at + 16, at + size))).to.have.length(VERSION_1.readUInt32LE(at + 12));
      kinds.add(VERSION_1.toString('latin1', at + 4, at + 8));
    }
    expect([...kinds]).to.deep.equal(['PART', 'PICT', 'TIME', 'INDX']);
    expect(VERSION_1.toString('latin1', at + 4)).to.equal('\x89RTRACE\n');
  });

  it('notices a change to any byte', async () => {
    for (let at = 0; at < VERSION_1.length; at++) {
      if (at > 40 && at < VERSION_1.length - 40 && at % 23 !== 0) continue;
      const bytes = Uint8Array.from(VERSION_1);
      bytes[at] ^= 0x10;
      expect(await refusal(bytes), `byte ${at}`).to.match(/^old\.rtrace: /);
    }
  });

  it('says when a file is cut off, is of a later version, or is no trace', async () => {
    expect(await refusal(VERSION_1.subarray(0, 1000))).to.include('damaged: it is cut off');
    expect(await refusal(VERSION_1.subarray(0, 10))).to.include('damaged: it is cut off');
    expect(await refusal(Uint8Array.from(VERSION_1).fill(2, 8, 9))).to.match(/version 2.*Upgrade rastersim/);
    expect(await refusal(Buffer.from('glBegin(GL_POINTS);'))).to.include('not a rastersim trace');
    expect(await refusal(new Uint8Array(0))).to.include('not a rastersim trace');
  });

  it('refuses an index that passes its checksum but is not one', async () => {
    const pieces = [];
    new ChunkWriter((bytes) => pieces.push(bytes)).finish({ report: {} });
    expect(await refusal(Buffer.concat(pieces))).to.include('its index cannot be decoded');
  });

  it('names the frames that it has when asked for another', async () => {
    const error = await (await openTrace(VERSION_1)).frame(7).catch((error) => error);
    expect(error.message).to.include('frame 7 is not in detail (the trace has frames 0–1)');
  });

  it('skips tables and columns that it does not know', () => {
    const future = { type: Int32Array, encoding: 'future' };
    const table = new Rows({ name: 'power', columns: { watts: { ...future, encoding: 'float32' } } });
    const wider = new Rows({
      ...FIFO_CHANGES,
      columns: { age: { ...future, encoding: 'int32' }, ...FIFO_CHANGES.columns },
    });
    table.add(1.5);
    wider.add(9, 100, 2);
    const read = new StoredTables([packTables([table, wider])]).read(FIFO_CHANGES);
    expect(read).to.deep.equal({ count: 1, cycle: Float64Array.of(100), tokens: Int32Array.of(2) });
  });

  it('gives back every column exactly, with cycles far past 2^32', () => {
    const domains = {
      delta: fc.integer({ min: -(2 ** 50), max: 2 ** 50 }),
      int32: fc.integer(),
      float32: fc.float(),
      float64: fc.double(),
    };
    for (const [encoding, domain] of Object.entries(domains)) {
      fc.assert(
        fc.property(fc.array(domain), (numbers) => {
          const decoded = new Float64Array(numbers.length);
          decodeColumn(encoding, encodeColumn(encoding, Float64Array.from(numbers)), decoded);
          expect([...decoded]).to.deep.equal(numbers);
        }),
      );
    }
  });
});
