import { expect } from 'chai';
import { mode } from 'd3';
import { launchChromium } from '../support/browser.js';

export const number = (text) => Number(text.replace('−', '-').replace(/[^\d.-]/g, ''));

/** The viewer in a tab, as a user works it. */
class ViewerPage {
  constructor(readonly page) {}

  /** Waits until the page has caught up with what was last done to it. */
  async settle() {
    await this.page.evaluate('new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))');
    await this.page.waitForSelector('main[aria-busy=false]');
  }

  async press(...keys) {
    for (const key of keys) await this.page.keyboard.press(key);
    await this.settle();
  }

  async click(selector) {
    await this.page.click(selector);
    await this.settle();
  }

  text(selector) {
    return this.page.locator(selector).first().innerText();
  }

  /** The cells of each row of the table in a card. */
  rows(title) {
    return this.page
      .locator(`section[aria-label="${title}"] tbody tr`)
      .evaluateAll((rows) => rows.map((row) => [...row.cells].map((cell) => cell.textContent)));
  }

  /** The view state, once it has reached the URL. */
  async state() {
    await this.settle();
    await this.page.evaluate('new Promise((done) => setTimeout(done, 160))');
    return Object.fromEntries(new URLSearchParams(new URL(this.page.url()).hash.slice(1)));
  }

  /** Where a pixel's centre is on the screen while the whole picture shows. */
  async locatePixel({ width, height }, x, y) {
    const box = await this.page.locator('.viewport canvas').first().boundingBox();
    const scale = Math.min(box.width / width, box.height / height);
    return {
      box,
      scale,
      x: box.width / 2 + (x + 0.5 - width / 2) * scale,
      y: box.height / 2 - (y + 0.5 - height / 2) * scale,
    };
  }

  async clickPixel(surface, x, y) {
    const at = await this.locatePixel(surface, x, y);
    await this.page.mouse.click(at.box.x + at.x, at.box.y + at.y);
    await this.settle();
  }

  /** The commonest colour in the pixel's square, since grids and shapes are drawn over it. */
  async colorOfPixel(surface, x, y) {
    const at = await this.locatePixel(surface, x, y);
    const read = (canvas, { x, y, scale }) => [
      ...new Uint32Array(canvas.getContext('2d').getImageData(x - scale / 2, y - scale / 2, scale, scale).data.buffer),
    ];
    const color = mode(await this.page.locator('.viewport canvas').first().evaluate(read, at));
    return [color & 255, (color >> 8) & 255, (color >> 16) & 255];
  }

  /** Where a cycle of a lane is on the screen, given the cycles in view. */
  async locateCycle([from, to], cycle, lane) {
    const plot = await this.page.locator('.plot').boundingBox();
    const row = await this.page
      .locator('.labels .lane')
      .filter({ hasText: new RegExp(`^${lane}`) })
      .boundingBox();
    return [plot.x + (plot.width * (cycle - from)) / (to - from), row.y + row.height / 2];
  }

  async drag([x0, y0], [x1, y1]) {
    await this.page.mouse.move(x0, y0);
    await this.page.mouse.down();
    await this.page.mouse.move(x1, y1, { steps: 3 });
    await this.page.mouse.up();
    await this.settle();
  }
}

/** Gives a suite `open(url)`. A test fails if its page logs an error, opens a dialog, or asks anyone else for anything. */
export function useViewer() {
  let browser;
  const pages = [];
  const faults = [];
  before(async function () {
    browser = await launchChromium(this);
  });
  after(() => browser?.close());
  afterEach(async () => {
    for (const page of pages.splice(0)) await page.close();
    expect(faults.splice(0)).to.deep.equal([]);
  });
  return async (url, options = {}) => {
    const page = await browser.newPage({ viewport: { width: 1280, height: 720 }, ...options });
    const [own] = url.split('#');
    pages.push(page);
    page.setDefaultTimeout(15_000);
    page.on('console', (message) => message.type() === 'error' && faults.push(message.text()));
    page.on('pageerror', (error) => faults.push(error.stack));
    page.on('dialog', (dialog) => faults.push(`dialog: ${dialog.message()}`));
    page.on('request', (request) => request.url().startsWith(own) || faults.push(`request: ${request.url()}`));
    await page.goto(url);
    const viewer = new ViewerPage(page);
    await viewer.settle();
    return viewer;
  };
}
