import { copyFileSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { join } from 'node:path';
import { expect } from 'chai';
import { openTrace } from '../../traces/rtrace/index.js';
import { rastersim, scratch } from '../support/cli.js';
import { runOut, startView } from './support.js';

const WORKLOAD = 'gen:lines,count=50,frames=4,width=64,height=48';

describe('run --out', () => {
  it('writes the report, the trace, the page and the frames picked, the same every time', async () => {
    const [first, second] = [0, 1].map(() => runOut([WORKLOAD, '--frames', '1-2']));
    const names = readdirSync(first.folder);
    expect(names).to.have.members(['frame-0001.png', 'frame-0002.png', 'index.html', 'report.json', 'run.rtrace']);
    for (const name of names) {
      expect(readFileSync(join(first.folder, name)).equals(readFileSync(join(second.folder, name))), name).to.equal(
        true,
      );
    }
    const trace = await openTrace(readFileSync(first.trace));
    expect(trace.detailedFrames.map(({ index }) => index)).to.deep.equal([1, 2]);
    expect(trace.report).to.deep.equal(first.report);
  });

  it('leaves nothing behind when the run fails', () => {
    const folder = scratch();
    const { status, stderr } = rastersim(['run', WORKLOAD, '--frames', '9', '--out', join(folder, 'out')]);
    expect([status, readdirSync(folder)]).to.deep.equal([2, []]);
    expect(stderr).to.include('there is no frame 9');
  });
});

describe('view', () => {
  let run, server;
  before(async () => {
    run = runOut([WORKLOAD]);
    server = await startView([run.trace]);
  });
  after(() => server?.stop());

  /** Unlike `fetch`, this sends the path and the Host header as they are given. */
  const get = (path, headers = {}, method = 'GET') =>
    new Promise((resolve, reject) => {
      const { hostname, port } = new URL(server.url);
      const sent = request({ hostname, port, path, headers, method, agent: false }, async (response) => {
        resolve({
          status: response.statusCode,
          headers: response.headers,
          body: Buffer.concat(await response.toArray()),
        });
      });
      sent.on('error', reject).end();
    });

  it('prints a loopback URL, and serves the page there', async () => {
    expect(server.url).to.match(/^http:\/\/127\.0\.0\.1:\d+\/$/);
    expect(String((await get('/')).body)).to.include('/trace/0?');
  });

  it('serves the trace whole or in ranges', async () => {
    const bytes = readFileSync(run.trace);
    const part = await get('/trace/0', { Range: 'bytes=5-20' });
    expect([part.status, part.headers['content-range']]).to.deep.equal([206, `bytes 5-20/${bytes.length}`]);
    expect(part.body).to.deep.equal(bytes.subarray(5, 21));
    expect((await get('/trace/0')).body.equals(bytes)).to.equal(true);
    expect((await get('/trace/0', { Range: `bytes=${bytes.length}-` })).status).to.equal(416);
  });

  it('serves nothing else, and only under its own name', async () => {
    for (const path of ['/report.json', '/trace/1', '/trace/0/../report.json', '/trace/length', run.trace]) {
      expect((await get(path)).status, path).to.equal(404);
    }
    for (const Host of ['viewer.example', 'localhost.example', '127.0.0.1.example:80']) {
      expect((await get('/trace/0', { Host })).status, Host).to.equal(403);
    }
    expect((await get('/', { Host: 'localhost:9000' })).status).to.equal(200);
    expect((await get('/', {}, 'POST')).status).to.equal(405);
  });

  it('never mixes two runs when the trace is replaced', async () => {
    const urlInPage = async () => /\/trace\/0\?[^"]+/.exec(String((await get('/')).body))[0];
    const stale = await urlInPage();
    copyFileSync(runOut([WORKLOAD, '--arch', 'scalar']).trace, run.trace);
    expect([(await get(stale)).status, (await get(await urlInPage())).status]).to.deep.equal([409, 200]);
  });

  it('refuses a port in use, a folder, a missing file and a damaged trace', () => {
    const cut = join(scratch(), 'cut.rtrace');
    writeFileSync(cut, readFileSync(run.trace).subarray(0, 500));
    const cases = [
      [[run.trace, '--port', new URL(server.url).port], 'it is in use'],
      [[run.trace, '--port', '70000'], 'from 0 to 65535'],
      [[run.folder], 'Give the run.rtrace inside it'],
      [[`${run.trace}x`], 'no such file. Did you mean run.rtrace?'],
      [[run.trace, cut], 'cut.rtrace: the trace is damaged'],
    ];
    for (const [args, message] of cases) {
      const { status, stdout, stderr } = rastersim(['view', ...args], { timeout: 20_000 });
      expect([status, stdout]).to.deep.equal([2, '']);
      expect(stderr).to.include(message);
    }
  });
});
