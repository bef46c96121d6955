/** Checks a call's arguments against the `takes` of its definition. */
import { MissingData, type Value } from './call.js';

export enum Kind {
  Number,
  Numbers,
  Pointer,
  Anything,
}

export interface Parameter {
  readonly name: string;
  readonly kind: Kind;
  /** The fewest numbers in a list. */
  readonly length: number;
}

export interface Signature {
  readonly parameters: readonly Parameter[];
  readonly fewest: number;
  readonly most: number;
}

/** What a pointer parameter may be given. */
export type Pointer = null | number | Uint8Array | MissingData | readonly number[];

const KIND_OF_MARK: Readonly<Record<string, Kind>> = {
  '': Kind.Number,
  '[': Kind.Numbers,
  '*': Kind.Pointer,
  '!': Kind.Anything,
  '?': Kind.Anything,
};

export function parseSignature(takes: string): Signature {
  const words = [...takes.matchAll(/(\w+)([[*!?]?)(\d*)\]?/g)];
  return {
    parameters: words.map(([, name, mark, length]) => ({ name, kind: KIND_OF_MARK[mark], length: Number(length) })),
    fewest: words.filter(([, , mark]) => mark !== '?').length,
    most: takes.endsWith('...') ? Infinity : words.length,
  };
}

export function isNumbers(value: Value | undefined): value is readonly number[] {
  if (!Array.isArray(value)) return false;
  for (let index = 0; index < value.length; index++) if (typeof value[index] !== 'number') return false;
  return true;
}

export function isConstantName(value: Value): value is string {
  return typeof value === 'string' && value.startsWith('GL_');
}

export function isPointer(value: Value | undefined): value is Pointer {
  const isBytes = value instanceof Uint8Array || value instanceof MissingData;
  return isBytes || value === null || typeof value === 'number' || isNumbers(value);
}

function accepts({ kind, length }: Parameter, value: Value): boolean {
  if (kind === Kind.Number) return typeof value === 'number';
  if (kind === Kind.Numbers) return isNumbers(value) && value.length >= length;
  return kind === Kind.Anything || isPointer(value);
}

export function fits({ parameters, fewest, most }: Signature, args: readonly Value[]): boolean {
  if (args.length < fewest || args.length > most) return false;
  for (let index = 0; index < fewest; index++) if (!accepts(parameters[index], args[index])) return false;
  return true;
}

/** Whether an argument may be a list of numbers, and no list of anything else. */
export function takesNumbers({ parameters }: Signature, index: number): boolean {
  return parameters[index]?.kind === Kind.Numbers || parameters[index]?.kind === Kind.Pointer;
}

/** The dimensions of lists within lists, such as `[2][3]`. Nothing if the lists at some depth differ. */
export function shapeOf(value: Value): string | undefined {
  if (!Array.isArray(value)) return '';
  const shapes = new Set((value as Value[]).map(shapeOf));
  const [inner = ''] = shapes;
  return shapes.size > 1 || shapes.has(undefined) ? undefined : `[${value.length}]${inner}`;
}

export function plural(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

function describeValue(value: Value): string {
  if (value === null) return 'NULL';
  if (typeof value === 'number') return `the number ${value}`;
  if (typeof value === 'string') return `the text ${JSON.stringify(value.slice(0, 40))}`;
  if (isNumbers(value)) return `a list of ${plural(value.length, 'number')}`;
  if (Array.isArray(value)) return 'a list of other things';
  return typeof value === 'object' ? 'raw data' : typeof value;
}

function describeParameter({ kind, length }: Parameter): string {
  if (kind === Kind.Number) return 'a number';
  if (kind === Kind.Pointer) return 'a list of numbers in braces, or an offset into a buffer';
  return `a list of ${length > 0 ? plural(length, 'number') : 'numbers'} in braces`;
}

/** Says why arguments do not fit, in words that follow the call's name. */
export function describeMisfit({ parameters, fewest, most }: Signature, args: readonly Value[]): string {
  const names = parameters.map(({ name }, index) => (index < fewest ? name : `[${name}]`));
  const list = `(${[...names, ...(most === Infinity ? ['...'] : [])].join(', ')})`;
  if (args.length < fewest || args.length > most) {
    const wanted = most === 0 ? 'no arguments' : `${plural(fewest, 'argument')} ${list}`;
    return `takes ${wanted}, but was given ${args.length}.`;
  }
  const index = parameters.findIndex((parameter, at) => !accepts(parameter, args[at]));
  const wrong = parameters[index];
  return `takes ${list}, where ${wrong.name} is ${describeParameter(wrong)}, but was given ${describeValue(args[index])}.`;
}
