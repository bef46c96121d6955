import { expect } from 'chai';
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { scratch } from '../../support/cli.js';
import { needProgram } from '../../support/needs.js';
import { AWKWARD_NAME, cutShort, exported, histogramOf, onePoint, RUNS, sum } from './recorded.js';

/** By dotted name, a signal's changes as pairs of a time and a number or `x`. Throws at anything unexpected. */
function parseVcd(text) {
  const words = text.split(/\s+/).filter(Boolean).reverse();
  const untilEnd = () => words.splice(words.lastIndexOf('$end')).reverse().slice(0, -1);
  const [signals, byCode, scopes] = [{}, new Map(), []];
  let time = -1;
  const change = (digits, code) => {
    const { bits, changes } = byCode.get(code);
    if (digits.length > bits || !/^(x+|[01]+)$/.test(digits)) throw new Error(`${digits} does not fit ${code}`);
    if (changes.at(-1)?.[0] === time) throw new Error(`${code} changes twice at ${time}`);
    changes.push([time, digits[0] === 'x' ? 'x' : parseInt(digits, 2)]);
  };
  while (words.length > 0) {
    const word = words.pop();
    if (word === '$scope') scopes.push(untilEnd()[1]);
    else if (word === '$upscope') scopes.splice(-1, 1, ...untilEnd());
    else if (word === '$var') {
      const [, bits, code, name] = untilEnd();
      byCode.set(code, { bits: Number(bits), changes: (signals[[...scopes.slice(1), name].join('.')] = []) });
    } else if (/^\$(date|version|comment|timescale|enddefinitions)$/.test(word)) untilEnd();
    else if (/^#\d+$/.test(word) && Number(word.slice(1)) > time) time = Number(word.slice(1));
    else if (word[0] === 'b') change(word.slice(1), words.pop());
    else if (time < 0 || !/^\$(dumpvars|end)$/.test(word)) change(word[0], word.slice(1));
  }
  return signals;
}

/** The dump as GTKWave's converters read it and write it back. */
function throughFst(context, text) {
  const folder = scratch({ 'dump.vcd': text });
  const [vcd, fst] = [join(folder, 'dump.vcd'), join(folder, 'dump.fst')];
  execFileSync(needProgram(context, 'vcd2fst'), [vcd, fst]);
  return execFileSync(needProgram(context, 'fst2vcd'), [fst], { encoding: 'utf8', maxBuffer: 2 ** 28 });
}

function scopeOf({ role, rasterUnit }, { rasterUnits }) {
  const copy = rasterUnit !== null && rasterUnits > 1 ? `.unit${rasterUnit}` : '';
  return role === 'lookup' || role === 'port' ? `resolve${copy}.${role}` : role + copy;
}

const valueAt = (changes, cycle) => changes.findLast(([time]) => time <= cycle)[1];

describe('the VCD export', () => {
  it('draws one point as a waveform', async () => {
    const signals = parseVcd(await exported(await onePoint(), 'vcd'));
    const wave = (name) => Array.from({ length: 31 }, (_, cycle) => valueAt(signals[name], cycle)).join('');
    const waveform = `
      vertex.issue            100000000000000000000000000000x
      clampRound.busy         000000000000100000000000000000x
      fragmentGen.inputTokens 000000000000000011110000000000x
      coverage.starved        111111111111111111110000111111x
      resolve.primitive       xxxxxxxxxxxxxxxxxxxxxxx0000xxxx
      resolve.stampX          xxxxxxxxxxxxxxxxxxxxxxx3434xxxx
      resolve.stampY          xxxxxxxxxxxxxxxxxxxxxxx3344xxxx`;
    for (const [, name, values] of waveform.matchAll(/(\S+) +(\S+)/g)) expect(wave(name), name).to.equal(values);
  });

  for (const [name, run] of Object.entries(RUNS)) {
    describe(`with ${name}`, () => {
      let trace, text;
      before(async () => (text = await exported((trace = await run()), 'vcd')));

      it("adds up to the report's totals and FIFO histograms", () => {
        const { units, fifos, arch, cycles, frames, hazardCycles, memory } = trace.report;
        const signals = parseVcd(text);
        const histogram = (signal) => histogramOf(signals[signal], cycles);
        const high = (unit, signal) => histogram(`${scopeOf(unit, arch)}.${signal}`)[1] ?? 0;
        for (const unit of units) {
          const counts = ['issue', 'busy', 'stalled', 'starved'].map((signal) => high(unit, signal));
          expect(counts, unit.name).to.deep.equal([unit.beats, unit.busy, unit.stalled, unit.starved]);
        }
        const inResolve = (signal) =>
          sum(units.filter(({ role }) => role === 'resolve').map((unit) => high(unit, signal)));
        expect([inResolve('hazardWait'), inResolve('memoryWait')]).to.deep.equal([hazardCycles, memory.waitCycles]);
        trace.fifoEnds.forEach(({ producer, consumer }, fifo) => {
          const signal = `${scopeOf(units[consumer ?? producer], arch)}.${consumer === null ? 'outstanding' : 'inputTokens'}`;
          expect(histogram(signal), signal).to.deep.equal(fifos[fifo].histogram);
        });
        expect(histogram('frame')).to.deep.equal(frames.map((frame) => frame.cycles));
      });

      it('keeps every value through vcd2fst and fst2vcd', function () {
        const [written, read] = [parseVcd(text), parseVcd(throughFst(this, text))];
        expect(Object.keys(read)).to.deep.equal(Object.keys(written));
        for (const signal of Object.keys(written))
          expect(read[signal].join(' '), signal).to.equal(written[signal].join(' '));
      });
    });
  }

  it("keeps the run's cycle numbers when it exports a later frame", async function () {
    const trace = await RUNS['ideal memory']();
    const [start, cycles] = trace.report.frames.map((frame) => frame.cycles);
    const { frame } = parseVcd(throughFst(this, await exported(trace, 'vcd', { first: 1, last: 1 })));
    expect(frame.join(' ')).to.equal(`${start},1 ${start + cycles},x`);
  });

  it('is x for the part of a frame that the trace lacks', async () => {
    const trace = await cutShort();
    const { frame, ...others } = parseVcd(await exported(trace, 'vcd'));
    const late = trace.report.cycles - 1;
    expect([valueAt(frame, late), valueAt(others['vertex.busy'], 0)]).to.deep.equal([0, 1]);
    expect(new Set(Object.values(others).map((changes) => valueAt(changes, late)))).to.deep.equal(new Set('x'));
  });

  it("keeps a user's text inside its comment", async function () {
    const [plain, awkward] = [
      await exported(await onePoint(), 'vcd'),
      await exported(await onePoint(AWKWARD_NAME), 'vcd'),
    ];
    expect(awkward).to.match(/^[\n -~]+$/);
    expect(awkward).to.include('$comment C:\\new "\\u{e9}"\\u{9}\\u{24}end\\u{a}#9');
    expect(parseVcd(awkward)).to.deep.equal(parseVcd(plain));
    expect(parseVcd(throughFst(this, awkward))).to.deep.equal(parseVcd(plain));
  });
});
