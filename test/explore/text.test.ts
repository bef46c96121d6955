import { expect } from 'chai';
import fc from 'fast-check';
import { shellWords } from '../../explore/commandLine.js';
import { readStudyFile } from '../../explore/studyFile.js';
import { csvCell } from '../../explore/tables.js';
import { shell } from './support.js';

describe("a user's text", () => {
  it('comes through a shell as it was', () => {
    const words = [...fc.sample(fc.string(), 300), "it's", '$HOME', '`id`', '~', 'a\nb', '*', '', '=x', 'é'];
    expect(shell(`printf '%s\\0' ${shellWords(words)}`).split('\0')).to.eql([...words, '']);
  });

  it('never starts a formula in a spreadsheet', () => {
    const cells = ['=1+1', '+x', '-x', '@x', ' =x', '\tx', 'a;=x', 'a,"b"', 'a-b', -90, true].map(csvCell);
    expect(cells).to.eql([
      "'=1+1",
      "'+x",
      "'-x",
      "'@x",
      "' =x",
      `"'\tx"`,
      `"a;'=x"`,
      '"a,""b"""',
      'a-b',
      '-90',
      'true',
    ]);
  });
});

describe('a study file', () => {
  const read = (text: string) => readStudyFile(Buffer.from(text), 's.yaml');
  const study = {
    workloads: ['a.gl', 'gen:mesh,smooth'],
    set: { 'memory.latency': 100 },
    size: { width: 64, height: 32 },
    vary: [
      { key: 'cache.ways', values: [1, 2, 4] },
      { key: 'smooth', values: [false, true] },
    ],
    random: 5,
  };
  const yaml = `workloads:
  - a.gl
  - gen:mesh,smooth
set: { memory: { latency: 100 } }
size: 64x32
vary:
  cache:
    ways: 1..4:x2
  smooth: [false, true]
random: 5
`;

  it('is YAML or JSON, also as Windows saves it', () => {
    const json = { ...study, size: '64x32', vary: { 'cache.ways': [1, '2..4:2'], smooth: 'false,true' } };
    expect(read(yaml)).to.eql(study);
    expect(read(JSON.stringify(json))).to.eql(study);
    expect(readStudyFile(Buffer.from(`\ufeff${yaml.replaceAll('\n', '\r\n')}`, 'utf16le'), 's.yaml')).to.eql(study);
  });

  for (const [text, message] of [
    ['workload: a.gl', 's.yaml:1: workload is not a field of a study. Did you mean workloads?'],
    ['vary:\n  rasterUnits: 1\n  cache.way: [1]', 's.yaml:3: cache.way is not an architecture key'],
    ['vary:\n  - rasterUnits', 's.yaml:1: expected indented lines'],
    ['set:\n  rasterUnits: 0', 's.yaml:2: rasterUnits must be a whole number'],
    ['workloads: [gen:mesh,count=5]', 'Put the spec in quotes'],
    ['search: 1.000', 'in plain digits, not 1.000'],
    ['random: 5\nsearch: 5', 'Keep one'],
  ]) {
    it(`says "${message}"`, () => void expect(() => read(text)).to.throw(message));
  }
});
