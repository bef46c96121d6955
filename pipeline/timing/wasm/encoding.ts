/** The little of WebAssembly's binary format that the scheduler's loop needs. */

export enum Op {
  Unreachable = 0x00,
  Block = 0x02,
  Loop = 0x03,
  If = 0x04,
  End = 0x0b,
  Branch = 0x0c,
  BranchIf = 0x0d,
  Call = 0x10,
  Drop = 0x1a,
  Select = 0x1b,
  Get = 0x20,
  Set = 0x21,
  Load = 0x29,
  LoadFloat = 0x2b,
  LoadUint8 = 0x31,
  LoadUint16 = 0x33,
  LoadInt32 = 0x34,
  Store = 0x37,
  StoreFloat = 0x39,
  Constant32 = 0x41,
  Constant = 0x42,
  ConstantFloat = 0x44,
  IsZero32 = 0x45,
  IsZero = 0x50,
  LeadingZeros32 = 0x67,
  Add32 = 0x6a,
  Multiply32 = 0x6c,
  And32 = 0x71,
  Or32 = 0x72,
  ShiftRight32 = 0x76,
  AddFloat = 0xa0,
  Narrow = 0xa7,
  Widen = 0xad,
  ToFloat = 0xb9,
  BitsOfFloat = 0xbd,
}

/** The operators on 64-bit integers that give another, and those that give a 32-bit truth. */
export const ARITHMETIC: Readonly<Record<string, number>> = {
  '+': 0x7c,
  '-': 0x7d,
  '*': 0x7e,
  '/': 0x7f,
  '%': 0x81,
  '&': 0x83,
  '|': 0x84,
};
export const COMPARISONS: Readonly<Record<string, number>> = {
  '===': 0x51,
  '!==': 0x52,
  '<': 0x53,
  '>': 0x55,
  '<=': 0x57,
  '>=': 0x59,
};

export const HOOK_ARGUMENTS = 3;

/** The type of a block that gives nothing. */
export const VOID = 0x40;
const [INTEGER, FLOAT, FUNCTION] = [0x7e, 0x7c, 0x60];

/** A number that is not negative, in a form that is right whether it is read as signed or not. */
export function leb(value: number): number[] {
  return value < 64 ? [value] : [(value % 128) | 128, ...leb(Math.floor(value / 128))];
}

/** From 2⁵² on, a float's low bits count in ones. WebAssembly's own conversion checks the range, which is slow. */
export const FROM_FLOAT: readonly number[] = [
  ...[Op.ConstantFloat, 0, 0, 0, 0, 0, 0, 0x30, 0x43, Op.AddFloat, Op.BitsOfFloat],
  ...[Op.Constant, ...leb(2 ** 52 - 1), ARITHMETIC['&']],
];

const sized = (bytes: number[]): number[] => leb(bytes.length).concat(bytes);
const listed = (items: number[][]): number[] => leb(items.length).concat(...items);
const named = (name: string): number[] => sized(Array.from(name, (letter) => letter.charCodeAt(0)));

/**
 * A module that exports its `memory`, and `run`: this code, with so many 64-bit locals. It imports the `hooks`, which
 * each take `HOOK_ARGUMENTS` numbers and give one.
 */
export function moduleOf(
  code: number[],
  locals: number,
  hooks: readonly string[],
  bytes: number,
): Uint8Array<ArrayBuffer> {
  const sections: [id: number, items: number[][]][] = [
    [
      1,
      [
        [FUNCTION, 0, 0],
        [FUNCTION, ...sized(new Array<number>(HOOK_ARGUMENTS).fill(FLOAT)), 1, FLOAT],
      ],
    ],
    [2, hooks.map((hook) => [...named('hooks'), ...named(hook), 0, 1])],
    [3, [[0]]],
    [5, [[0, ...leb(Math.ceil(bytes / 2 ** 16))]]],
    [
      7,
      [
        [...named('run'), 0, hooks.length],
        [...named('memory'), 2, 0],
      ],
    ],
    [10, [sized([1, ...leb(locals), INTEGER].concat(code, Op.End))]],
  ];
  const header = [0, 0x61, 0x73, 0x6d, 1, 0, 0, 0];
  return Uint8Array.from(header.concat(...sections.map(([id, items]) => [id].concat(sized(listed(items))))));
}
