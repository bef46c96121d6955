#!/usr/bin/env node
// Starts a bundle of the command line from V8's code cache, which saves parsing and compiling it on every run.
//
// V8 crashes on a cache that is damaged or that another build of Node made, so none is shipped. The first run of each
// kind saves one in the user's cache folder, under a stamp of the very files of Node and of the bundle. Where that
// cannot be written, the command just starts more slowly.
'use strict';
const fs = require('node:fs');
const { Script } = require('node:vm');

const [command, ...words] = process.argv.slice(2);
const bundle = bundleName();
const filename = `${__dirname}/${bundle}.js`;
const { XDG_CACHE_HOME, LOCALAPPDATA, HOME } = process.env;
const caches = XDG_CACHE_HOME || LOCALAPPDATA || (HOME && `${HOME}/.cache`);
const folder = `${caches}/rastersim`;
const path = `${folder}/${process.version}-${process.arch}-${kindOfRun()}.v8`;

/** `cli` can do everything. The other two only start sooner; see scripts/build/cli.mjs. */
function bundleName() {
  if (command !== 'run') return 'cli';
  if (!words.some((word) => /^--(png|out|frames)/.test(word))) return 'plain';
  return require('node:worker_threads').isMainThread ? 'listener' : 'cli';
}

/** A cache holds only the code that its first run used, and all of it is loaded. So scripts and captures have one each. */
function kindOfRun() {
  if (command !== 'run') return /^[a-z]{1,16}$/.test(command ?? '') ? command : 'help';
  return `${bundle}-${['gl', 'trace'].find((ending) => words.some((word) => word.endsWith(`.${ending}`))) ?? 'other'}`;
}

function stamp() {
  const files = [process.execPath, filename].map((file) => fs.statSync(file));
  return Buffer.from(`${files.map(({ ino, size, ctimeMs }) => [ino, size, ctimeMs])}\n`);
}

/**
 * The file holds the stamp and then the cache twice: comparing the copies is far quicker than any checksum. Touching
 * fresh memory is much of the cost of starting, so this reads into `spare` where that is large enough.
 */
function load(spare = Buffer.alloc(0)) {
  const descriptor = fs.openSync(path, 'r');
  try {
    const { uid, size } = fs.fstatSync(descriptor);
    if (process.getuid && uid !== process.getuid()) return undefined;
    const piece = Buffer.allocUnsafe(2 ** 15);
    const read = (buffer, at) => buffer.subarray(0, fs.readSync(descriptor, buffer, 0, buffer.length, at));
    const expected = stamp();
    if (!expected.equals(read(piece, 0).subarray(0, expected.length))) return undefined;
    const length = (size - expected.length) / 2;
    const cache = read(length <= spare.length ? spare.subarray(0, length) : Buffer.allocUnsafe(length), size - length);
    for (let at = 0; at < length; at += piece.length) {
      const copy = read(piece, expected.length + at).subarray(0, length - at);
      if (!copy.equals(cache.subarray(at, at + piece.length))) return undefined;
    }
    return cache;
  } finally {
    fs.closeSync(descriptor);
  }
}

function readSource(spare) {
  const descriptor = fs.openSync(filename, 'r');
  let length = 0;
  for (let more; (more = fs.readSync(descriptor, spare, length, spare.length - length)) > 0;) length += more;
  fs.closeSync(descriptor);
  return spare.toString('latin1', 0, length);
}

function save(script, stampAtStart) {
  // `export` does its work on a second thread, and has saved a fuller cache from there.
  if (cachedData === undefined && ifPossible(load)) return;
  const cache = script.createCachedData();
  const draft = `${path}.${process.pid}`;
  fs.mkdirSync(folder, { recursive: true, mode: 0o700 });
  try {
    fs.writeFileSync(draft, Buffer.concat([stampAtStart, cache, cache]), { flag: 'wx' });
    fs.renameSync(draft, path);
  } finally {
    fs.rmSync(draft, { force: true });
  }
}

function ifPossible(action) {
  try {
    return caches ? action() : undefined;
  } catch {
    return undefined;
  }
}

const stampAtStart = ifPossible(stamp);
const spare = Buffer.allocUnsafeSlow(2 * fs.statSync(filename).size);
const source = readSource(spare);
const cachedData = ifPossible(() => load(spare));
const script = new Script(source, { filename, cachedData });
if (cachedData === undefined || script.cachedDataRejected) {
  process.on('exit', (code) => code === 0 && ifPossible(() => save(script, stampAtStart)));
}
script.runInThisContext()(require, __dirname);
