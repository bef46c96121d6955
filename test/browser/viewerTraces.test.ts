import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { decode } from 'fast-png';
import { architecture } from '../../model/arch/build.js';
import { scriptWorkload } from '../../workloads/open.js';
import { recordTrace } from '../../traces/rtrace/record.js';
import { ROOT, scratch } from '../support/cli.js';
import { runOut, startView } from '../viz/support.js';
import { number, useViewer } from './viewerPage.js';

const WORKLOAD = 'gen:lines,count=200,frames=2,width=128,height=96,smooth';
const VERSION_1 = readFileSync(join(ROOT, 'test/traces/rtrace/fixtures/version-1.rtrace'));

async function drop(viewer, name, bytes) {
  const dataTransfer = await viewer.page.evaluateHandle(
    ([name, bytes]) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([Uint8Array.from(bytes)], name));
      return transfer;
    },
    [name, [...bytes]],
  );
  await viewer.page.dispatchEvent('main', 'drop', { dataTransfer });
}

describe('the viewer, given other traces', () => {
  const open = useViewer();
  let a, b;
  before(() => {
    a = runOut([WORKLOAD]);
    b = runOut([WORKLOAD, '--set', 'coverage.method=ramp', '--set', 'coverage.smoothCycles=0']);
  });

  it('says in every panel how much it has of a frame that is cut short', async () => {
    // 4,096 fragments on one pixel, and a budget that ends with the first batch of 2,048.
    const script = `glViewport(0, 0, 8, 8); glBegin(GL_POINTS); ${'glVertex2f(0.1, 0.1); '.repeat(4096)} glEnd();`;
    const chunks = [];
    await recordTrace(scriptWorkload(script), (bytes) => chunks.push(bytes), {
      arch: architecture(),
      budget: { frameRows: 1 },
    });
    const server = await startView([join(scratch({ 'cut.rtrace': Buffer.concat(chunks) }), 'cut.rtrace')]);
    try {
      const viewer = await open(`${server.url}#pixel=4,4`);
      for (const panel of ['Pixels', 'Timeline', 'Pixel history', 'Primitives']) {
        expect(await viewer.text(`section[aria-label="${panel}"] .notice`)).to.include(
          'first 50.0% of frame 0 (2,048 of 4,096',
        );
      }
      expect(await viewer.text('section[aria-label="Pixel history"] header')).to.include(
        '2,048 fragments in the first 50.0%',
      );
    } finally {
      server.stop();
    }
  });

  it('shows whole heat maps of part of a frame, and the command for another part', async () => {
    const { url, report } = runOut(['gen:points,count=9000', '--arch', 'desktop', '--detail-cycles', '9000-9500']);
    const viewer = await open(`${url}#layer=overdraw&pixel=300,200`);
    expect(await viewer.text('.caption')).to.include(`${report.fragments.toLocaleString('en-US')} in all`);
    expect(await viewer.text('#detail-command')).to.equal(
      'rastersim run gen:points,count=9000 --arch desktop --frames 0 --detail-region 284,184,32x32 --out detail',
    );
  });

  it("offers detail from the frame's start when no cycles follow those that have it", async () => {
    const { url, report } = runOut(['gen:points,count=9000', '--detail-region', '300,220,40x40']);
    const viewer = await open(url);
    expect(await viewer.text('#detail-command')).to.include(`--detail-cycles 0-${report.cycles} `);
  });

  it('follows a pixel into the target where it was drawn, through bins and hierarchical depth', async () => {
    const script = `glViewport(0, 0, 8, 8); glBindRenderbuffer(GL_RENDERBUFFER, 1); glRenderbufferStorage(GL_RENDERBUFFER, GL_DEPTH_COMPONENT24, 8, 8);
      glBindTexture(GL_TEXTURE_2D, 1); glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, 8, 8, 0, GL_RGBA, GL_UNSIGNED_BYTE, NULL);
      glBindFramebuffer(GL_FRAMEBUFFER, 1); glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, 1, 0);
      glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_DEPTH_ATTACHMENT, GL_RENDERBUFFER, 1); glClear(GL_DEPTH_BUFFER_BIT); glEnable(GL_DEPTH_TEST);
      glRectf(-1, -1, 1, 1); glBegin(GL_POINTS); glVertex3f(0.1, 0.1, 0.5); glEnd();`;
    const { url } = runOut([
      join(scratch({ 'a.gl': script }), 'a.gl'),
      '--arch',
      'tiler',
      '--set',
      'depth.early=hierarchical',
    ]);
    const viewer = await open(`${url}#pixel=4,4`);
    expect(await viewer.page.locator('#pick-target option:checked').innerText()).to.equal('framebuffer 1, 8×8');
    expect(await viewer.page.locator('.history .outcome').allInnerTexts()).to.deep.equal(['failed depth', 'passed']);
  });

  it("goes from a unit of the overview's diagram to its lane", async () => {
    const viewer = await open(`${a.url}#tab=overview`);
    await viewer.click('[aria-label="The lane of coverage"]');
    expect(await viewer.page.locator('section[aria-label="Timeline"]').isVisible()).to.equal(true);
  });

  it('gives no verdict on a run that has no grounds for one', async () => {
    const script = `glClear(GL_COLOR_BUFFER_BIT); glBegin(GL_PATCHES); ${'glVertex2f(0, 0); '.repeat(3)} glEnd();`;
    const viewer = await open(runOut([join(scratch({ 'a.gl': script }), 'a.gl')]).url);
    expect(await viewer.text('.verdict')).to.match(/No verdict.*could change the answer/is);
    expect(await viewer.text('.caveats')).to.include('of 1 polygon, 1 (100%) left out');
  });

  it('compares two from `rastersim view`, loading them in ranges', async () => {
    const server = await startView([a.trace, b.trace]);
    try {
      const viewer = await open(server.url);
      const saved = ((100 * (a.report.cycles - b.report.cycles)) / a.report.cycles).toFixed(1);
      expect(await viewer.text('h1')).to.equal(`B takes ${saved}% fewer cycles than A.`);
      expect(await viewer.rows('Keys that differ')).to.deep.equal([
        ['coverage.smoothCycles', '1', '0'],
        ['coverage.method', 'exact', 'ramp'],
      ]);
      const changes = (await viewer.rows('Change per stage')).slice(0, 5).map((cells) => cells.slice(2).map(number));
      expect(changes).to.deep.equal(
        a.report.stages.map((stage, i) =>
          ['busy', 'stalled', 'starved'].map((part) => b.report.stages[i][part] - stage[part]),
        ),
      );
      const [first, second] = [a, b].map(({ folder }) => decode(readFileSync(join(folder, 'frame-0001.png'))).data);
      const differing = new Set([...first.keys()].filter((i) => first[i] !== second[i]).map((i) => Math.floor(i / 3)));
      const summary = await viewer.text('section[aria-label="Pixel difference"] header .muted');
      expect(number(summary.split(' ')[0]))
        .to.equal(differing.size)
        .and.be.above(0);

      const ranges = [];
      viewer.page.on('response', (response) => ranges.push(`${new URL(response.url()).pathname} ${response.status()}`));
      await viewer.press('1');
      await viewer.click('#trace-b');
      expect(number(await viewer.text('.figures dd'))).to.equal(b.report.cycles);
      expect([...new Set(ranges)]).to.deep.equal(['/trace/0 206', '/trace/1 206']);
    } finally {
      server.stop();
    }
  });

  it('opens a version-1 trace that is dropped on it, and explains one that is damaged or newer', async () => {
    const viewer = await open(a.url);
    await drop(viewer, 'cut.rtrace', VERSION_1.subarray(0, 3000));
    await viewer.page.waitForSelector('[role=alert]:has-text("cut.rtrace: the trace is damaged")');
    await drop(viewer, 'new.rtrace', Uint8Array.from(VERSION_1).fill(9, 8, 9));
    await viewer.page.waitForSelector('[role=alert]:has-text("format version 9")');
    expect(number(await viewer.text('.figures dd'))).to.equal(a.report.cycles);

    await drop(viewer, 'old.rtrace', VERSION_1);
    await viewer.page.waitForSelector('.subject:has-text("scene.gl")');
    await viewer.settle();
    expect(await viewer.colorOfPixel({ width: 32, height: 24 }, 4, 4)).to.deep.equal([255, 0, 0]);
    await viewer.press('2');
    expect(await viewer.rows('GL errors')).to.have.length(1);
    await viewer.press('3');
    await viewer.page.setInputFiles('input[type=file]', a.trace);
    await viewer.page.waitForSelector('text=A is 32×24 and B is 128×96');
  });

  it('keeps the text of file names as text', async () => {
    const folderName = '<!--<script><';
    const name = `script><img src=x onerror=alert(1)>"'&amp;$&.gl`;
    const script = 'glBegin(GL_POINTS); glVertex2f(0, 0); glEnd(); glPointSize(0);';
    const cwd = scratch();
    mkdirSync(join(cwd, folderName));
    writeFileSync(join(cwd, folderName, name), script);
    const run = runOut([`${folderName}/${name}`], { cwd });
    const trace = join(cwd, folderName, `${name}.rtrace`);
    copyFileSync(run.trace, trace);

    const server = await startView([trace, a.trace]);
    try {
      for (const viewer of [await open(run.url), await open(`${server.url}#tab=frame`)]) {
        expect(await viewer.text('.subject b')).to.equal(name);
        expect(await viewer.page.title()).to.include(name);
        for (const tab of ['1', '2', '3']) {
          await viewer.press('j', tab);
          expect(await viewer.page.locator('img').count()).to.equal(0);
        }
        await drop(viewer, name, Buffer.from('junk'));
        expect(await viewer.text('[role=alert]:visible')).to.include(`${name}: this is not a rastersim trace`);
      }
    } finally {
      server.stop();
    }
  });
});
