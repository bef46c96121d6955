import { execFileSync, spawnSync } from 'node:child_process';
import { chmodSync, mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect } from 'chai';
import { encode } from 'fast-png';
import { openWorkloadFile } from '../../host/workloadFile.js';
import { CaptureWriter, CONTAINERS } from '../support/captureWriter.js';
import { needProgram } from '../support/needs.js';
import { readAll, readBytes, refusal } from '../support/reading.js';

describe('telling the format', () => {
  const mistakes: [string, Uint8Array | string, string][] = [
    ['an empty file', '', 'there is nothing in it'],
    ['an empty archive', gzipSync(''), 'there is nothing in it'],
    ['a PNG', encode({ width: 1, height: 1, data: new Uint8Array(4) }), 'a PNG image'],
    ['a recorded run', Buffer.from('\x89RTRACE\n\x01\0\0\0', 'latin1'), 'rastersim view'],
    ['a zip archive', 'PK\x03\x04', 'Unpack it'],
    ['zeros', new Uint8Array(5000), 'binary data, but no apitrace capture'],
    ['noise', Uint8Array.from({ length: 5000 }, (_, at) => (at * at * 31 + 6) % 251), 'binary data'],
  ];
  for (const [what, content, cause] of mistakes) {
    it(`refuses ${what}`, async () => {
      expect(await refusal(readBytes(content)))
        .to.match(/^file: /)
        .and.contain(cause);
    });
  }

  it('does not take text that starts with "at" for Snappy', async () => {
    expect((await readBytes('attenuate(1);')).calls[0].name).to.equal('attenuate');
  });

  it('names the line of a stray control character in text', async () => {
    const text = `${'glFlush();\n'.repeat(9)}\0glEnd();`;
    expect(await refusal(readBytes(text))).to.match(/^file:10: .*invisible character U\+0000/);
  });

  it('says what Brotli needs where it has no decoder', async () => {
    const packed = CONTAINERS.Brotli(new CaptureWriter().call('glEnd').bytes());
    expect(await refusal(readBytes(packed, 99, {}))).to.contain('`brotli` option');
  });
});

describe('opening a workload by its path', () => {
  let folder: string;
  beforeEach(() => (folder = mkdtempSync(join(tmpdir(), 'rastersim-'))));
  afterEach(() => rmSync(folder, { recursive: true }));

  it('suggests a neighbour of a missing file', async () => {
    writeFileSync(join(folder, 'scene.gl'), 'glEnd();');
    const path = join(folder, 'scen.gl');
    expect(await refusal(openWorkloadFile(path))).to.equal(`${path}: there is no such file. Did you mean scene.gl?`);
  });

  it('refuses a folder', async () => {
    expect(await refusal(openWorkloadFile(folder))).to.contain('this is a folder');
  });

  it('refuses a file that may not be read', async function () {
    if (!process.getuid?.()) this.skip();
    const path = join(folder, 'secret.gl');
    writeFileSync(path, 'glEnd();');
    chmodSync(path, 0);
    expect(await refusal(openWorkloadFile(path))).to.contain('no permission');
  });

  it('sees the same calls each time in a file that grows', async () => {
    const path = join(folder, 'live.gl');
    writeFileSync(path, 'glEnd();');
    const workload = await openWorkloadFile(path);
    writeFileSync(path, 'glFlush();', { flag: 'a' });
    expect((await readAll(workload)).calls).to.have.length(1);
  });

  it('reads a named pipe any number of times', async function () {
    const path = join(folder, 'pipe');
    execFileSync(needProgram(this, 'mkfifo'), [path]);
    const [workload] = await Promise.all([openWorkloadFile(path), writeFile(path, 'glFlush();\n'.repeat(50000))]);
    for (let pass = 0; pass < 2; pass++) expect((await readAll(workload)).calls).to.have.length(50000);
  });

  it('reads standard input, and leaves no file behind', () => {
    const spoolFolder = join(folder, 'tmp');
    mkdirSync(spoolFolder);
    const program = `
      import { openWorkloadFile } from './host/workloadFile.ts';
      const workload = await openWorkloadFile('-');
      for await (const [call] of workload.calls(() => {})) console.log(workload.locate(call.position));`;
    const { stdout } = spawnSync(process.execPath, ['--import', 'tsx', '--input-type=module', '-e', program], {
      input: gzipSync('\nglEnd();'),
      env: { ...process.env, TMPDIR: spoolFolder },
      encoding: 'utf8',
    });
    expect(stdout).to.equal('stdin:2\n');
    expect(readdirSync(spoolFolder).filter((name) => name.startsWith('rastersim'))).to.deep.equal([]);
  });
});
