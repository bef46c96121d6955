import { expect } from 'chai';
import fc from 'fast-check';
import { openWorkload } from '../../workloads/open.js';
import { CaptureWriter, CONTAINERS, snappy, type Stored } from '../support/captureWriter.js';
import { memorySource, readAll, readBytes, refusal } from '../support/reading.js';

const EVERY_VALUE: [Stored, unknown][] = [
  [null, null],
  [false, 0],
  [true, 1],
  [-300, -300],
  [2 ** 40 + 1, 2 ** 40 + 1],
  [2n ** 64n - 1n, 2 ** 64],
  [{ float: 0.1 }, Math.fround(0.1)],
  [{ double: -0.1 }, -0.1],
  ['größe', 'größe'],
  [Uint8Array.of(1, 2, 255), Uint8Array.of(1, 2, 255)],
  [{ enum: 0xb10 }, 0xb10],
  [{ enum: -1 }, -1],
  [{ mask: 0xffffffff }, 0xffffffff],
  [
    [1, [2], []],
    [1, [2], []],
  ],
  [{ struct: [7, { float: 0.5 }] }, [7, 0.5]],
  [{ pointer: 0x7fff12345678 }, 0x7fff12345678],
  [{ readable: 'two', machine: 2 }, 2],
  [{ wide: 'π😀' }, 'π😀'],
];

/** Every kind of value twice, so that each definition is both spelt out and referred to. */
function sample(version: number): CaptureWriter {
  const stored = EVERY_VALUE.map(([value]) => value);
  return new CaptureWriter(version).call('glAll', stored, 1).call('glEnd').call('glAll', stored);
}

/** A capture that stops where the value of call 1's argument would start. */
function untilValue(): CaptureWriter {
  return new CaptureWriter().call('glClear', [0]).raw(0, 0, 0, 1, 0);
}

describe('a binary capture', () => {
  const args = EVERY_VALUE.map(([, value]) => value);
  const expected = [
    { name: 'glAll', args, result: 1, thread: 0, position: 0, recorded: true },
    { name: 'glEnd', args: [], result: null, thread: 0, position: 1, recorded: true },
    { name: 'glAll', args, result: null, thread: 0, position: 2, recorded: true },
  ];

  for (const [container, pack] of Object.entries({ ...CONTAINERS, 'no container': (bytes: Uint8Array) => bytes })) {
    it(`gives every kind of value in versions 1 to 6, in ${container}`, async () => {
      for (let version = 1; version <= 6; version++) {
        expect(await readBytes(pack(sample(version).bytes()))).to.deep.equal({ calls: expected, warnings: [] });
      }
    });
  }

  it('reads the same wherever the chunks end', async () => {
    const writer = sample(6);
    const bytes = writer.bytes();
    await fc.assert(
      fc.asyncProperty(fc.integer({ min: 1, max: 400 }), fc.integer({ min: 1, max: 50 }), async (chunk, read) => {
        expect((await readBytes(snappy(bytes, chunk), read)).calls).to.deep.equal(expected);
      }),
      { seed: 1, numRuns: 60 },
    );
  });

  it('never overwrites a blob, even one that spans chunks', async () => {
    const sizes = [5, 900_000, 300_000, 2_500_000, 5];
    const writer = new CaptureWriter();
    sizes.forEach((size, index) => writer.call('glBufferData', [new Uint8Array(size).fill(index + 1)]));
    const blobs = (await readBytes(snappy(writer.bytes()))).calls.map((call) => call.args[0] as Uint8Array);
    expect(blobs.map((blob) => blob.length)).to.deep.equal(sizes);
    expect(blobs.map((blob) => [...new Set(blob)])).to.deep.equal([[1], [2], [3], [4], [5]]);
  });

  it('delivers interleaved threads in exit order, with outputs merged in and calls without exit last', async () => {
    const writer = new CaptureWriter();
    writer.enter('glFinish', 0, { thread: 9 });
    const query = writer.enter('glGetIntegerv', 3, { thread: 1, args: [5, null], backtrace: [1, 2] });
    const flush = writer.enter('glFlush', 0, { thread: 2, backtrace: [2, 3], fake: true });
    writer.exit(flush).exit(77, { result: 'an exit of no call' });
    writer.exit(query, { args: [undefined, [8]] });
    const { calls, warnings } = await readBytes(snappy(writer.bytes()));
    expect(calls.map(({ name, thread, position, args }) => [name, thread, position, args])).to.deep.equal([
      ['glFlush', 2, 2, []],
      ['glGetIntegerv', 1, 1, [5, [8], null]],
      ['glFinish', 9, 0, []],
    ]);
    expect(warnings).to.have.length(1);
  });

  it('builds only the calls asked for, though others hold their definitions', async () => {
    const bytes = snappy(
      sample(2)
        .call('glEnable', [{ enum: 0xb10 }])
        .bytes(),
    );
    const { calls } = await readAll(openWorkload(memorySource(bytes)), new Set(['glEnable']));
    expect(calls.map(({ position, args }) => [position, args])).to.deep.equal([[3, [0xb10]]]);
  });

  it('keeps the calls before a cut at any byte, and warns once unless the cut is between calls', async () => {
    const writer = new CaptureWriter();
    const marks = [0, 1, 2].map((index) => {
      const start = writer.length;
      const call = writer.enter('glIsEnabled', 1, { args: [{ enum: index }] });
      const entered = writer.length;
      return { start, entered, left: writer.exit(call, { result: true }).length };
    });
    for (let cut = 1; cut < writer.length; cut++) {
      const { calls, warnings } = await readBytes(snappy(writer.bytes().subarray(0, cut)));
      const whole = marks.filter(({ left }) => left <= cut).length;
      const results = calls.map((call) => call.result);
      expect(results.slice(0, whole), `cut at ${cut}`).to.deep.equal(new Array(whole).fill(1));
      expect(results.slice(whole).filter(Boolean), `cut at ${cut}`).to.deep.equal([]);
      if (cut === marks[whole].entered) expect(results).to.have.length(whole + 1);
      expect(warnings, `cut at ${cut}`).to.have.length(cut === marks[whole].start ? 0 : 1);
    }
  });

  const faults: [string, CaptureWriter, string][] = [
    ['an unknown record', new CaptureWriter().call('glEnd').raw(7), 'a record starts with the unknown byte 7'],
    ['an unknown field', untilValue().raw(0, 9), 'unknown field 9'],
    ['an unknown tag', untilValue().raw(99), 'unknown tag 99'],
    ['an endless number', untilValue().raw(4, ...new Array(11).fill(255)), 'longer than 64 bits'],
    ['deep nesting', untilValue().raw(...new Array(200).fill([11, 1]).flat()), 'deeper than the limit of 64'],
    ['a huge list', untilValue().raw(11).varint(1e12), 'a list claims 1000000000000 elements'],
    ['a huge blob', untilValue().raw(8).varint(4e9), 'over the limit of 512 MiB'],
    ['a huge string', untilValue().raw(7).varint(1e8), 'over the limit of 16 MiB'],
  ];
  for (const [what, writer, cause] of faults) {
    it(`refuses ${what} by call and cause, also when it only surveys`, async () => {
      for (const only of [undefined, new Set<string>()]) {
        const workload = openWorkload(memorySource(snappy(writer.bytes()), 'app.trace'));
        expect(await refusal(readAll(workload, only)))
          .to.match(/^app\.trace: call 1: /)
          .and.contain(cause);
      }
    });
  }

  it('refuses a version from the future', async () => {
    expect(await refusal(readBytes(snappy(new CaptureWriter(7).bytes())))).to.contain('format version 7');
  });

  it('refuses calls that pile up without exits', async () => {
    const writer = new CaptureWriter();
    for (let index = 0; index < 5000; index++) writer.enter('glFlush', 0);
    expect(await refusal(readBytes(snappy(writer.bytes())))).to.contain('over 4096 calls are open');
  });
});
