/** Checks and lowers expressions (GLSL 3.30, chapter 5). */
import { BOOL, converts, elementsOf, type Numeric } from '../check/types.js';
import { shown } from '../faults.js';
import type { Expression } from '../parse/syntax.js';
import type { Operand } from './code.js';
import { componentFunction } from './componentFunctions.js';
import { Declarations, fault } from './declarations.js';
import { binary, construct, unary } from './operators.js';
import { Lookups } from './textureFunctions.js';
import {
  asNumeric,
  coerced,
  field,
  indexed,
  isConstant,
  isPlace,
  newPlace,
  read,
  scalar,
  snapshot,
  write,
  type Place,
  type Value,
} from './values.js';
import { vectorFunction } from './vectorFunctions.js';

type Node<Kind> = Extract<Expression, { kind: Kind }>;

export abstract class Expressions extends Declarations {
  readonly lookups = new Lookups(this.code, this.stage === 'fragment');
  private readonly mayAssignCache = new Map<Expression, boolean>();

  /** Nothing if the shader has no function of that name that takes such arguments. */
  protected abstract callOwn(name: string, args: readonly (Value | Place)[], line: number): Value | undefined;
  protected abstract isOwnFunction(name: string): boolean;

  protected value(node: Expression): Value {
    return read(this.code, this.evaluate(node));
  }

  protected condition(node: Expression): Operand {
    return coerced(this.code, this.value(node), BOOL, node.line).operands[0];
  }

  protected writable(item: Value | Place, line: number): Place {
    return isPlace(item) && !item.variable.home ? item : fault(line, 'this cannot be assigned to');
  }

  private evaluate(node: Expression): Value | Place {
    this.code.spend();
    return this.depth.within(() => this.evaluateNode(node));
  }

  private evaluateNode(node: Expression): Value | Place {
    const { code } = this;
    const { line } = node;
    switch (node.kind) {
      case 'literal':
        return scalar(node.base, node.value);
      case 'name':
        return this.placeNamed(node.name, line);
      case 'unary':
        return unary(code, node.operator, this.value(node.operand), line);
      case 'step':
        return this.step(node);
      case 'binary':
        return this.binary(node);
      case 'assign':
        return this.assign(node);
      case 'choose':
        return this.choose(node);
      case 'index':
        return indexed(code, this.evaluate(node.operand), this.value(node.index), line);
      case 'field':
        return field(this.evaluate(node.operand), node.name, line);
      case 'length':
        return scalar('int', elementsOf(this.evaluate(node.operand).type)?.length ?? fault(line, 'this has no length'));
      case 'call':
        return this.call(node);
    }
  }

  private placeNamed(name: string, line: number): Place {
    const meaning = this.meaningOf(name);
    return meaning && 'place' in meaning ? meaning.place : fault(line, `${shown(name)} is not declared`);
  }

  /** Whether working an expression out may change a variable. */
  private mayAssign(node: Expression): boolean {
    const parts = (): Expression[] =>
      Object.values(node)
        .flat()
        .filter((part): part is Expression => typeof part === 'object' && part !== null);
    const assigns =
      node.kind === 'assign' ||
      node.kind === 'step' ||
      (node.kind === 'call' && (node.name === 'modf' || this.isOwnFunction(node.name)));
    const result =
      this.mayAssignCache.get(node) ??
      (assigns || this.depth.within(() => parts().some((part) => this.mayAssign(part))));
    this.mayAssignCache.set(node, result);
    return result;
  }

  /** Works out expressions from left to right, so that none sees what a later one assigns. */
  private inOrder(nodes: readonly Expression[]): (Value | Place)[] {
    const lastAssigning = nodes.findLastIndex((node) => this.mayAssign(node));
    return nodes.map((node, index) => {
      const item = this.evaluate(node);
      if (index >= lastAssigning) return item;
      // A place stays one, in case it is the argument of an `out` parameter.
      return { ...item, operands: snapshot(this.code, read(this.code, item)).operands };
    });
  }

  /** The value of what `inOrder` gave. */
  protected taken(item: Value | Place): Value {
    return 'operands' in item ? { type: item.type, operands: item.operands } : read(this.code, item);
  }

  private step({ operator, operand, isPrefix, line }: Node<'step'>): Value {
    const { code } = this;
    const place = this.writable(this.evaluate(operand), line);
    const before = snapshot(code, asNumeric(read(code, place), line));
    const after = binary(code, operator[0], before, scalar(before.type.base, 1), line);
    write(code, place, after);
    return isPrefix ? after : before;
  }

  private assign({ operator, left, right, line }: Node<'assign'>): Value {
    const { code } = this;
    const place = this.writable(this.evaluate(left), line);
    const given = this.value(right);
    const value = coerced(
      code,
      operator ? binary(code, operator, read(code, place), given, line) : given,
      place.type,
      line,
    );
    write(code, place, value);
    return read(code, place);
  }

  private binary({ operator, left, right, line }: Node<'binary'>): Value {
    if (operator === ',') {
      this.evaluate(left);
      return this.value(right);
    }
    if (operator === '&&' || operator === '||') {
      const settled: Expression = { kind: 'literal', line, base: 'bool', value: Number(operator === '||') };
      const [ifTrue, ifFalse] = operator === '&&' ? [right, settled] : [settled, right];
      return this.choose({ kind: 'choose', line, condition: left, left: ifTrue, right: ifFalse });
    }
    const [first, second] = this.inOrder([left, right]).map((item) => this.taken(item));
    return binary(this.code, operator, first, second, line);
  }

  private choose({ condition, left, right, line }: Node<'choose'>): Value {
    const { code } = this;
    const holds = this.condition(condition);
    const values: Value[] = [];
    const branches = [left, right].map((node) => code.apart(() => values.push(this.value(node))));
    const type = values[converts(values[0].type, values[1].type) ? 1 : 0].type;
    const chosen = typeof holds === 'number' ? Number(holds === 0) : -1;
    if (chosen >= 0 && branches[chosen].length === 0 && isConstant(values[chosen]))
      return coerced(code, values[chosen], type, line);
    const result = newPlace(code, type);
    const [then, otherwise] = branches.map((instructions, index) => (): void => {
      for (const instruction of instructions) code.body.push(instruction);
      write(code, result, coerced(code, values[index], type, line));
    });
    code.when(holds, then, otherwise);
    return read(code, result);
  }

  private call({ name, sizes, args, line }: Node<'call'>): Value {
    const { code } = this;
    const items = this.inOrder(args);
    const type = this.typeNamed(name);
    const own = type ? undefined : this.callOwn(name, items, line);
    if (own) return own;
    const values = items.map((item) => this.taken(item));
    if (type) return construct(code, this.sized(type, sizes, args.length), values, line);
    const numbers = values.filter((value): value is Value<Numeric> => value.type.kind === 'numeric');
    const isNumeric = numbers.length === values.length;
    if (name === 'modf' && isNumeric && args.length === 2) {
      const whole = componentFunction(code, 'trunc', [numbers[0]], line)!;
      const fraction = binary(code, '-', numbers[0], whole, line);
      write(code, this.writable(items[1], line), coerced(code, whole, items[1].type, line));
      return fraction;
    }
    if (name === 'ftransform' && this.stage === 'vertex') {
      const [matrix, vertex] = ['gl_ModelViewProjectionMatrix', 'gl_Vertex'].map((of) =>
        read(code, this.placeNamed(of, line)),
      );
      return binary(code, '*', matrix, vertex, line);
    }
    return (
      this.lookups.call(name, values, line) ??
      (isNumeric
        ? (componentFunction(code, name, numbers, line) ?? vectorFunction(code, name, numbers, line))
        : undefined) ??
      fault(
        line,
        `there is no function ${shown(name)} of (${values
          .map(({ type }) => type.name)
          .join(', ')
          .slice(0, 100)})`,
      )
    );
  }
}
