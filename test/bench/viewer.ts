// How quickly the viewer opens and moves on frames of over a million beats, in headless Chromium without a GPU.
// Run it after a build: npx tsx test/bench/viewer.ts
import { readFileSync, statSync } from 'node:fs';
import { table } from '../../cli/table.js';
import { grouped } from '../../model/format.js';
import { launchChromium } from '../support/browser.js';
import { runOut } from '../viz/support.js';

const CASES = {
  default: ['gen:lines,count=5600,length=40,smooth,depth,width=1280,height=720'],
  workstation: ['gen:lines,count=10200,length=40,smooth,depth,width=1280,height=720', '--arch', 'workstation'],
};
const LOADS = 3;
const STEPS = 90;

/**
 * Each gesture sends one real input event in every animation frame, so the rate is that of frames that were redrawn.
 * These run in the page, and are text because tsx adds helpers to functions that the page would not have.
 */
const wheel = (selector, delta) => `(step) => {
  const target = document.querySelector('${selector}'), { x, y, width, height } = target.getBoundingClientRect();
  const at = { clientX: x + width / 2, clientY: y + height / 2, bubbles: true, cancelable: true };
  target.dispatchEvent(new WheelEvent('wheel', { ...at, deltaY: step < ${STEPS / 2} ? -${delta} : ${delta} }));
}`;
const drag = (selector, down) => `(step) => {
  const target = document.querySelector('${selector}'), { x, y } = target.getBoundingClientRect();
  const type = step === 0 ? 'mousedown' : step === ${STEPS - 1} ? 'mouseup' : 'mousemove';
  target.dispatchEvent(new MouseEvent(type, { clientX: x + 50 + 5 * step, clientY: y + ${down}, bubbles: true, view: window }));
}`;
const scrub = `(step) => {
  const slider = document.querySelector('input[type=range]');
  slider.value = Number(slider.min) + ((slider.max - slider.min) * step) / ${STEPS};
  slider.dispatchEvent(new Event('input'));
}`;
/** By name: the keys to press first, the gesture, and the part of the URL that it must change. */
const GESTURES = {
  'zoom the timeline': [[], wheel('.plot .overlay', 140), 'view='],
  'pan the timeline': [['w', 'w'], drag('.plot .overlay', 200), 'view='],
  'zoom the picture': [[], wheel('.viewport canvas', 60), 'camera='],
  'pan the picture': [['z'], drag('.viewport canvas', 200), 'camera='],
  brush: [[], drag('.plot .overlay', 8), 'brush='],
  scrub: [[], scrub, 'cycle='],
};

/**
 * From the start of navigation until the frame has been drawn, and then drawn again in answer to a key. The page keeps
 * this time itself, because Playwright looks for a selector only every half second.
 */
const TIME_THE_LOAD = `window.interactiveAt = (async () => {
  const nextFrame = () => new Promise(requestAnimationFrame);
  while (!document.querySelector('main[aria-busy=false] .lane.unit')) await nextFrame();
  const ruler = () => document.querySelector('.plot .axis').textContent, before = ruler();
  dispatchEvent(new KeyboardEvent('keydown', { key: 'w' }));
  while (ruler() === before) await nextFrame();
  await nextFrame();
  return performance.now();
})()`;

async function framesPerSecond(page, [keys, gesture, changes]) {
  for (const key of ['Escape', 'f', ...keys]) await page.keyboard.press(key);
  await page.waitForTimeout(400);
  const before = page.url();
  const rate = await page.evaluate(`(async () => {
    const start = performance.now();
    for (let step = 0; step < ${STEPS}; step++) {
      (${gesture})(step);
      await new Promise(requestAnimationFrame);
    }
    return ${1000 * STEPS} / (performance.now() - start);
  })()`);
  await page.waitForURL((url) => url.href !== before && url.hash.includes(changes));
  return rate;
}

/** The most that any tab's process has had resident. Only Linux tells. */
async function peakMegabytes(browser) {
  const { processInfo } = await (await browser.newBrowserCDPSession()).send('SystemInfo.getProcessInfo');
  if (process.platform !== 'linux') return NaN;
  const peakOf = ({ id }) => Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${id}/status`, 'utf8'))?.[1] ?? 0);
  return (Math.max(...processInfo.filter(({ type }) => type === 'renderer').map(peakOf)) * 1024) / 1e6;
}

async function measure(browser, args) {
  const { url, trace, report } = runOut(args);
  const loads = [];
  let page;
  for (let load = 0; load < LOADS; load++) {
    await page?.close();
    page = await browser.newPage({ viewport: { width: 1920, height: 1080 } });
    await page.addInitScript(TIME_THE_LOAD);
    await page.goto(url, { waitUntil: 'commit' });
    loads.push(await page.evaluate('interactiveAt'));
  }
  const figures = {
    beats: grouped(report.units.reduce((sum, { beats }) => sum + beats, 0)),
    fragments: grouped(report.fragments),
    'trace, MB': (statSync(trace).size / 1e6).toFixed(1),
    'interactive after, s (target 2)': (loads.sort((a, b) => a - b)[LOADS >> 1] / 1000).toFixed(2),
  };
  for (const [name, gesture] of Object.entries(GESTURES)) {
    figures[`${name}, frames/s (target 30)`] = (await framesPerSecond(page, gesture)).toFixed(0);
  }
  figures['peak memory of the tab, MB (target 1,000)'] = (await peakMegabytes(browser)).toFixed(0);
  await page.close();
  return figures;
}

const browser = await launchChromium({ skip: () => process.exit(0) });
try {
  const columns = [];
  for (const args of Object.values(CASES)) columns.push(await measure(browser, args));
  const rows = Object.keys(columns[0]).map((name) => [name, ...columns.map((figures) => figures[name])]);
  console.log(table([['the viewer at 1920×1080', ...Object.keys(CASES)], ...rows]));
} finally {
  await browser.close();
}
