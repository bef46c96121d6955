import { expect } from 'chai';
import { stringify } from 'yaml';
import { architecture, idleKeys } from '../../model/arch/build.js';
import { KEY_NAMES, KEYS } from '../../model/arch/keys.js';
import { PRESETS } from '../../model/arch/presets.js';
import { InputError } from '../../model/errors.js';
import { readArchitectureFile } from '../../workloads/architectureFile.js';

describe('an architecture', () => {
  it('passes its own schema, for every preset', () => {
    for (const name of Object.keys(PRESETS))
      expect(architecture(structuredClone(architecture(name)))).to.deep.equal(architecture(name));
  });

  it('is checked again when it was put together by hand', () => {
    expect(() => architecture({ ...architecture(), rasterUnits: 0 })).to.throw(InputError, 'rasterUnits must be');
  });

  it('has the limits that `default` is fixed to', () => {
    expect(architecture().subpixelBits).to.equal(8);
    expect(architecture().limits).to.include({
      aliasedPointMax: 255,
      smoothPointMin: 0.5,
      smoothPointMax: 64,
      smoothLineGranularity: 0.125,
    });
  });

  it('takes dotted and nested settings, and leaves its base alone', () => {
    const base = architecture('scalar');
    const arch = architecture(base, { 'vertex.latency': 3, coverage: { lanes: 2 } });
    expect([arch.vertex.latency, arch.coverage.lanes, arch.vertex.interval, base.vertex.latency]).to.deep.equal([
      3, 2, 1, 12,
    ]);
  });

  it('refuses a value just outside the range of any key, naming the key', () => {
    for (const key of KEY_NAMES) {
      const { min, max } = KEYS[key];
      for (const value of [...(min === undefined ? [7] : [min - 1e-4, max + 1, NaN]), 'much', null]) {
        expect(() => architecture('default', { [key]: value }), `${key}=${value}`).to.throw(
          InputError,
          `${key} must be`,
        );
      }
    }
  });

  const refusals = [
    [{ 'fragmentGen.latncy': 2 }, 'Did you mean fragmentGen.latency?'],
    [{ stampWidth: 2 }, 'Did you mean fragmentGen.stampWidth?'],
    [{ cache: 2 }, 'cache is a group of keys'],
    [{ 'resolve.fifoDepth': 2 }, 'resolve.fifoDepth is not an architecture key'],
    [{ 'coverage.method': 'exakt' }, 'Did you mean exact?'],
    [{ 'limits.smoothPointGranularity': 0.3 }, /^limits.smoothPointGranularity .* miss size 1/],
    [{ 'limits.aliasedLineMax': 8, 'limits.smoothLineMax': 8.5 }, 'limits.aliasedLineMax must be at least'],
    [{ 'cache.sizeBytes': 1000 }, 'cache.sizeBytes must be a multiple of one set, 256 bytes'],
    [{ rasterUnits: 2, 'fragmentGen.stampWidth': 3 }, 'screenTileSize must be a multiple of fragmentGen.stampWidth'],
  ];
  for (const [settings, message] of refusals) {
    it(`refuses ${JSON.stringify(settings)}`, () => {
      expect(() => architecture('default', settings)).to.throw(InputError, message);
    });
  }

  it('says which settings can have no effect', () => {
    const keys = ['memory.latency', 'vertex.latency'];
    expect(idleKeys(architecture('scalar'), keys)).to.deep.equal([
      'memory.latency has no effect while memory.ideal is true',
    ]);
    expect(idleKeys(architecture('default'), keys)).to.deep.equal([]);
  });
});

describe('an architecture file', () => {
  const read = (content) => {
    const { base, settings } = readArchitectureFile(Buffer.from(content), 'a.yaml');
    return architecture(base, settings);
  };
  const CLEAN = 'extends: scalar\nclockMHz: 500\nvertex:\n  latency: 16\n';
  const forms = {
    'a byte-order mark': `\ufeff${CLEAN}`,
    'UTF-16': Buffer.from(`\ufeff${CLEAN}`, 'utf16le'),
    'big-endian UTF-16 with no mark': Buffer.from(CLEAN, 'utf16le').swap16(),
    'Windows-1252': Buffer.from(`# caf\xe9\n${CLEAN}`, 'latin1'),
    'CRLF and tabs': CLEAN.replaceAll('\n', '\r\n').replace('  ', '\t'),
    'C numbers and comments':
      "extends: scalar # it's /* plain\n/* two\nlines */\nclockMHz: 500.f // fast\nvertex.latency: 0x10;",
    JSON: '{\n\t"extends": "scalar", // the base\n\t"clockMHz": 500,\n\t"vertex": {"latency": 16},\n}',
    'an empty group': `${CLEAN}cache:\n`,
  };
  for (const [form, content] of Object.entries(forms)) {
    it(`reads the same with ${form}`, () => {
      expect(read(content)).to.deep.equal(architecture('scalar', { clockMHz: 500, 'vertex.latency': 16 }));
    });
  }

  it('follows aliases', () => {
    const { coverage, resolve } = read('vertex: &v {latency: &l 9}\ncoverage: *v\nresolve.latency: *l');
    expect([coverage.latency, resolve.latency]).to.deep.equal([9, 9]);
  });

  it('reads back a resolved architecture', () => {
    expect(read(stringify(architecture('embedded')))).to.deep.equal(architecture('embedded'));
  });

  const faults = [
    ['vertex:\n  latncy: 3', 'a.yaml:2: vertex.latncy is not an architecture key. Did you mean vertex.latency?'],
    ['\nextends: scaler', 'a.yaml:2: extends must name a preset, not "scaler". Did you mean scalar?'],
    ['extend: scalar', 'Did you mean extends?'],
    ['vertex.latency: 3\nvertex:\n  latency: 4', 'a.yaml:3: vertex.latency is already set at a.yaml:1'],
    ['clockMHz: 1,5', 'a.yaml:1: clockMHz must be a number'],
    ['vertex:\n\tlatency: 3\n  interval: 2', 'both tabs and spaces'],
    ['clockMHz = 5', 'a.yaml:1: expected lines of the form `key: value`'],
    ['vertex: [1', 'not valid YAML'],
    ['clockMHz: 010', 'a.yaml:1: 010 could be octal or decimal'],
    ['clockMHz: 5\n---\nclockMHz: 6', 'a.yaml:2: a second document'],
    ['vertex: &v {latency: *v}', 'names no earlier, finished value'],
    ['# nothing', 'holds no settings'],
    ['\x00\x01\x02\x03', 'not a text file'],
  ];
  for (const [content, message] of faults) {
    it(`refuses ${JSON.stringify(content)}`, () => {
      expect(() => read(content)).to.throw(InputError, message);
    });
  }
});
