/** Between numbers and the bits of 16-bit floats. */

export function fromHalf(bits: number): number {
  const exponent = (bits >> 10) & 31;
  const fraction = (bits & 1023) / 1024;
  const finite = exponent === 0 ? fraction * 2 ** -14 : (1 + fraction) * 2 ** (exponent - 15);
  const notFinite = fraction === 0 ? Infinity : NaN;
  const magnitude = exponent < 31 ? finite : notFinite;
  return bits & 0x8000 ? -magnitude : magnitude;
}

export function toHalf(value: number): number {
  if (Number.isNaN(value)) return 0x7e00;
  const magnitude = Math.min(Math.abs(value), 65536);
  const exponent = Math.max(Math.floor(Math.log2(magnitude)), -14);
  // The leading 1 of a normal number carries into the exponent field.
  return (value < 0 ? 0x8000 : 0) | (((exponent + 14) << 10) + Math.round(magnitude * 2 ** (10 - exponent)));
}
