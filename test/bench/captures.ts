/** `rastersim run --png` on each long capture, against Mesa's llvmpipe drawing the same frames. */
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { scratch } from '../support/cli.js';
import { needCapture } from '../support/needs.js';
import { inTurn, median, printTable, probeRastersim, ratioOf, ROUNDS, timeProcess, timeRastersim } from './measure.js';

const folder = needCapture({ skip: () => process.exit(0) }, 'long');
const hasMesa = ['eglretrace', 'Xvfb'].every((program) => !spawnSync(program, ['--help']).error);
const DRIVERS = hasMesa ? ['llvmpipe'] : [];
if (!hasMesa) console.log('(Mesa is left out: it needs eglretrace and Xvfb)');

const server = hasMesa
  ? spawn('Xvfb', ['-displayfd', '1', '-nolisten', 'tcp', '-screen', '0', '1280x1024x24'])
  : undefined;
process.on('exit', () => server?.kill());
const DISPLAY = server && `:${Number((await once(server.stdout, 'data'))[0])}`;

const png = join(scratch(), 'out.png');
const rates = [['capture', 'frames', 'seconds', 'M fragments/s', 'M beats/s', 'M cycles/s', 'peak MB']];
const races = [['capture', ...DRIVERS.flatMap((driver) => [`${driver} s`, 'ours / it'])]];
const ratios: number[][] = DRIVERS.map(() => []);
const folders = [folder, join(folder, '../../programs/long')].filter(existsSync);
for (const path of folders
  .flatMap((each) => readdirSync(each).map((file) => join(each, file)))
  .filter((file) => file.endsWith('.trace'))) {
  const name = basename(path);
  const args = ['run', path, '--png', png];
  const { stdout, peakMB } = probeRastersim([...args, '--json']);
  const { frames, fragments, units, cycles } = JSON.parse(stdout);
  const mesa = (GALLIUM_DRIVER: string) => () => {
    const run = timeProcess(path.startsWith(folder) ? 'eglretrace' : 'glretrace', ['--headless', '-b', path], {
      DISPLAY,
      GALLIUM_DRIVER,
    });
    if (!run.stdout.includes(`Rendered ${frames.length} frames`))
      throw new Error(`${name}: Mesa drew other frames: ${run.stdout}`);
    return run;
  };
  const [ours, ...peers] = inTurn([() => timeRastersim(args), ...DRIVERS.map(mesa)]);
  const beats = units.reduce((sum, unit) => sum + unit.beats, 0);
  const perSecond = [fragments, beats, cycles].map((count) => (count / median(ours) / 1e6).toFixed(1));
  rates.push([name, frames.length, median(ours).toFixed(2), ...perSecond, peakMB]);
  if (path.startsWith(folder)) peers.forEach((peer, index) => ratios[index].push(ratioOf(ours, peer)));
  races.push([name, ...peers.flatMap((peer) => [median(peer).toFixed(2), ratioOf(ours, peer).toFixed(2)])]);
}
server?.kill();

printTable(`Long captures, whole processes, medians of ${ROUNDS}`, rates);
if (hasMesa)
  printTable('Against Mesa', [
    ...races,
    ['median without shaders', ...ratios.flatMap((all) => ['', median(all).toFixed(2)])],
  ]);
