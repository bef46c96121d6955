import { execFileSync } from 'node:child_process';
import { brotliCompressSync, constants, gzipSync } from 'node:zlib';
import { expect } from 'chai';
import fc from 'fast-check';
import type { Decompressor } from '../../workloads/bytes/chunks.js';
import { unsnappy } from '../../workloads/bytes/snappy.js';
import { unzstandard } from '../../workloads/bytes/zstandard.js';
import { CaptureWriter, CONTAINERS, snappy, snappyContainer } from '../support/captureWriter.js';
import { needProgram } from '../support/needs.js';
import { memorySource, readBytes, refusal } from '../support/reading.js';

async function unpack(decompress: Decompressor, bytes: Uint8Array): Promise<Buffer> {
  const parts: Buffer[] = [];
  for await (const part of decompress(memorySource(bytes).read(), () => {})) parts.push(Buffer.from(part));
  return Buffer.concat(parts);
}

function vertices(count: number): Uint8Array {
  const writer = new CaptureWriter();
  for (let index = 0; index < count; index++) writer.call('glVertex2f', [index, { float: Math.sin(index) }]);
  return writer.bytes();
}

describe('Snappy', () => {
  it('decodes what another implementation encodes', async () => {
    const run = fc.tuple(fc.uint8Array({ minLength: 1, maxLength: 400, size: 'max' }), fc.nat(8), fc.nat(40));
    await fc.assert(
      fc.asyncProperty(fc.array(run), async (runs) => {
        const parts = runs.flatMap(([bytes, period, times]) => [
          bytes,
          ...new Array(times).fill(bytes.subarray(0, period)),
        ]);
        const plain = Buffer.concat(parts);
        expect((await unpack(unsnappy, snappy(plain, 1500))).equals(plain)).to.equal(true);
      }),
      { seed: 2, numRuns: 200 },
    );
  });

  it('decodes the long forms of literals and distances, which encoders seldom use', async () => {
    const block = [9, 62 << 2, 1, 0, 0, 97, 98, 63 << 2, 0, 0, 0, 0, 99, (5 << 2) | 3, 3, 0, 0, 0];
    expect(String(await unpack(unsnappy, snappyContainer([Uint8Array.from(block)])))).to.equal('abcabcabc');
  });

  it('gives the part of a literal before a cut', async () => {
    expect(String(await unpack(unsnappy, snappy(Buffer.from('abcdefgh')).subarray(0, -3)))).to.equal('abcde');
  });

  const damage: [number[], string][] = [
    [[5, 0, 6, 1, 2], 'refers to bytes before its start'],
    [[5, 0, 6, 1, 0], 'refers to bytes before its start'],
    [[1, 4, 6, 6], 'more bytes than it claims'],
    [[9, 0, 6], 'holds 1 of the 9 bytes'],
    [[255, 255, 255, 255, 15], 'over the limit of 64 MiB'],
  ];
  it('names the damage in a block', async () => {
    for (const [block, cause] of damage) {
      expect(await refusal(readBytes(snappyContainer([Uint8Array.from(block)])))).to.contain(cause);
    }
  });
});

describe('Zstandard', () => {
  it('decodes what zstd writes, in several frames and at any level', async function () {
    const zstd = needProgram(this, 'zstd');
    const plain = Buffer.concat([vertices(20000), Buffer.alloc(9_000_000)]);
    const frames = [['-1'], ['-9', '--no-check'], ['--long=27'], [`--stream-size=${plain.length}`]].map(
      (flags, index) =>
        execFileSync(zstd, ['-c', ...flags], { input: index === 2 ? plain.subarray(0, 500_000) : plain }),
    );
    const expected = Buffer.concat([plain, plain, plain.subarray(0, 500_000), plain]);
    expect((await unpack(unzstandard, Buffer.concat(frames))).equals(expected)).to.equal(true);
  });

  it('refuses a frame that asks for a huge window', async () => {
    const frame = Uint8Array.of(0x28, 0xb5, 0x2f, 0xfd, 0xa0, 0, 0, 0, 0x70, 9, 0, 0, 6);
    expect(await refusal(readBytes(frame))).to.contain('over the limit of 128 MiB');
  });
});

describe('a container', () => {
  const plain = vertices(3000);

  for (const [name, pack] of Object.entries(CONTAINERS)) {
    it(`that is cut off gives the calls before the cut and one warning: ${name}`, async () => {
      const packed = pack(plain);
      for (const options of name === 'gzip' ? [undefined, {}] : [undefined]) {
        const { calls, warnings } = await readBytes(packed.subarray(0, packed.length * 0.8), 1000, options);
        expect(calls.length).to.be.within(1500, 2700);
        expect(calls.every((call, index) => call.args[0] === index)).to.equal(true);
        expect(warnings).to.have.length(1);
        expect(warnings[0]).to.match(/^file: call \d+: the capture is cut off/);
      }
    });
  }

  it('warns of gzip that lacks only its trailer', async () => {
    const { calls, warnings } = await readBytes(gzipSync(plain).subarray(0, -8));
    expect([calls.length, warnings.length]).to.deep.equal([3000, 1]);
  });

  it('may be gzip where there is no native decoder', async () => {
    expect(await readBytes(gzipSync(plain), 7, {})).to.deep.equal(await readBytes(plain));
  });

  it('is refused when its checksum is wrong', async () => {
    const packed = gzipSync(plain);
    packed[packed.length - 6] ^= 1;
    expect(await refusal(readBytes(packed))).to.contain('the gzip data does not decompress');
  });

  it('may hold another, but not without end', async () => {
    expect((await readBytes(gzipSync(snappy(plain)))).calls).to.have.length(3000);
    const deep = gzipSync(gzipSync(gzipSync(snappy(plain))));
    expect(await refusal(readBytes(deep))).to.contain('compressed more than 3 times');
  });

  it('is refused once it has expanded beyond reason', async () => {
    const start = new CaptureWriter().call('glBufferData', [0]).raw(0, 0, 0, 1, 0, 8).varint(5e8).bytes();
    const zeros = gzipSync(Buffer.alloc(2 ** 24));
    const inner = Buffer.concat([gzipSync(start), ...new Array(30).fill(zeros)]);
    const bomb = brotliCompressSync(inner, { params: { [constants.BROTLI_PARAM_QUALITY]: 4 } });
    expect(await refusal(readBytes(bomb))).to.contain('decompresses to over 2000 times its size');
  });
});
