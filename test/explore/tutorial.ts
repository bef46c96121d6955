/**
 * Runs the commands of docs/tutorial.md. Each `sh` block there is followed by a `text` block with what it prints.
 * After a change to the model, build and run `npx tsx test/explore/tutorial.ts` to refresh those blocks and the picture;
 * the test then names any figure in the prose that is out of date.
 */
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { launchChromium } from '../support/browser.js';
import { ROOT, scratch } from '../support/cli.js';
import { shell } from './support.js';

export const TUTORIAL = join(ROOT, 'docs/tutorial.md');

const STEP = /(^```sh\n(.*?)^```\n\n```text\n).*?^```$/gms;

/** The text with each command's present output, and the folder that they ran in. */
export function rerun(text: string) {
  const folder = scratch();
  cpSync(join(ROOT, 'traces/examples'), join(folder, 'traces/examples'), { recursive: true });
  const fresh = text.replace(STEP, (_, head, commands) => `${head}${shell(commands, folder)}\`\`\``);
  return { fresh, folder };
}

async function refresh() {
  const { fresh, folder } = rerun(readFileSync(TUTORIAL, 'utf8'));
  writeFileSync(TUTORIAL, fresh);
  const browser = await launchChromium({ skip: () => process.exit(1) });
  const page = await browser.newPage({ viewport: { width: 1280, height: 800 } });
  await page.goto(pathToFileURL(join(folder, 'study/index.html')).href);
  await page.waitForSelector('#scatter svg');
  const clip = {
    x: 0,
    y: 0,
    width: 1280,
    height: (await page.getByLabel('Designs', { exact: true }).boundingBox())!.y,
  };
  await page.screenshot({ path: join(ROOT, 'docs/images/sweep.png'), fullPage: true, clip });
  await browser.close();
}

if (process.argv[1] === import.meta.filename) void refresh();
