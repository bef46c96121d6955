/** A binary PLY of 50 million points, in the order of a scan. It takes 750 MB in the temporary folder. */
import { appendFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratch } from '../support/cli.js';
import { printTable, probeRastersim } from './measure.js';

const [COLUMNS, ROWS, POINT_BYTES] = [10_000, 5000, 15];
const path = join(scratch(), 'terrain.ply');
const properties = [
  ...['x', 'y', 'z'].map((name) => `float ${name}`),
  ...['red', 'green', 'blue'].map((name) => `uchar ${name}`),
];
appendFileSync(
  path,
  `ply\nformat binary_little_endian 1.0\nelement vertex ${COLUMNS * ROWS}\n${properties.map((each) => `property ${each}\n`).join('')}end_header\n`,
);
const row = Buffer.alloc(COLUMNS * POINT_BYTES, 128);
for (let y = 0; y < ROWS; y++) {
  for (let x = 0, at = 0; x < COLUMNS; x++, at += POINT_BYTES) {
    row.writeFloatLE(x, at);
    row.writeFloatLE(y, at + 4);
    row.writeFloatLE(300 * Math.sin(x / 900) * Math.cos(y / 700), at + 8);
  }
  appendFileSync(path, row);
}

const { seconds, peakMB } = probeRastersim(['run', path]);
printTable('A point cloud from its file, as a whole process', [
  ['points', 'seconds', 'M points/s', 'peak MB'],
  [COLUMNS * ROWS, seconds.toFixed(1), ((COLUMNS * ROWS) / seconds / 1e6).toFixed(2), peakMB],
]);
