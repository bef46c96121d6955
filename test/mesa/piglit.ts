// Records piglit's shader_runner with apitrace, and holds our pictures to the colours that each test states.

import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { openWorkloadFile } from '../../host/workloadFile.js';
import { simulate } from '../../pipeline/simulate.js';
import { Random } from '../../workloads/generate/random.js';

export const PIGLIT = '/usr/lib/x86_64-linux-gnu/piglit';
const VERSIONS = ['1.10', '1.20', '1.30', '1.40', '1.50'];

/** The tests of GLSL 1.10 to 1.50 that draw, probe colours alone, and need no extension, in a seeded order. */
export function shaderTests(seed) {
  const folders = ['tests', 'generated_tests'].flatMap((root) =>
    VERSIONS.map((version) => join(PIGLIT, root, 'spec', `glsl-${version}`)),
  );
  const paths = folders.flatMap((folder) =>
    readdirSync(folder, { recursive: true }).map((name) => join(folder, String(name))),
  );
  const random = new Random(seed);
  return paths
    .filter((path) => path.endsWith('.shader_test'))
    .sort()
    .map((path) => ({ path, rank: random.between(0, 1) }))
    .sort((a, b) => a.rank - b.rank)
    .map(({ path }) => path)
    .filter((path) => {
      const text = readFileSync(path, 'utf8');
      const needs = /\[require\]([^[]*)/.exec(text)?.[1] ?? '';
      return (
        !/^\s*GL_[A-Z]+_[a-z]/m.test(needs) &&
        /^\s*(relative )?probe/m.test(text) &&
        !/^probe (?!rgb|all|rect rgb)/m.test(text)
      );
    });
}

/** Each probe's colour and tolerance. Where it looks is in the capture, as a glReadPixels. */
function probesOf(text) {
  let tolerance = [0.01];
  return text.split('\n').flatMap((line) => {
    const numbers = (line.replace(/#.*/, '').match(/-?(\d+\.?\d*|\.\d+)(e-?\d+)?/g) ?? []).map(Number);
    if (line.startsWith('tolerance')) tolerance = numbers;
    if (!/^\s*(relative )?probe/.test(line)) return [];
    const channels = /rgba/.test(line) ? 4 : 3;
    const skipped = /probe all/.test(line) ? 0 : 2 + 2 * Number(/rect/.test(line));
    return [{ line, color: numbers.slice(skipped, skipped + channels), tolerance }];
  });
}

/** Records a piglit program. `display` is an X server in the caller's network namespace. Returns whether Mesa passed. */
export function record(program, args, capture, display) {
  const env = {
    ...process.env,
    DISPLAY: display,
    LIBGL_ALWAYS_SOFTWARE: '1',
    GALLIUM_DRIVER: 'llvmpipe',
    PIGLIT_PLATFORM: 'glx',
    PIGLIT_SOURCE_DIR: PIGLIT,
  };
  const command = [
    '-rn',
    'timeout',
    '-s',
    'KILL',
    '50',
    'apitrace',
    'trace',
    '-o',
    capture,
    join(PIGLIT, 'bin', program),
    ...args,
    '-auto',
  ];
  return spawnSync('unshare', command, { env, encoding: 'utf8', timeout: 60_000 }).stdout.includes('"result": "pass"');
}

/** Runs a capture with a frame ending at each glReadPixels. `look` gets that call's rectangle and our picture. */
export async function readBack(capture, look) {
  const workload = await openWorkloadFile(capture);
  let reads = [];
  async function* calls(warn) {
    reads = [];
    for await (const group of workload.calls(warn)) {
      yield group.flatMap((call) => {
        if (/SwapBuffers/.test(call.name)) return [];
        return call.name === 'glReadPixels' && reads.push(call.args)
          ? [{ ...call, name: 'glFrameTerminatorGREMEDY', args: [] }]
          : [call];
      });
    }
  }
  const onFrame = ({ index, image }) => index < reads.length && look(index, reads[index], image);
  const { report } = await simulate(
    { name: workload.name, locate: workload.locate, calls },
    { arch: 'scalar', onFrame },
  );
  return { report, reads: reads.length };
}

/** What is wrong with our run of a recorded shader test, or nothing. */
export async function faultIn(test, capture) {
  const probes = probesOf(readFileSync(test, 'utf8'));
  let fault;
  const { report, reads } = await readBack(capture, (index, [left, bottom, across, up], image) => {
    if (fault || !probes[index]) return;
    const { line, color, tolerance } = probes[index];
    const { width, height, data } = image();
    for (let pixel = 0; pixel < across * up && !fault; pixel++) {
      const at = 4 * ((height - 1 - bottom - Math.floor(pixel / across)) * width + left + (pixel % across));
      const ours = [...data.subarray(at, at + color.length)].map((byte) => byte / 255);
      if (
        !color.every(
          (value, i) => Math.abs(ours[i] - Math.min(1, Math.max(0, value))) <= (tolerance[i] ?? tolerance[0]) + 0.002,
        )
      )
        fault = `${line}: got ${ours.map((value) => value.toFixed(3))}`;
    }
  });
  return (
    report.unmodelled[0]?.what ??
    fault ??
    (reads === probes.length ? undefined : `${reads} reads for ${probes.length} probes`)
  );
}
