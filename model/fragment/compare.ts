/** The low three bits of a comparison's enum value say whether it holds for less, equal and greater. */
export function compare(func: number, incoming: number, stored: number): boolean {
  if (incoming < stored) return (func & 1) !== 0;
  return (func & (incoming === stored ? 2 : 4)) !== 0;
}
