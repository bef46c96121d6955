import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect } from 'chai';
import { pointsScript, readCsv, SMALL, sweep, vary } from '../explore/support.js';
import { launchChromium } from '../support/browser.js';
import { scratch } from '../support/cli.js';

describe('the sweep page', () => {
  const ODD_NAME = '<img src=x onerror=alert(1)><!--<script>.gl';
  let browser;
  let page;
  let faults: string[];
  let out: string;
  let rows;

  before(async function () {
    browser = await launchChromium(this);
    const axes = vary('cache.sizeBytes=256..2048:x2', 'memory.bytesPerCycle=2,8,32', 'rasterUnits=1,2', 'samples=1,2');
    ({ out } = sweep([ODD_NAME, SMALL, ...axes], { cwd: scratch({ [ODD_NAME]: pointsScript(12) }) }));
    rows = readCsv(out);
  });
  after(() => browser?.close());
  afterEach(async () => {
    await page.close();
    expect(faults).to.eql([]);
  });

  async function open(folder: string) {
    page = await browser.newPage({ viewport: { width: 1280, height: 1400 } });
    faults = [];
    page.on('pageerror', (error) => faults.push(error.message));
    page.on('console', (message) => message.type() === 'error' && faults.push(message.text()));
    page.on('request', (request) => /^(file|data):/.test(request.url()) || faults.push(request.url()));
    await page.goto(pathToFileURL(join(folder, 'index.html')).href);
    await page.waitForSelector('.chart svg');
  }
  const count = (selector: string) => page.locator(selector).count();
  const commands = () => page.locator('#command p').allTextContents();

  it("draws every design and the table's front, and shows a file's name as text", async () => {
    await open(out);
    expect(await count('#scatter .design')).to.equal(24);
    expect(await count('#scatter .front')).to.equal(rows.filter((row) => row.pareto === 'true').length / 4);
    expect(await page.textContent('h1')).to.include(ODD_NAME);
    expect(await count('img')).to.equal(0);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).to.be.at.most(1280);
  });

  it('gives the figures and the command of the design that is clicked, for the case that is chosen', async () => {
    await open(out);
    await page.getByLabel('Workload', { exact: true }).selectOption({ label: `${SMALL}, samples 2` });
    const ofCase = rows.filter((row) => row.workload === SMALL && row.samples === '2');
    const [smallest] = ofCase.toSorted((a, b) => a.area - b.area);
    const { x, y, width, height } = await page.locator('#scatter .front').first().boundingBox();
    await page.mouse.click(x + width / 2, y + height / 2);
    expect(await commands()).to.eql([smallest.command]);
    const shown = await page.locator('#selection dd').allTextContents();
    expect(shown).to.include.members([Number(smallest.cycles).toLocaleString('en-US'), smallest.bottleneck]);
    expect(await count('[data-key="cache.sizeBytes"] circle')).to.equal(4);
    expect(await count('[data-key="samples"] circle')).to.equal(4);

    await page.locator('[data-key="rasterUnits"] circle:not(.selected)').click();
    expect(await commands()).to.eql([`${smallest.command} --set rasterUnits=2`.replace(' --set rasterUnits=1', '')]);
  });

  it('filters every chart by a brush', async () => {
    await open(out);
    const { x, y, width, height } = await page.locator('[data-name="rasterUnits"] .overlay').boundingBox();
    await page.mouse.move(x + width / 2, y + 2);
    await page.mouse.down();
    await page.mouse.move(x + width / 2, y + height / 2, { steps: 3 });
    await page.mouse.up();
    expect(await page.textContent('#brushed')).to.include('12 of 24 designs');
    expect(await count('#scatter .dimmed')).to.equal(12);
    expect(await page.locator('#designs tbody td:nth-child(3)').allTextContents()).to.eql(Array(12).fill('2'));
    await page.getByText('Clear brushes').click();
    expect(await count('#scatter .dimmed')).to.equal(0);
  });

  it('has coverage error as a third objective when quality varies', async () => {
    // The ramp is smaller and no slower, so only its error keeps exact coverage on the front.
    await open(sweep([`${SMALL},smooth`, '--arch', 'scalar', ...vary('coverage.method=exact,ramp')]).out);
    expect(await count('[data-name="coverage error"]')).to.equal(1);
    expect(await count('#scatter .front')).to.equal(2);
  });

  it('draws throughput curves when only the workload varies', async () => {
    await open(sweep([SMALL, ...vary('length=1..16:x2')]).out);
    await page.getByLabel('Measure').selectOption('fragmentsPerCycle');
    expect(await count('[aria-label="fragments per cycle against length"] circle')).to.equal(5);
  });

  it('says what it leaves out of a large sweep', async () => {
    const axes = vary('vertex.latency=1..70', 'vertex.fifoDepth=1..70');
    await open(sweep(['gen:points,count=1,width=8,height=8', '--arch', 'scalar', ...axes]).out);
    expect(await page.textContent('.notice')).to.include('4,001 of the 4,900 designs: the whole Pareto front');
    expect(await count('#scatter .design')).to.equal(4001);
  });
});
