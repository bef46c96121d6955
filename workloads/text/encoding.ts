/** `utf-8` stands also for Windows-1252, which shows only at the first byte that UTF-8 does not allow. */
export type Encoding = 'utf-8' | 'utf-16le' | 'utf-16be';

/** Windows-1252 from 0x80 to 0x9f; elsewhere it is Latin-1. Some Node releases decode this range wrongly. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

/** By the byte-order mark, else by where the zero bytes are: GL calls are ASCII, so in UTF-16 every other byte is one. */
export function encodingOf(head: Uint8Array): Encoding {
  if (head[0] === 0xff && head[1] === 0xfe) return 'utf-16le';
  if (head[0] === 0xfe && head[1] === 0xff) return 'utf-16be';
  const zeros = [0, 0];
  head.forEach((byte, at) => (zeros[at & 1] += Number(byte === 0)));
  if (Math.abs(zeros[0] - zeros[1]) <= head.length / 8) return 'utf-8';
  return zeros[1] > zeros[0] ? 'utf-16le' : 'utf-16be';
}

/** The share of the characters that text does not hold: all controls but white space, escape and DOS's end of file. */
export function controlShare(head: Uint8Array): number {
  const encoding = encodingOf(head);
  const step = encoding === 'utf-8' ? 1 : 2;
  const low = Number(encoding === 'utf-16be');
  let controls = 0;
  for (let at = 0; at + step <= head.length; at += step) {
    const code = step === 1 ? head[at] : head[at + low] | (head[at + 1 - low] << 8);
    if (code < 9 || (code > 13 && code < 26) || (code > 27 && code < 32)) controls++;
  }
  return (controls * step) / head.length;
}

/** Decodes a file chunk by chunk. A character may be split between chunks. */
export class ChunkDecoder {
  private decoder: TextDecoder | undefined;

  constructor(encoding: Encoding) {
    this.decoder = new TextDecoder(encoding, { fatal: encoding === 'utf-8' });
  }

  decode(chunk: Uint8Array): string {
    try {
      if (this.decoder) return this.decoder.decode(chunk, { stream: true });
    } catch {
      this.decoder = undefined;
    }
    // The guess cannot change a result: outside comments and strings, only spaces may be other than ASCII.
    return new TextDecoder('latin1')
      .decode(chunk)
      .replace(/^ï»¿/, '')
      .replace(/[\x80-\x9f]/g, (char) => WINDOWS_1252[char.charCodeAt(0) - 0x80]);
  }
}
