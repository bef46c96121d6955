/**
 * Translates the scheduler's loop to WebAssembly. Every number in it is whole, and becomes a 64-bit integer. A choice
 * between two values takes no branch, since which of two times is later cannot be predicted.
 */
import { ARITHMETIC, COMPARISONS, FROM_FLOAT, HOOK_ARGUMENTS, leb, moduleOf, Op, VOID } from './encoding.js';
import type { Node } from './parse.js';

export type Element = 'Int32Array' | 'Uint16Array' | 'Uint8Array' | 'Float64Array' | 'BigInt64Array';

/** Where a field is. That of raster unit `n` is `n × stride` bytes further on; the stride is 0 if they have one between them. */
export interface Home {
  readonly address: number;
  readonly stride: number;
  /** For an array. Any other field is a 64-bit integer. */
  readonly element?: Element;
}

const ELEMENTS: Readonly<Record<Element, readonly [load: Op, bytes: number]>> = {
  Uint8Array: [Op.LoadUint8, 1],
  Uint16Array: [Op.LoadUint16, 2],
  Int32Array: [Op.LoadInt32, 4],
  Float64Array: [Op.LoadFloat, 8],
  BigInt64Array: [Op.Load, 8],
};

const HOOKS = ['refusal', 'book'] as const;

/** `homes` and `constants` are by the names that the source uses, such as `vertex.freeAt`. */
export function emit(
  body: Node,
  homes: ReadonlyMap<string, Home>,
  constants: ReadonlyMap<string, number>,
  bytes: number,
): Uint8Array<ArrayBuffer> {
  const emitter = new Emitter(homes, constants);
  emitter.statement(body);
  return moduleOf(emitter.code, emitter.locals.size, HOOKS, bytes);
}

const isPure = ({ op, args }: Node): boolean => op !== '=' && op !== 'call' && args.every(isPure);

/** Both sides of `&&` and `||` are worked out, and so are both arms of a choice. */
function refuseEffects(node: Node): void {
  if (!isPure(node)) throw new SyntaxError(`the scheduler's source has an effect within ${node.op}`);
}

class Emitter {
  readonly code: number[] = [];
  readonly locals = new Map<string, number>();
  /** What a `break` calls each block that the code is in. */
  private readonly labels: string[] = [];

  constructor(
    private readonly homes: ReadonlyMap<string, Home>,
    private readonly constants: ReadonlyMap<string, number>,
  ) {}

  add(...bytes: number[]): void {
    this.code.push(...bytes);
  }

  local(name: string): number[] {
    if (!this.locals.has(name)) this.locals.set(name, this.locals.size);
    return leb(this.locals.get(name)!);
  }

  statement(node: Node): void {
    const { op, args, text } = node;
    if (op === 'block') args.forEach((each) => this.statement(each));
    else if (op === 'label') this.block(Op.Block, text!, () => this.statement(args[0]));
    else if (op === 'break') this.branch(Op.Branch, text!);
    else if (op === 'if') this.conditional(args[0], args[1]);
    else if (op === 'for') this.loop(args);
    else if (op === '=') this.assign(args[0], args[1]);
    else if (op === 'post') this.statement(args[1]);
    else {
      this.value(op === 'throw' ? args[0] : node);
      this.add(op === 'throw' ? Op.Unreachable : Op.Drop);
    }
  }

  private block(op: Op, label: string, body: () => void): void {
    this.add(op, VOID);
    this.labels.unshift(label);
    body();
    this.labels.shift();
    this.add(Op.End);
  }

  private branch(op: Op, label: string): void {
    this.add(op, ...leb(this.labels.indexOf(label)));
  }

  private conditional(condition: Node, then: Node): void {
    const [target, value] = then.args;
    if (then.op === '=' && isPure(value)) return this.assign(target, { op: '?', args: [condition, value, target] });
    this.truth(condition);
    this.block(Op.If, 'if', () => this.statement(then));
  }

  private loop([start, condition, step, body]: readonly Node[]): void {
    this.statement(start);
    const iteration = (): void => {
      this.truth({ op: '!', args: [condition] });
      this.branch(Op.BranchIf, 'break');
      this.block(Op.Block, 'continue', () => this.statement(body));
      this.statement(step);
      this.branch(Op.Branch, 'again');
    };
    this.block(Op.Block, 'break', () => this.block(Op.Loop, 'again', iteration));
  }

  private assign(target: Node, value: Node): void {
    const home = this.addressOf(target);
    this.value(value);
    if (!home) this.add(Op.Set, ...this.local(target.text!));
    else if (!home.element || home.element === 'BigInt64Array') this.add(Op.Store, 0, ...leb(home.address));
    else if (home.element === 'Float64Array') this.add(Op.ToFloat, Op.StoreFloat, 0, ...leb(home.address));
    else throw new TypeError(`the scheduler's source writes to ${target.text}`);
  }

  /** For what is not in a local: gives its home, and leaves its offset from that. */
  private addressOf({ text, args }: Node): Home | undefined {
    const home = this.homes.get(text!);
    if (!home) return undefined;
    const terms: [Node, number][] =
      home.stride > 0 ? [[{ op: 'name', args: [], text: 'rasterUnit' }, home.stride]] : [];
    if (home.element) terms.push([args[0], ELEMENTS[home.element][1]]);
    this.add(Op.Constant32, 0);
    for (const [index, bytes] of terms) {
      this.narrowed(index);
      this.add(Op.Constant32, ...leb(bytes), Op.Multiply32, Op.Add32);
    }
    return home;
  }

  private value(node: Node): void {
    const { op, args, text } = node;
    if (op === 'number' || this.constants.has(text!))
      return this.add(Op.Constant, ...leb(this.constants.get(text!) ?? Number(text)));
    if (op === 'name' || op === 'index') return this.load(node);
    if (op === 'call') return this.call(node);
    if (op === '=' || op === 'post') {
      if (op === 'post') this.value(args[0]);
      this.statement(node);
      if (op === '=') this.value(args[0]);
    } else if (op === '?') {
      refuseEffects(node);
      this.value(args[1]);
      this.value(args[2]);
      this.truth(args[0]);
      this.add(Op.Select);
    } else if (op === '>>>') {
      args.forEach((arg) => this.narrowed(arg));
      this.add(Op.ShiftRight32, Op.Widen);
    } else if (op in ARITHMETIC) {
      args.forEach((arg) => this.value(arg));
      this.add(ARITHMETIC[op]);
    } else {
      this.truth(node);
      this.add(Op.Widen);
    }
  }

  private narrowed(node: Node): void {
    this.value(node);
    this.add(Op.Narrow);
  }

  private load(node: Node): void {
    const home = this.addressOf(node);
    if (!home) return this.add(Op.Get, ...this.local(node.text!));
    this.add(home.element ? ELEMENTS[home.element][0] : Op.Load, 0, ...leb(home.address));
    if (home.element === 'Float64Array') this.add(...FROM_FLOAT);
  }

  private call({ text, args }: Node): void {
    if (text === 'Math.clz32') {
      this.narrowed(args[0]);
      return this.add(Op.LeadingZeros32, Op.Widen);
    }
    for (let index = 0; index < HOOK_ARGUMENTS; index++) {
      this.value(args[index] ?? { op: 'number', args: [], text: '0' });
      this.add(Op.ToFloat);
    }
    this.add(
      Op.Call,
      HOOKS.findIndex((hook) => text === `hooks.${hook}`),
      ...FROM_FLOAT,
    );
  }

  private truth(node: Node): void {
    const { op, args } = node;
    if (op in COMPARISONS) {
      args.forEach((arg) => this.value(arg));
      this.add(COMPARISONS[op]);
    } else if (op === '&&' || op === '||' || op === '!') {
      refuseEffects(node);
      args.forEach((arg) => this.truth(arg));
      this.add({ '&&': Op.And32, '||': Op.Or32, '!': Op.IsZero32 }[op]);
    } else {
      this.value(node);
      this.add(Op.IsZero, Op.IsZero32);
    }
  }
}
