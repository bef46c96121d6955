/** What kernels call, for the few operations that are too long to write in place. */
import { fromHalf, toHalf } from '../half.js';

const floats = new Float32Array(1);
const integers = new Int32Array(floats.buffer);

export const RUNTIME = {
  roundEven(value: number): number {
    const rounded = Math.round(value);
    return rounded - value === 0.5 && rounded % 2 !== 0 ? rounded - 1 : rounded;
  },
  bitsOf(value: number): number {
    floats[0] = value;
    return integers[0];
  },
  fromBits(bits: number): number {
    integers[0] = bits;
    return floats[0];
  },
  fromHalf,
  toHalf,
};
