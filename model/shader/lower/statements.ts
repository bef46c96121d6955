/** Checks and lowers statements, and inlines the calls of a shader's own functions (GLSL 3.30, chapter 6). */
import { converts, VOID, type Type } from '../check/types.js';
import { shown } from '../faults.js';
import type { Declaration, FunctionSyntax, Statement } from '../parse/syntax.js';
import type { Label } from './code.js';
import { fault } from './declarations.js';
import { Expressions } from './expressions.js';
import { comparison, NOT, OR, SELECT } from './operations.js';
import { coerced, newPlace, placeFor, read, snapshot, write, type Place, type Value } from './values.js';

type Node<Kind> = Extract<Statement, { kind: Kind }>;

interface OwnFunction {
  readonly syntax: FunctionSyntax;
  readonly returns: Type;
  readonly parameters: readonly { readonly name: string; readonly type: Type; readonly words: readonly string[] }[];
}

/** Where each kind of jump leads from the statement being lowered. */
interface Exits {
  readonly break?: Label;
  readonly continue?: Label;
  readonly return?: { readonly label: Label; readonly result: Place };
}

const NOTHING: Value = { type: VOID, operands: [] };

/** Lowers the shaders of one stage, which share their globals and functions. */
export class Lowering extends Expressions {
  /** The end of the whole shader. */
  readonly end: Label = {};
  discards = false;
  /** What the kernel does for `EmitVertex()` and `EndPrimitive()`. */
  readonly actions = new Map<string, () => void>();
  private readonly functions = new Map<string, OwnFunction[]>();
  private readonly calling = new Set<OwnFunction>();
  private exits: Exits = {};

  /** Lowers the initializers of the globals, and then `main`. */
  lower(body: readonly Statement[]): void {
    for (const node of body) {
      if (node.kind === 'declaration') this.declare(node);
      else if (node.kind === 'function' && node.body) this.define(node);
    }
    if (!this.callOwn('main', [], 0)) fault(0, `the ${this.stage} shader has no main function`);
  }

  protected isOwnFunction(name: string): boolean {
    return this.functions.has(name);
  }

  private define(syntax: FunctionSyntax): void {
    const parameters = syntax.parameters.map(({ type, declarators: [{ name, sizes }], qualifiers: { words } }) => {
      return { name, words, type: this.sized(this.elementType(type!), [...sizes, ...type!.sizes]) };
    });
    const returns = this.sized(this.elementType(syntax.returns), syntax.returns.sizes);
    this.functions.set(syntax.name, [...(this.functions.get(syntax.name) ?? []), { syntax, returns, parameters }]);
  }

  protected callOwn(name: string, args: readonly (Value | Place)[], line: number): Value | undefined {
    const candidates = this.functions.get(name)?.filter(({ parameters }) => parameters.length === args.length) ?? [];
    const conversions = ({ parameters }: OwnFunction): number =>
      parameters.reduce((sum, { type, words }, i) => {
        if (type.name === args[i].type.name) return sum;
        return (words.includes('out') ? converts(type, args[i].type) : converts(args[i].type, type))
          ? sum + 1
          : Infinity;
      }, 0);
    const [best] = candidates
      .filter((candidate) => conversions(candidate) < Infinity)
      .sort((a, b) => conversions(a) - conversions(b));
    if (best) return this.inline(best, args, line);
    const action = args.length === 0 ? this.actions.get(name) : undefined;
    action?.();
    return action && NOTHING;
  }

  private inline(callee: OwnFunction, args: readonly (Value | Place)[], line: number): Value {
    const { code } = this;
    if (this.calling.has(callee)) fault(line, `${shown(callee.syntax.name)} calls itself`);
    this.calling.add(callee);
    const locals = callee.parameters.map(({ type, words }, i) => {
      const given = words.includes('out') ? undefined : coerced(code, this.taken(args[i]), type, line);
      if (given && words.includes('const')) return placeFor(code, given);
      const place = newPlace(code, type);
      if (given) write(code, place, given);
      return place;
    });
    const result = newPlace(code, callee.returns);
    const scope = new Map(callee.parameters.map(({ name }, i) => [name, { place: locals[i] }]));
    code.labelled('block', (label) => {
      this.withScopes([this.globals, scope], () => this.withExits({ return: { label, result } }, callee.syntax.body!));
    });
    callee.parameters.forEach(({ words }, i) => {
      if (!words.includes('out') && !words.includes('inout')) return;
      write(code, this.writable(args[i], line), coerced(code, read(code, locals[i]), args[i].type, line));
    });
    this.calling.delete(callee);
    return read(code, result);
  }

  private withExits(exits: Exits, body: readonly Statement[]): void {
    const outer = this.exits;
    this.exits = exits;
    for (const node of body) this.statement(node);
    this.exits = outer;
  }

  private statement(node: Statement): void {
    this.code.spend();
    this.depth.within(() => this.statementNode(node));
  }

  private statementNode(node: Statement): void {
    const { code, exits } = this;
    const inScope = (inner?: Statement) => (): void => inner && this.scoped(() => this.statement(inner));
    switch (node.kind) {
      case 'declaration':
        return this.declare(node);
      case 'function':
        return;
      case 'block':
        return this.scoped(() => this.withExits(exits, node.body));
      case 'expression':
        return void this.value(node.value);
      case 'if':
        return code.when(this.condition(node.condition), inScope(node.then), inScope(node.otherwise));
      case 'loop':
        return this.scoped(() => this.loop(node));
      case 'switch':
        return this.scoped(() => this.switch(node));
      case 'case':
        return fault(node.line, 'a case is outside any switch');
      case 'return':
        if (node.value)
          write(
            code,
            exits.return!.result,
            coerced(code, this.value(node.value), exits.return!.result.type, node.line),
          );
        return code.add({ kind: 'break', label: exits.return!.label });
      case 'discard':
        if (this.stage !== 'fragment') fault(node.line, 'only a fragment shader can discard');
        this.discards = true;
        code.effect('discarded = 1');
        return code.add({ kind: 'break', label: this.end });
      default:
        return code.add({
          kind: 'break',
          label: exits[node.kind] ?? fault(node.line, `${node.kind} is outside any loop`),
        });
    }
  }

  private declaredCondition(node: Declaration): Value['operands'][number] {
    this.declare(node);
    return this.condition({ kind: 'name', line: node.line, name: node.declarators[0]?.name ?? '' });
  }

  private loop({ start, condition, step, testsFirst, body }: Node<'loop'>): void {
    const { code } = this;
    if (start) this.statement(start);
    code.labelled('loop', (end) => {
      const test = (): void => {
        if (!condition) return;
        const holds = condition.kind === 'declaration' ? this.declaredCondition(condition) : this.condition(condition);
        code.when(code.compute({ ...NOT, cost: 0 }, holds), () => code.add({ kind: 'break', label: end }));
      };
      if (testsFirst) test();
      code.labelled('block', (next) =>
        this.scoped(() => this.withExits({ ...this.exits, break: end, continue: next }, [body])),
      );
      if (step) this.value(step);
      if (!testsFirst) test();
    });
  }

  /** Each run of statements is guarded by whether a label before it has matched, which gives the fall-through. */
  private switch({ value, body, line }: Node<'switch'>): void {
    const { code } = this;
    const { type, operands } = snapshot(code, this.value(value));
    if (type.name !== 'int' && type.name !== 'uint') fault(line, 'a switch needs an integer');
    const matches = new Map(
      body.flatMap((node) => {
        if (node.kind !== 'case' || !node.value) return [];
        const label = type.name === 'int' ? this.integer(node.value) | 0 : this.integer(node.value) >>> 0;
        return [[node as Statement, code.compute(comparison('=='), operands[0], label)] as const];
      }),
    );
    const anyMatches = [...matches.values()].reduce((any, match) => code.compute(OR, any, match), 0);
    code.labelled('block', (end) => {
      let running: Value['operands'][number] = 0;
      for (const node of body) {
        if (node.kind === 'case')
          running = code.compute(SELECT, matches.get(node) ?? code.compute(NOT, anyMatches), 1, running);
        else code.when(running, () => this.withExits({ ...this.exits, break: end }, [node]));
      }
    });
  }
}
