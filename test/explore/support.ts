import { spawn, spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect } from 'chai';
import { BIN, rastersim, scratch } from '../support/cli.js';

export const SMALL = 'gen:lines,count=40,width=64,height=48';

/** A script that draws `count` points of size 2 in a row. */
export function pointsScript(count: number) {
  const vertices = Array.from({ length: count }, (_, index) => `glVertex2f(${4 * index + 2}, 4);`).join(' ');
  return `glViewport(0, 0, 64, 16); glOrtho(0, 64, 0, 16, -1, 1);
glPointSize(2); glBegin(GL_POINTS); ${vertices} glEnd();
`;
}

export const vary = (...axes: string[]) => axes.flatMap((axis) => ['--vary', axis]);

/** Runs a command that must succeed. */
export function succeed(args: string[], options = {}) {
  const result = rastersim(args, options);
  expect(result.status, result.stderr).to.equal(0);
  return result;
}

/** Runs a command that must be refused, and returns its message. */
export function refusal(args: string[], options = {}): string {
  const { status, stderr } = rastersim(args, options);
  expect(status, stderr).to.equal(2);
  return stderr;
}

/** Sweeps into a new folder. */
export function sweep(args: string[], options = {}) {
  const out = join(scratch(), 'out');
  return { out, ...succeed(['sweep', ...args, '--out', out], options) };
}

export const tableText = (out: string) => readFileSync(join(out, 'results.csv'), 'utf8');

/** The rows of a CSV file, as objects of text. */
export function readCsv(out: string, name = 'results.csv'): Record<string, string>[] {
  const lines: string[][] = [[]];
  const text = readFileSync(join(out, name), 'utf8');
  for (const [, quoted, plain, end] of text.matchAll(/(?:"((?:[^"]|"")*)"|([^,\n"]*))([,\n])/gy)) {
    lines.at(-1)!.push(quoted?.replaceAll('""', '"') ?? plain);
    if (end === '\n') lines.push([]);
  }
  const [header, ...rows] = lines.slice(0, -1);
  return rows.map((cells) => Object.fromEntries(header.map((column, index) => [column, cells[index]])));
}

export function logsOf(out: string) {
  const saved = join(out, 'saved');
  const names = existsSync(saved) ? readdirSync(saved) : [];
  return names.filter((name) => name.endsWith('.results')).map((name) => join(saved, name));
}

/** The key of each whole record in a sweep's logs. A row that was run twice is here twice. */
export function savedKeys(out: string) {
  const lines = logsOf(out).flatMap((log) => readFileSync(log, 'utf8').split('\n').slice(0, -1));
  return lines.map((line) => line.split(' ')[1]);
}

let commandFolder: string | undefined;

/** Runs a line in a shell that has `rastersim` on its PATH. */
export function shell(line: string, cwd?: string) {
  if (!commandFolder) symlinkSync(BIN, join((commandFolder = scratch()), 'rastersim'));
  const env = { ...process.env, PATH: `${commandFolder}:${process.env.PATH}` };
  const { status, stdout, stderr } = spawnSync('sh', ['-e', '-c', line], { cwd, env, encoding: 'utf8' });
  expect(status, `${line}\n${stderr}`).to.equal(0);
  return stdout;
}

/** The report of a command that a sweep or advice printed. */
export const reproduce = (command: string, cwd?: string) => JSON.parse(shell(`${command} --json`, cwd));

/** Starts the command without waiting for it. */
export function start(args: string[], options = {}) {
  const child = spawn(process.execPath, [BIN, ...args], { stdio: ['ignore', 'ignore', 'pipe'], ...options });
  const running = { child, stderr: '', ended: new Promise((resolve) => child.on('close', resolve)) };
  child.stderr!.on('data', (chunk) => (running.stderr += chunk));
  return running;
}

export async function until(what: string, holds: () => unknown, limitMs = 50_000) {
  for (const deadline = Date.now() + limitMs; !holds(); await sleep(20)) {
    if (Date.now() > deadline) throw new Error(`gave up waiting for ${what}`);
  }
}
