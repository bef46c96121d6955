import { expect } from 'chai';
import fc from 'fast-check';
import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { withOverrides } from '../../driver/overrides.js';
import { NATIVE_CODECS } from '../../host/nativeCodecs.js';
import { InputError } from '../../model/errors.js';
import { simulate } from '../../pipeline/simulate.js';
import { Random } from '../../workloads/generate/random.js';
import { openWorkload } from '../../workloads/open.js';
import { needCapture } from '../support/needs.js';
import { memorySource, readAll } from '../support/reading.js';

const SIZE = { width: 96, height: 64 };
const open = (content) => openWorkload(memorySource(Buffer.from(content), 'model', 61), NATIVE_CODECS);
const refusalOf = (content) =>
  open(content).then(
    () => 'it opened',
    (error) => (error instanceof InputError ? error.message : error.stack),
  );

async function run(content, view = {}) {
  const { report, image } = await simulate(withOverrides(await open(content), view), {
    arch: 'scalar',
    framebuffer: SIZE,
  });
  return { report, picture: Buffer.from(image().data) };
}

/** Map coordinates in eighths of a metre, within 25 m. As 32-bit floats they would fall on halves. */
const random = new Random(20261223);
const ORIGIN = [665_000, 5_648_000, 200];
const below = (count) => Math.floor(random.between(0, count));
const CLOUD = Array.from({ length: 300 }, () => [
  ...ORIGIN.map((start) => start + below(200) / 8),
  below(256),
  below(256),
  below(256),
]);
const rows = (separator, change = String) => CLOUD.map((row) => row.map(change).join(separator)).join('\n');
const withCommas = (value) => String(value).replace('.', ',');

const plyHeader = (format, count = CLOUD.length) =>
  `ply\nformat ${format} 1.0\nelement vertex ${count}\n${[...'xyz'].map((axis) => `property double ${axis}\n`).join('')}${['red', 'green', 'blue'].map((name) => `property uchar ${name}\n`).join('')}end_header\n`;

function binaryPly(order, count?) {
  const points = CLOUD.map((point) => {
    const bytes = Buffer.from([...Array(24).fill(0), ...point.slice(3)]);
    point
      .slice(0, 3)
      .forEach((value, axis) => bytes[order === 'big' ? 'writeDoubleBE' : 'writeDoubleLE'](value, 8 * axis));
    return bytes;
  });
  return Buffer.concat([Buffer.from(plyHeader(`binary_${order}_endian`, count)), ...points]);
}

/** LAS 1.2, point format 2. */
function las(count = CLOUD.length) {
  const bytes = Buffer.alloc(227 + 26 * CLOUD.length);
  bytes.write('LASF');
  bytes.set([1, 2], 24);
  bytes.writeUInt16LE(227, 94);
  bytes.writeUInt32LE(227, 96);
  bytes.set([2, 26], 104);
  bytes.writeUInt32LE(count, 107);
  [1 / 8, 1 / 8, 1 / 8, ...ORIGIN].forEach((value, index) => bytes.writeDoubleLE(value, 131 + 8 * index));
  CLOUD.forEach((point, index) =>
    ORIGIN.forEach((start, axis) => {
      bytes.writeInt32LE(8 * (point[axis] - start), 227 + 26 * index + 4 * axis);
      bytes.writeUInt16LE(257 * point[3 + axis], 227 + 26 * index + 20 + 2 * axis);
    }),
  );
  return bytes;
}

const CORNERS = [0, 1, 2, 3, 4, 5, 6, 7]
  .map((corner) => `v ${corner & 1} ${(corner >> 1) & 1} ${corner >> 2}\n`)
  .join('');
const FACES = [
  [1, 2, 4, 3],
  [5, 6, 8, 7],
  [1, 2, 6, 5],
  [3, 4, 8, 7],
  [1, 3, 7, 5],
  [2, 4, 8, 6],
];
const CUBE = CORNERS + FACES.map((face) => `f ${face.join(' ')}\n`).join('');

describe('a point cloud', () => {
  const FORMS = {
    'CSV with names in another order': `Red,Green,Blue,X (m),Y (m),Z (m)\n${CLOUD.map((row) => [...row.slice(3), ...row.slice(0, 3)]).join('\n')}`,
    'a sheet with a mark, a title, semicolons, decimal commas and empty rows': `\ufeffSurvey 12 3 2026;;\r\n;;\r\nx;y;z;r;g;b\r\n${rows(';', withCommas).replaceAll('\n', '\r\n;;;;;\r\n')}`,
    'decimal commas between spaces': rows(' ', withCommas),
    'quoted decimal commas': `x,y,z,r,g,b\n${rows(',', (value) => `"${withCommas(value)}"`)}`,
    'tabs in UTF-16': Buffer.from(`\ufeff//X\tY\tZ\tR\tG\tB\n${rows('\t')}`, 'utf16le'),
    PTS: `300\n${CLOUD.map((row) => row.toSpliced(3, 0, 17).join(' ')).join('\n')}`,
    OBJ: CLOUD.map((row) => `v ${row.map((value, index) => (index < 3 ? value : value / 255)).join(' ')}`).join('\n'),
    'text PLY': plyHeader('ascii') + rows(' '),
    'little-endian PLY': binaryPly('little'),
    'big-endian PLY': binaryPly('big'),
    LAS: las(),
    'gzipped LAS': gzipSync(las()),
    'the same points moved to the origin': CLOUD.map((row) =>
      row.map((value, index) => value - (ORIGIN[index] ?? 0)).join(' '),
    ).join('\n'),
  };
  for (const [name, content] of Object.entries(FORMS)) {
    it(`gives the picture of its XYZ file from ${name}`, async () => {
      const [plain, other] = [await run(rows(' ')), await run(content)];
      expect([other.report.primitives, other.report.clippedPrimitives, other.report.warnings]).to.deep.equal([
        300,
        0,
        [],
      ]);
      expect(other.picture.equals(plain.picture)).to.equal(true);
    });
  }

  it('gives the same from LAZ as from LAS', async function () {
    const [plain, packed] = await Promise.all(
      ['las', 'laz'].map((ending) => run(readFileSync(needCapture(this, `../geometry/simple.${ending}`)))),
    );
    expect([packed.report.primitives, packed.picture.equals(plain.picture)]).to.deep.equal([1065, true]);
  });

  it('is seen from the top with x to the right and y up', async () => {
    const { picture } = await run('x y z r g b\n0 0 0 255 0 0\n4 0 0 0 255 0\n0 4 0 0 0 255', { camera: 'top' });
    const placeOf = (channel) => picture.findIndex((value, at) => at % 4 === channel && value === 255) >> 2;
    // The square fills 64 / 1.04 pixels, around (48, 32).
    expect([0, 1, 2].map(placeOf)).to.deep.equal([62 * 96 + 17, 62 * 96 + 78, 1 * 96 + 17]);
  });

  it('fits every frame of an orbit', async () => {
    expect((await run(rows(' '), { orbit: 7 })).report).to.include({ primitives: 2100, clippedPrimitives: 0 });
  });

  it('keeps its points in any order, and in Morton order visits one octant after another', async () => {
    const pointsIn = async (order) => {
      const { calls } = await readAll(withOverrides(await open(rows(' ')), { order }));
      const floats = new Float32Array(calls.find(({ name }) => name === 'glVertexPointer').args[3].slice().buffer);
      return CLOUD.map((_, point) => [...floats.subarray(4 * point, 4 * point + 3)]);
    };
    const [file, shuffled, morton] = await Promise.all(['file', 'shuffled', 'morton'].map(pointsIn));
    expect(shuffled).to.have.deep.members(file).and.not.deep.equal(file);
    expect(morton).to.have.deep.members(file);
    const octants = morton.map(([x, y, z]) => Number(x >= 0) + 2 * Number(y >= 0) + 4 * Number(z >= 0));
    expect(octants).to.deep.equal(octants.toSorted());
  });
});

describe('a mesh', () => {
  it('has each edge once, also where its vertices are split', async () => {
    const split = FACES.map(
      (face) => `${face.map((corner) => CORNERS.split('\n')[corner - 1]).join('\n')}\nf -4/1 -3/1 -2/1 \\\n -1/1\n`,
    ).join('');
    for (const content of [CUBE, split]) expect((await run(content)).report.primitives).to.equal(12);
    expect((await run(CUBE, { style: 'points' })).report.primitives).to.equal(8);
  });

  it('shows only its front edges as a hidden-line drawing', async () => {
    const front = `${CORNERS}l 1 2 6 5 1`;
    const lit = ({ picture }) => picture.filter((value, at) => at % 4 === 2 && value > 20).length;
    const [hidden, square, all] = [
      await run(CUBE, { camera: 'front', style: 'hidden-line' }),
      await run(front, { camera: 'front' }),
      await run(CUBE, { camera: 'front' }),
    ];
    expect(lit(hidden)).to.be.within(lit(square), lit(square) + 8);
    expect(lit(all)).to.be.above(1.5 * lit(square));
  });
});

describe('a faulty geometry file', () => {
  for (const [content, message] of [
    ['1,5,2,25,3,5\n4,5,7,75,1,25\n', 'six whole numbers, or three with decimal commas'],
    ['x,y,z\n1,5,2,25,3,5\n', 'names 3 columns, but line 2 has 6'],
    ['1 5.5 6 7\n2 8 9.5 1\n3 4 4 2.5\n', 'may number the points'],
    ['time,speed,load,heat\n1.5,2,3,4\n', 'none with columns called x, y and z'],
    ['1.5 2 3\n4 5 6\n7 8', 'line 3 has 2 columns'],
    ['1.5 2 3\n4 five 6\n7 8 9', 'line 2 has "five"'],
    ['x,y,z\n#N/A,2,3\n4.5,5,6', 'line 2 has "#N/A"'],
    ['x,y,z\n', 'no points under them'],
    ['5\n1.5 2 3\n4 5 6', 'states 5 points, but has 2'],
    [`${CORNERS}f 1 2 9`, 'a vertex 1 past the last of its 8'],
    [plyHeader('ascii', 301) + rows(' '), 'states 301 of the element vertex, but it ends after 300'],
    [plyHeader('ascii', 299) + rows(' '), 'goes on after all that its header states'],
    [binaryPly('big', 4e9), 'but it ends after 300'],
    [binaryPly('big', 299), 'goes on after'],
    [las().subarray(0, -1), 'states 300 points, but it ends after 299'],
    [las(200), 'states 200 points, but it has more'],
  ]) {
    it(`is refused: ${message}`, async () =>
      expect(await refusalOf(content))
        .to.match(/^model: /)
        .and.include(message));
  }

  it('is refused when a LAZ file is cut off or claims too many points', async function () {
    const whole = readFileSync(needCapture(this, '../geometry/simple.laz'));
    expect(await refusalOf(whole.subarray(0, 9000))).to.include('cut off');
    whole.writeUInt32LE(5000, 107);
    expect(await refusalOf(whole)).to.include('its header is wrong');
  });

  it('ends in a picture or a message, whichever byte is damaged', async () => {
    const files = [CUBE, rows(';'), binaryPly('little'), las(), plyHeader('ascii') + rows(' ')].map((content) =>
      Buffer.from(content),
    );
    const property = fc.asyncProperty(
      fc.constantFrom(...files),
      fc.noBias(fc.nat(260)),
      fc.nat(255),
      async (file, at, byte) => {
        await run(Buffer.from(file).fill(byte, at % file.length, (at % file.length) + 1)).catch((error) =>
          expect(error, error.stack).to.be.instanceOf(InputError),
        );
      },
    );
    await fc.assert(property, { seed: 20261223, numRuns: 150 });
  });
});
