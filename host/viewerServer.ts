/** Serves the viewer and the traces that the user named, to this machine only. No request ever names a file. */
import { createReadStream, statSync } from 'node:fs';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { pipeline } from 'node:stream';
import { InputError } from '../model/errors.js';
import { servedViewer } from '../traces/pages/viewer.js';
import { pageBundle } from './pageBundle.js';

const LOOPBACK = '127.0.0.1';
/** A page from elsewhere can point its own name at this address, but cannot make the browser send one of these. */
const LOCAL_HOST = /^(127\.0\.0\.1|localhost)(:\d+)?$/i;

const HEADERS = {
  'Cache-Control': 'no-store',
  'X-Content-Type-Options': 'nosniff',
  'X-Frame-Options': 'DENY',
  'Cross-Origin-Resource-Policy': 'same-origin',
};

/** Changes when a run replaces the file, so that a page never mixes the chunks of two traces. */
function versionOf(path: string): { sizeBytes: number; version: string } {
  const { size, mtimeMs } = statSync(path);
  return { sizeBytes: size, version: `${size}-${mtimeMs}` };
}

/** Starts the server, and returns its URL. Port 0 takes any that is free. */
export function serveViewer(paths: readonly string[], port: number): Promise<string> {
  const bundle = pageBundle('viewer');
  const page = (): string =>
    servedViewer(
      bundle,
      paths.map((name, index) => {
        const { sizeBytes, version } = versionOf(name);
        return { name, sizeBytes, url: `/trace/${index}?${version}` };
      }),
    );

  const server = createServer((request, response) => {
    const [route, version] = (request.url ?? '').split('?');
    const path = paths.find((_, index) => route === `/trace/${index}`);
    try {
      if (!LOCAL_HOST.test(request.headers.host ?? '')) reply(response, 403, `Use ${LOOPBACK} or localhost.`);
      else if (request.method !== 'GET' && request.method !== 'HEAD')
        reply(response, 405, 'Only GET.', { Allow: 'GET, HEAD' });
      else if (route === '/') reply(response, 200, page(), { 'Content-Type': 'text/html; charset=utf-8' });
      else if (path === undefined) reply(response, 404, 'Not found.');
      else sendTrace(request, response, path, version);
    } catch {
      reply(response, 410, 'a trace can no longer be read. Repeat its run, and reload this page.');
    }
  });

  return new Promise((resolve, reject) => {
    server.once('error', ({ code, message }: NodeJS.ErrnoException) => {
      const reason = { EADDRINUSE: 'it is in use', EACCES: 'it needs privileges' }[code ?? ''] ?? message;
      reject(new InputError(`--port ${port}: ${reason}. Choose another, or leave --port out to take a free one.`));
    });
    server.listen(port, LOOPBACK, () => resolve(`http://${LOOPBACK}:${(server.address() as AddressInfo).port}/`));
  });
}

function reply(response: ServerResponse, status: number, body: string, headers: object = {}): void {
  response.writeHead(status, { ...HEADERS, 'Content-Type': 'text/plain; charset=utf-8', ...headers }).end(body);
}

function sendTrace(request: IncomingMessage, response: ServerResponse, path: string, wanted?: string): void {
  const { sizeBytes, version } = versionOf(path);
  if (wanted && wanted !== version) return reply(response, 409, 'the file has changed. Reload this page.');
  // Any other form of range may be ignored, and gets the whole file.
  const range = /^bytes=(\d+)-(\d*)$/.exec(request.headers.range ?? '');
  const start = Number(range?.[1] ?? 0);
  const end = Math.min(sizeBytes - 1, Number(range?.[2] || Infinity));
  if (start > end) return reply(response, 416, 'the file is shorter.', { 'Content-Range': `bytes */${sizeBytes}` });
  response.writeHead(range ? 206 : 200, {
    ...HEADERS,
    'Content-Type': 'application/octet-stream',
    'Content-Length': end - start + 1,
    'Accept-Ranges': 'bytes',
    ...(range && { 'Content-Range': `bytes ${start}-${end}/${sizeBytes}` }),
  });
  if (request.method === 'HEAD') return void response.end();
  // If either side fails, both are closed, and the page reports it.
  pipeline(createReadStream(path, { start, end }), response, () => {});
}
