import { execFileSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect } from 'chai';
import { openWorkloadFile } from '../../host/workloadFile.js';
import { type Call, MissingData } from '../../driver/call.js';
import { scriptWorkload } from '../../workloads/open.js';
import { survey } from '../../driver/survey.js';
import { CaptureWriter, snappy } from '../support/captureWriter.js';
import { needCapture, needProgram } from '../support/needs.js';
import { readAll, readBytes } from '../support/reading.js';

const DUMP = `// process.name = "app"
0 eglInitialize(dpy = 0x555dc7bcb4a0, major = &1, minor = ?) = EGL_TRUE
1 @1f glXGetVisualFromFBConfig(config = NULL) = &{visual = 0x10, visualid = 951}
2 eglChooseConfig(attrib_list = {EGL_SURFACE_TYPE, EGL_WINDOW_BIT | EGL_PBUFFER_BIT, EGL_NONE})
3 glShaderSource(string = &"void main() {
\t// \\"4 glEnd()\\" \\\\
}", length = L"w")
Backtrace:
/lib/app.so: draw(int)+0x12: app.c:3
?: main

4 \x1b[1mglClear\x1b[0m(mask\x1b[0m = \x1b[34mGL_COLOR_BUFFER_BIT\x1b[0m | GL_COVERAGE_BUFFER_BIT_NV | 0x1)
5 glVertexPointer(pointer = blob(48)) // fake
6 glVertex4f(x = -nan, y = -inf, z = 1.#INF, w = -nan(ind)) // fake incomplete
`;

/** Whether a dumped value says what the binary one does, as far as a dump can. */
function agrees(binary: unknown, dumped: unknown): boolean {
  if (Array.isArray(binary)) {
    return Array.isArray(dumped) && dumped.length === binary.length && binary.every((v, i) => agrees(v, dumped[i]));
  }
  if (binary instanceof Uint8Array) return (dumped as MissingData).lengthBytes === binary.length;
  if (typeof binary !== 'number') return binary === dumped;
  if (typeof dumped === 'string') return /^(EGL|GLX)_/.test(dumped);
  // A dump prints seven digits of a float.
  return binary === dumped || (!Number.isInteger(binary) && Math.abs((dumped as number) / binary - 1) < 1e-6);
}

function expectAgreement(binary: Call[], dumped: Call[]): void {
  const essence = (call: Call): unknown[] => [call.name, call.args, call.result, call.thread];
  expect(dumped.length).to.equal(binary.length);
  const first = binary.findIndex((call, index) => !agrees(essence(call), essence(dumped[index])));
  if (first >= 0) expect(essence(dumped[first])).to.deep.equal(essence(binary[first]));
}

describe('the text of apitrace dump', () => {
  it('is read as it prints', async () => {
    for (const chunkBytes of [1, 5, 4096]) {
      const { calls, warnings } = await readBytes(DUMP, chunkBytes);
      expect(calls.map(({ position, thread, args, result }) => [position, thread, args, result])).to.deep.equal([
        [2, 0, [0x555dc7bcb4a0, [1], null], 1],
        [3, 31, [null], [[16, 951]]],
        [4, 0, [['EGL_SURFACE_TYPE', 'EGL_WINDOW_BIT | EGL_PBUFFER_BIT', 'EGL_NONE']], null],
        [5, 0, [['void main() {\n\t// "4 glEnd()" \\\n}'], 'w'], null],
        [12, 0, [0x4001], null],
        [13, 0, [new MissingData(48)], null],
        [14, 0, [NaN, -Infinity, Infinity, NaN], null],
      ]);
      expect(calls.every((call) => call.recorded)).to.equal(true);
      expect(warnings).to.deep.equal([]);
    }
  });

  it('counts a line as recorded by its number, or in a dump without numbers by the header', async () => {
    const recordedIn = async (text: string) => (await readAll(scriptWorkload(text))).calls.map((call) => call.recorded);
    expect(await recordedIn('// process.name = "a"\n7 glEnd()\nglFlush()')).to.deep.equal([true, false]);
    expect(await recordedIn('// process.name = "a"\nglEnable(GL_NEW_THING_NV)')).to.deep.equal([true]);
  });

  it('runs up to a cut anywhere in its last line, with one warning', async () => {
    const last = '13 \x1b[1mglColor3f\x1b[0m(red = 1e-05, green = {GL_ONE}, blue = blob(4))';
    for (let cut = 1; cut < last.length; cut++) {
      const { calls, warnings } = await readBytes(`12 glEnd()\n${last.slice(0, cut)}`);
      expect(calls).to.have.length(1);
      expect(warnings).to.deep.equal(['file:2: the file is cut off here; it runs up to the cut.']);
    }
  });

  it('agrees with a capture of every structure, under each option of the real apitrace', async function () {
    const apitrace = needProgram(this, 'apitrace');
    const writer = new CaptureWriter();
    const args = [{ struct: [-1, [{ double: 0.1 }]] }, 'two\n"lines"', { mask: 0x4001 }, new Uint8Array(3), undefined];
    writer.exit(writer.enter('glOne', 5, { args, backtrace: [1, 2], fake: true }), { result: { enum: 1 } });
    writer.call('glTwo', [true, { wide: 'w' }, { float: Infinity }, []]).enter('glFinish', 0);
    const folder = mkdtempSync(join(tmpdir(), 'rastersim-'));
    try {
      const path = join(folder, 'app.trace');
      writeFileSync(path, snappy(writer.bytes()));
      const { calls } = await readAll(openWorkloadFile(path));
      for (const option of [
        '-v',
        '--color=always',
        '--thread-ids',
        '--call-nos=no',
        '--arg-names=no',
        '--multiline=no',
      ]) {
        const text = execFileSync(apitrace, ['dump', option, path], { stdio: 'pipe' });
        expectAgreement(calls, (await readBytes(text)).calls);
      }
    } finally {
      rmSync(folder, { recursive: true });
    }
  });
});

describe('the reference captures', () => {
  it('give the same calls as their dumps @slow', async function () {
    const [folder, apitrace] = [needCapture(this), needProgram(this, 'apitrace')];
    const names = readdirSync(folder).filter((name) => name.endsWith('.trace'));
    for (const name of [...names, 'formats/partly-filled.trace', 'formats/cut-off.trace']) {
      const path = join(folder, name);
      const text = execFileSync(apitrace, ['dump', '-v', '--color=always', path], { maxBuffer: 1e8, stdio: 'pipe' });
      expectAgreement((await readAll(openWorkloadFile(path))).calls, (await readBytes(text, 65536)).calls);
    }
  });

  it('give the same calls from gzip and Brotli', async function () {
    const expected = await readAll(openWorkloadFile(needCapture(this, 'dangerball-wire.trace')));
    for (const container of ['gzip', 'brotli']) {
      const path = needCapture(this, `formats/dangerball-wire.${container}.trace`);
      expect(await readAll(openWorkloadFile(path))).to.deep.equal(expected);
    }
  });

  it('include a dump, which holds one call for each numbered line', async function () {
    const path = needCapture(this, 'formats/gears-wire.dump.txt');
    const numbers = readFileSync(path, 'utf8').match(/^\d+/gm)!.map(Number);
    const binary = (await readAll(openWorkloadFile(needCapture(this, 'gears-wire.trace')))).calls;
    expectAgreement(
      numbers.map((number) => binary[number]),
      (await readAll(openWorkloadFile(path))).calls,
    );
  });

  it('include one that is cut off in its fifth frame', async function () {
    const workload = await openWorkloadFile(needCapture(this, 'formats/cut-off.trace'));
    expect(await survey(workload)).to.deep.include({
      surface: { width: 640, height: 480, samples: 1 },
      frames: 4,
      cropped: false,
    });
    expect((await readAll(workload)).warnings).to.have.length(1);
  });
});
