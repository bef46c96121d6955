/**
 * The engine's shared copy of a string, as used for property keys. It compares with a literal by address, and does not
 * keep alive the larger string that it was cut from.
 */
export function intern(text: string): string {
  return Object.keys({ [text]: 0 })[0];
}
