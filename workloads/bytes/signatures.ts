// What the first bytes of a file say about it.

import { littleEndian } from './chunks.js';

export const ZSTANDARD_MAGIC = 0xfd2fb528;

export type Container = 'snappy' | 'gzip' | 'zstandard' | 'brotli';

export function isSkippableFrame(head: Uint8Array): boolean {
  return head.length >= 4 && littleEndian(head, 0, 4) >>> 4 === 0x184d2a5;
}

/** The container that announces itself. Brotli has no signature, so it can only be tried. */
export function containerOf(head: Uint8Array): Container | undefined {
  // Text may start with "at" too, but then byte 5 is a character, not the top byte of a chunk's length.
  if (head[0] === 0x61 && head[1] === 0x74 && (head.length < 6 || head[5] < 9)) return 'snappy';
  if (head[0] === 0x1f && head[1] === 0x8b) return 'gzip';
  if (littleEndian(head, 0, 4) === ZSTANDARD_MAGIC || isSkippableFrame(head)) return 'zstandard';
  return undefined;
}

const FIRST_NAME = /^[^]{2,12}(process\.|gl[A-Z]|[ew]gl|CGL|Direct|D3D|CreateDXGI|D2D1|DWrite|DXVA)/;

/**
 * Whether these bytes start a capture's decompressed stream: a small version number, then soon a familiar name. Tabs and
 * line ends are small numbers too, so a version as high as those counts only with the header that every such version has.
 */
export function isCaptureStream(head: Uint8Array): boolean {
  const text = latin1(head);
  if (head[0] >= 32 || head[1] > head[0]) return false;
  return head[0] < 9 ? FIRST_NAME.test(text) : text.startsWith('\fprocess.name', 2);
}

const UNPACK = 'Unpack it and give the workload inside.';
const GIVE_WORKLOAD = 'Give a GL script, an apitrace capture or its dump.';

/** Files that get mistaken for workloads: how each starts, what it is and what to do. */
const OTHER_FILES: readonly (readonly [RegExp, string, string])[] = [
  [/^\x89PNG/, 'a PNG image', GIVE_WORKLOAD],
  [/^\xff\xd8\xff/, 'a JPEG image', GIVE_WORKLOAD],
  [/^%PDF-/, 'a PDF document', GIVE_WORKLOAD],
  [/^\{\\rtf/, 'a rich-text document', 'Save it as plain text.'],
  [/^\s*<(!doctype|html|\?xml)/i, 'an HTML or XML document', GIVE_WORKLOAD],
  [/^\x89RTRACE/, 'the recording of a run (.rtrace)', 'Open it with `rastersim view` or `rastersim export`.'],
  [/^(\x7fELF|MZ\x90)/, 'a program', 'Record it with `apitrace trace` and give the capture.'],
  [/^PK\p{Cc}{2}/u, 'a zip archive', UNPACK],
  [/^\xfd7zXZ/, 'an xz archive', UNPACK],
  [/^BZh\d1AY/, 'a bzip2 archive', UNPACK],
  [/^7z\xbc\xaf/, 'a 7-Zip archive', UNPACK],
  [/^[^]{257}ustar[\0 ]/, 'a tar archive', UNPACK],
  [/^version https:\/\/git-lfs/, 'a Git LFS pointer', 'Fetch the real file with `git lfs pull`.'],
  [/^(\xff\xfe\0\0|\0\0\xfe\xff)/, 'UTF-32 text', 'Save it as UTF-8.'],
];

/** For a file that is known not to be a workload: what it is and what to do. */
export function otherFileOf(head: Uint8Array): { what: string; remedy: string } | undefined {
  const text = latin1(head);
  const found = OTHER_FILES.find(([start]) => start.test(text));
  return found && { what: found[1], remedy: found[2] };
}

function latin1(head: Uint8Array): string {
  return String.fromCharCode(...head.subarray(0, 264));
}
