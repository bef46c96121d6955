#!/usr/bin/env node
// Starts the bundled command line from V8's code cache, which saves parsing and compiling it on every run.
//
// V8 crashes on a cache that is damaged or that another build of Node made, so none is shipped. The first run of each
// command saves one in the user's cache folder, under a stamp of the very files of Node and of the bundle. Where that
// cannot be written, the command just starts more slowly.
'use strict';
const fs = require('node:fs');
const { Script } = require('node:vm');

const isPlainRun = process.argv[2] === 'run' && !process.argv.some((word) => /^--(png|out|frames)/.test(word));
const filename = `${__dirname}/${isPlainRun ? 'plain' : 'cli'}.js`;
const { XDG_CACHE_HOME, LOCALAPPDATA, HOME } = process.env;
const caches = XDG_CACHE_HOME || LOCALAPPDATA || (HOME && `${HOME}/.cache`);
const command = isPlainRun ? 'plain' : (/^[a-z]{1,16}$/.exec(process.argv[2] ?? '')?.[0] ?? 'help');
const folder = `${caches}/rastersim`;
const path = `${folder}/${process.version}-${process.arch}-${command}.v8`;

function stamp() {
  const files = [process.execPath, filename].map((file) => fs.statSync(file));
  return Buffer.from(`${files.map(({ ino, size, ctimeMs }) => [ino, size, ctimeMs])}\n`);
}

/** The file holds the stamp and then the cache twice: comparing the copies is far quicker than any checksum. */
function load() {
  const descriptor = fs.openSync(path, 'r');
  try {
    if (process.getuid && fs.fstatSync(descriptor).uid !== process.getuid()) return undefined;
    const [bytes, expected] = [fs.readFileSync(descriptor), stamp()];
    const middle = (bytes.length + expected.length) >> 1;
    const cache = bytes.subarray(middle);
    const isSound = expected.equals(bytes.subarray(0, expected.length));
    return isSound && cache.equals(bytes.subarray(expected.length, middle)) ? cache : undefined;
  } finally {
    fs.closeSync(descriptor);
  }
}

function save(script, stampAtStart) {
  // A command that does its work on a second thread has saved a fuller cache from there.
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

const cachedData = ifPossible(load);
const stampAtStart = ifPossible(stamp);
const script = new Script(fs.readFileSync(filename, 'latin1'), { filename, cachedData });
if (cachedData === undefined || script.cachedDataRejected) {
  process.on('exit', (code) => code === 0 && ifPossible(() => save(script, stampAtStart)));
}
script.runInThisContext()(require, __dirname);
