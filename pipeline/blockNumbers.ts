/**
 * For each pixel coordinate up to `side`, the number of the block of `size` pixels that it is in. Looking that up is
 * several times faster than dividing.
 */
export function blockNumbers(
  side: number,
  size: number,
  numbers: Uint16Array = new Uint16Array(side + 1),
): Uint16Array {
  for (let pixel = 0; pixel <= side; pixel++) numbers[pixel] = pixel / size;
  return numbers;
}
