#!/usr/bin/env node
// Starts the bundled command line from V8's code cache, which saves parsing and compiling it on every run. The build
// writes the cache. V8 ignores one that another version of Node made, and the command then just starts more slowly.
'use strict';
const { existsSync, readFileSync, renameSync, writeFileSync } = require('node:fs');
const { Script } = require('node:vm');

const filename = `${__dirname}/cli.js`;
const cache = `${__dirname}/cli.cache`;
const script = new Script(readFileSync(filename, 'latin1'), {
  filename,
  cachedData: existsSync(cache) ? readFileSync(cache) : undefined,
});
if (process.env.RASTERSIM_SAVE_CODE_CACHE) {
  process.on('exit', () => {
    writeFileSync(`${cache}.${process.pid}`, script.createCachedData());
    renameSync(`${cache}.${process.pid}`, cache);
  });
}
script.runInThisContext()(require, __dirname);
