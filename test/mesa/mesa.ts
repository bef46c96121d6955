// Has Mesa's llvmpipe draw captures, on an X server that lives as long as the suite.

import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { decode } from 'fast-png';
import { scratch } from '../support/cli.js';
import { needProgram } from '../support/needs.js';

/** Call it in a `describe`. The function that it returns gives the name of the display. */
export function useDisplay() {
  let server;
  let display;

  before(async function () {
    const args = ['-displayfd', '1', '-screen', '0', '1280x1024x24', '-nolisten', 'tcp', '-noreset'];
    server = spawn(needProgram(this, 'Xvfb'), args, { stdio: ['ignore', 'pipe', 'ignore'] });
    for await (const number of server.stdout.iterator({ destroyOnReturn: false })) {
      display = `:${String(number).trim()}`;
      return;
    }
    throw new Error('Xvfb ended before it had a display');
  });

  after(async () => {
    if (server?.kill()) await once(server, 'exit');
  });

  return () => display;
}

/**
 * Call it in a `describe`. The function that it returns replays a capture, given as bytes, and gives the last frame
 * as a file and as pixels, and the GL errors as `call error`.
 */
export function useMesa() {
  before(function () {
    needProgram(this, 'eglretrace');
  });
  const display = useDisplay();

  return (capture) => {
    const folder = scratch({ 'capture.trace': capture });
    const env = { ...process.env, DISPLAY: display(), LIBGL_ALWAYS_SOFTWARE: '1', GALLIUM_DRIVER: 'llvmpipe' };
    const args = ['--headless', '-s', 'frame', 'capture.trace'];
    const { status, stderr } = spawnSync('eglretrace', args, { cwd: folder, env, encoding: 'utf8' });
    if (status !== 0) throw new Error(`eglretrace exited with ${status}: ${stderr}`);
    const png = join(folder, readdirSync(folder).sort().at(-1));
    const errors = [...stderr.matchAll(/glGetError\((\w+)\) = (\w+)/g)].map(([, call, error]) => `${call} ${error}`);
    return { png, image: decode(readFileSync(png)), errors };
  };
}
