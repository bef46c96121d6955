import { join } from 'node:path';
import { expect } from 'chai';
import { percent } from '../../model/format.js';
import { rastersim, ROOT } from '../support/cli.js';
import { needCapture } from '../support/needs.js';
import { runOut } from '../viz/support.js';
import { number, useViewer } from './viewerPage.js';

const FIXTURES = join(ROOT, 'test/traces/rtrace/fixtures');
const BACKGROUND = [0, 0, 51];
const LIT = [255, 210, 63];

/** The rows that `rastersim fragments` prints, as objects. */
function fragmentsOf(args, options) {
  const [header, ...lines] = rastersim(['fragments', ...args], options)
    .stdout.trim()
    .split('\n');
  const names = header.split(',');
  return lines.map((line) => Object.fromEntries(line.split(',').map((value, i) => [names[i], Number(value)])));
}

describe('the viewer, opened from disk', () => {
  const open = useViewer();
  let url, report, surface, fragments, frameSpan;
  before(() => {
    ({ url, report } = runOut(['scene.gl', '--frames', '0-'], { cwd: FIXTURES }));
    surface = report.framebuffer;
    fragments = fragmentsOf(['scene.gl'], { cwd: FIXTURES }).filter(({ frame }) => frame === 1);
    frameSpan = [report.frames[0].cycles, report.cycles];
  });

  const entries = (viewer) =>
    viewer.page.locator('.history article[data-primitive]').evaluateAll((articles) =>
      articles.map((article) => ({
        title: article.querySelector('header').innerText.replace(/\s+/g, ' '),
        facts: [...article.querySelectorAll('.facts dd')].map((value) => value.textContent),
        cycles: [...article.querySelectorAll('.stages dd')].map((value) => Number(value.textContent)),
      })),
    );

  it("shows the report's verdict, stages, calls and errors, and sorts the calls", async () => {
    const viewer = await open(`${url}#tab=overview`);
    expect(await viewer.text('h1')).to.equal(report.explanation);
    expect(number(await viewer.text('.figures dd'))).to.equal(report.cycles);
    const stages = (await viewer.rows('Stages')).slice(0, 5).map(([name, , ...parts]) => {
      const [busy, stalled, starved] = parts.map((part) => number(part.split(' ')[0]));
      return { name, busy, stalled, starved };
    });
    expect(stages).to.deep.equal(report.stages);
    expect(await viewer.rows('GL errors')).to.deep.equal([['GL_INVALID_VALUE', 'glPointSize', 'line 20']]);
    expect(await viewer.text('.caveats')).to.include('1 GL error');

    const column = async (index) => (await viewer.rows('Draw calls')).map((cells) => number(cells[index]));
    const sorted = (field) => report.draws.map((draw) => draw[field]).sort((a, b) => a - b);
    expect(await column(7)).to.deep.equal(sorted('cycles').reverse());
    await viewer.click('th button:text-is("fragments")');
    await viewer.click('th button:text-is("fragments")');
    expect(await column(6)).to.deep.equal(sorted('fragments'));

    await viewer.click('tr:has-text("line 19") button');
    const call = report.draws.find(({ at }) => at === 'scene.gl:19');
    expect(await viewer.text('.caption')).to.include(`${call.fragments} fragments written`);
  });

  it("tells a clicked pixel's history as `fragments` does, and jumps to it on the timeline", async () => {
    const viewer = await open(url);
    await viewer.clickPixel(surface, 4, 4);
    const [line, point] = await entries(viewer);
    expect(line.title).to.include('Aliased line #3 glBegin, line 13 failed depth');
    expect(point.title).to.include('Aliased point #1 glBegin, line 11 passed');
    expect(point.facts).to.deep.equal(['2.6 → 2.6 → 3', '1', '0.25000', '#000033 → #ff0000']);
    expect(point.cycles.slice(0, 2)).to.deep.equal([frameSpan[0], frameSpan[0] + 13]);

    await viewer.clickPixel(surface, 17, 8);
    const expected = fragments.filter(({ x, y }) => x === 17 && y === 8).reverse();
    const shown = await entries(viewer);
    expect(shown).to.have.length(2);
    shown.forEach(({ title, facts }, i) => {
      expect(title).to.include(`#${expected[i].primitive} `);
      expect(facts[0]).to.equal('100 → 9.3 → 9.25');
      expect(Number(facts[1])).to.be.closeTo(expected[i].coverage, 0.00005).and.below(1);
    });

    await viewer.click('.history article >> nth=1 >> button');
    const state = await viewer.state();
    const view = state.view.split(',').map(Number);
    expect(Number(state.primitive)).to.equal(expected[1].primitive);
    await viewer.page.mouse.move(...(await viewer.locateCycle(view, shown[1].cycles[4] + 0.5, 'resolve')));
    expect(await viewer.text('.tooltip'))
      .to.include('resolve is busy')
      .and.include('Smooth point #4, stamp (8, 4)');
  });

  it('selects the primitive and the pixel of a clicked beat, and traces a stall to its cause', async () => {
    const { url, report } = runOut(['gen:points,count=200,size=4,width=64,height=64', '--arch', 'scalar']);
    const view = [1000, 1060];
    const viewer = await open(`${url}#view=${view}`);
    // A point takes 16 cycles of fragmentGen, from cycle 16 on.
    await viewer.page.mouse.click(...(await viewer.locateCycle(view, 1030.5, 'fragmentGen')));
    await viewer.settle();
    expect(await viewer.text('.history [aria-current=true]')).to.include(`#${Math.floor((1030 - 16) / 16)}`);
    await viewer.page.mouse.move(...(await viewer.locateCycle(view, 1030.5, 'vertex')));
    expect(await viewer.text('.tooltip')).to.match(
      /vertex is stalled: all 28 credits.*\nclampRound is stalled.*\nfragmentGen is busy/,
    );
    await viewer.press('r');
    const labels = await viewer.page.locator('.lane.unit').allTextContents();
    expect(labels).to.deep.equal(report.units.map(({ name, busy }) => name + percent(busy, report.cycles)));
  });

  it('lets a click that just misses a one-pixel point hit it', async () => {
    const { url, report } = runOut(['-'], { input: 'glBegin(GL_POINTS); glVertex2f(0, 0); glEnd();' });
    const viewer = await open(url);
    await viewer.clickPixel(report.framebuffer, 322, 242);
    expect(await viewer.state()).to.include({ pixel: '320,240', primitive: '0' });
  });

  it('lights the pixels written in the brushed cycles', async () => {
    const viewer = await open(url);
    await viewer.clickPixel(surface, 10, 4);
    const [{ cycles }] = await entries(viewer);
    await viewer.press('Escape');
    const at = (cycle) => viewer.locateCycle(frameSpan, cycle, 'cycle');
    await viewer.drag(await at(cycles[5] - 2), await at(cycles[5] + 2));
    expect(await viewer.colorOfPixel(surface, 10, 4)).to.deep.equal(LIT);
    expect(await viewer.colorOfPixel(surface, 20, 12)).to.not.deep.equal(LIT);
    await viewer.press('b');
    // Three of the line's fragments fail the depth test.
    expect(await viewer.text('.caption')).to.include(`${fragments.length - 3} fragments written`);
    await viewer.page.evaluate('location.hash = "brush=1,9"');
    await viewer.page.waitForSelector('text=The selected cycles are outside frame 1');
  });

  it('draws a pixel in the very cycle that its history gives, and plays to the end', async () => {
    const viewer = await open(url);
    await viewer.clickPixel(surface, 10, 4);
    const [{ cycles }] = await entries(viewer);
    await viewer.press('Escape');
    await viewer.page.locator('input[type=range]').fill(String(cycles[5] - 1));
    await viewer.settle();
    expect(await viewer.colorOfPixel(surface, 10, 4)).to.deep.equal(BACKGROUND);
    await viewer.press('.');
    expect(await viewer.colorOfPixel(surface, 10, 4)).to.deep.equal([0, 255, 0]);
    expect(await viewer.colorOfPixel(surface, 20, 12)).to.deep.equal(BACKGROUND);

    await viewer.page.locator('input[type=range]').fill(String(report.cycles - 15));
    await viewer.press('Space');
    await viewer.page.waitForSelector(`output:text-is("cycle ${report.cycles}")`);
    expect(await viewer.colorOfPixel(surface, 20, 12)).to.deep.equal([0, 128, 255]);
  });

  it('zooms and pans with the mouse and the keys, and comes back the same from its URL', async () => {
    const viewer = await open(url);
    const middle = await viewer.locateCycle(frameSpan, (frameSpan[0] + frameSpan[1]) / 2, 'coverage');
    const view = async () => (await viewer.state()).view.split(',').map(Number);
    await viewer.page.mouse.move(...middle);
    await viewer.page.mouse.wheel(0, -500);
    const zoomed = await view();
    expect(zoomed[1] - zoomed[0]).to.be.closeTo((frameSpan[1] - frameSpan[0]) / 2, 1);
    await viewer.drag(middle, [middle[0] - 50, middle[1]]);
    expect((await view())[0]).to.be.above(zoomed[0] + 5);

    await viewer.press('ArrowUp', 'ArrowRight', 'z', 'h', 't', 'w');
    expect(await viewer.state()).to.include({ pixel: '17,12', primitive: '4', layer: 'overdraw', theme: 'dark' });
    expect(await viewer.text('.caption')).to.include(`${report.frames[1].fragments} in all`);
    const again = await open(viewer.page.url());
    expect(await again.text('.history')).to.equal(await viewer.text('.history'));
    expect(await again.text('.caption')).to.equal(await viewer.text('.caption'));
    expect(await again.state()).to.deep.equal(await viewer.state());
    await viewer.press('[');
    expect(await viewer.text('.transport output')).to.equal(`cycle ${frameSpan[0]}`);
  });

  it('survives a URL that does not fit the trace, and a workload that draws nothing', async () => {
    const odd = await open(
      `${url}#frame=99&view=1e12,2e12&cycle=0&unit=7&pixel=999,0&primitive=2&camera=1e9,0,1e9&trace=b`,
    );
    expect(await odd.text('.history')).to.include('Click a pixel');
    const empty = await open(runOut(['-'], { input: 'glPointSize(2);' }).url);
    expect(await empty.text('main')).to.include('The workload drew nothing');
    await empty.press('w', 'j', 'ArrowUp', '.', ']', 'Enter', 'Space', '2');
    expect(await empty.text('main')).to.include('No calls');
  });

  it("shows a real capture's figures on four raster units, with nothing cut off at either width", async function () {
    const capture = needCapture(this, 'geodesic-wire.trace');
    const { url, report } = runOut([capture, '--arch', 'workstation', '--frames', '1']);
    for (const width of [1280, 1920]) {
      const viewer = await open(`${url}#layer=overdraw`, { viewport: { width, height: (width * 9) / 16 } });
      expect(number(await viewer.text('.key .muted'))).to.equal(report.frames[1].fragments);
      await viewer.click('text=Pick the most overdrawn pixel');
      await viewer.press('r');
      for (const { name, busy } of report.stages) {
        expect(await viewer.text(`.lane.unit:has-text("${name}") .number`)).to.equal(percent(busy, report.cycles));
      }
      for (const tab of ['1', '2']) {
        await viewer.press(tab);
        const overflowing = await viewer.page
          .locator('html, header, footer, .lane, .headline, .history dl > div, .card')
          .evaluateAll((all) =>
            all.filter((e) => e.scrollWidth > e.clientWidth + 1).map((e) => e.outerHTML.slice(0, 90)),
          );
        expect(overflowing).to.deep.equal([]);
      }
    }
  });
});
