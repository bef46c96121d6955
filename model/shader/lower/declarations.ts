/** Scopes, and what declarations put into them (GLSL 3.30, chapter 4). */
import { declarationOf, type Stage } from '../check/builtInVariables.js';
import { arrayOf, builtInType, structOf, type Struct, type Type } from '../check/types.js';
import { Depth, ShaderFault, shown } from '../faults.js';
import { parse } from '../parse/statements.js';
import type { Declaration, Declarator, Expression, Qualifiers, Sizes, TypeSyntax } from '../parse/syntax.js';
import type { UniformTable } from '../uniforms.js';
import { Builder, Variable } from './code.js';
import { coerced, field, isConstant, newPlace, placeFor, write, type Place, type Value } from './values.js';

/** The length of an array that states none, and that no other declaration gives one. */
const UNSTATED_LENGTH = 32;

/** An input or an output of a stage. Stages match them by name, which for a block's member is `Block.member`. */
export interface Port {
  readonly name: string;
  readonly type: Type;
  /** A geometry shader's input has a place for each vertex. The others have one. */
  readonly places: readonly Place[];
  readonly qualifiers: readonly string[];
  readonly location: number | undefined;
}

type Meaning = { readonly place: Place } | { readonly type: Type };

export abstract class Declarations {
  readonly code = new Builder();
  readonly inputs = new Map<string, Port>();
  readonly outputs = new Map<string, Port>();
  /** The entries of `layout(...) in;` and its kin, as `in triangles` or `out max_vertices`. */
  readonly layout = new Map<string, number>();
  /** What a shader says of a built-in variable that it declares again. */
  readonly builtInQualifiers = new Map<string, readonly string[]>();
  /** The length of a geometry shader's inputs. */
  inputVertices = 0;
  protected readonly depth = new Depth();
  protected readonly globals = new Map<string, Meaning>();
  /** The innermost comes last. */
  protected scopes = [this.globals];

  constructor(
    readonly stage: Stage,
    private readonly uniforms: UniformTable,
  ) {}

  protected abstract value(node: Expression): Value;

  /** A built-in name is declared when it is first used. */
  meaningOf(name: string): Meaning | undefined {
    const known = this.scopes.findLast((scope) => scope.has(name))?.get(name);
    const source = known || !name.startsWith('gl_') ? undefined : declarationOf(name, this.stage);
    if (!source) return known;
    this.withScopes([this.globals], () => this.declare(parse(source).body[0] as Declaration, true));
    return this.globals.get(name);
  }

  protected withScopes<T>(scopes: Map<string, Meaning>[], work: () => T): T {
    const outer = this.scopes;
    this.scopes = scopes;
    const result = work();
    this.scopes = outer;
    return result;
  }

  protected scoped(work: () => void): void {
    this.withScopes([...this.scopes, new Map<string, Meaning>()], work);
  }

  protected bind(name: string, meaning: Meaning): void {
    this.scopes[this.scopes.length - 1].set(name, meaning);
  }

  protected typeNamed(name: string): Type | undefined {
    const meaning = this.meaningOf(name);
    return meaning && 'type' in meaning ? meaning.type : builtInType(meaning ? '' : name);
  }

  protected integer(node: Expression): number {
    const { type, operands } = this.value(node);
    if (typeof operands[0] === 'number' && (type.name === 'int' || type.name === 'uint')) return operands[0];
    throw new ShaderFault(node.line, 'this must be a constant integer');
  }

  /** `unstated` is the length of an outermost `[]`. */
  protected sized(element: Type, sizes: Sizes, unstated = UNSTATED_LENGTH): Type {
    return sizes.reduceRight<Type>((inner, size) => {
      const length = size ? this.integer(size) : unstated;
      if (length < 1) throw new ShaderFault(size?.line ?? 0, 'an array must have elements');
      return arrayOf(inner, length);
    }, element);
  }

  /** Without its sizes. A struct that is defined here comes into scope. */
  protected elementType({ name, members, line }: TypeSyntax, isBlock = false): Type {
    if (!members) return this.typeNamed(name) ?? fault(line, `${shown(name)} is not a type`);
    const fields = members.flatMap(({ type, declarators, qualifiers }) => {
      const element = type ? this.depth.within(() => this.elementType(type)) : fault(line, 'a member has no type');
      const words = [...qualifiers.words, ...qualifiers.layout.keys()];
      return declarators.map(({ name, sizes }) => ({
        name,
        type: this.sized(element, [...sizes, ...type!.sizes]),
        qualifiers: words,
      }));
    });
    const struct = structOf(name, fields);
    if (!isBlock) this.bind(name, { type: struct });
    return struct;
  }

  declare(node: Declaration, isBuiltIn = false): void {
    const { qualifiers, type, declarators, isBlock } = node;
    if (!type) return this.declareLayout(qualifiers);
    if (!isBuiltIn && (type.name === 'gl_PerVertex' || declarators[0]?.name.startsWith('gl_')))
      return this.redeclare(node);
    const element = this.elementType(type, isBlock);
    const unnamed: Declarator = { line: node.line, name: '', sizes: [] };
    for (const declarator of isBlock && declarators.length === 0 ? [unnamed] : declarators) {
      const place = this.allocate(node, declarator, element);
      if (declarator !== unnamed) this.bind(declarator.name, { place });
      else
        for (const { name } of (element as Struct).members)
          this.bind(name, { place: field(place, name, node.line) as Place });
    }
  }

  declareLayout({ words, layout }: Qualifiers): void {
    for (const [name, value] of layout) this.layout.set(`${words[0]} ${name}`, value ? this.integer(value) : 1);
  }

  private redeclare({ qualifiers, declarators, type }: Declaration): void {
    for (const member of type?.members ?? []) this.redeclare(member);
    for (const { name } of declarators)
      this.builtInQualifiers.set(name, [...qualifiers.words, ...qualifiers.layout.keys()]);
  }

  private allocate(node: Declaration, { name, sizes, initializer, line }: Declarator, element: Type): Place {
    const { code } = this;
    const { words } = node.qualifiers;
    const isGlobal = this.scopes.length === 1;
    const isInput =
      words.includes('in') || words.includes('attribute') || (words.includes('varying') && this.stage === 'fragment');
    const isPerVertex = isInput && this.stage === 'geometry' && !name.startsWith('gl_Primitive');
    const given = initializer && this.value(initializer);
    const unstated =
      given?.type.kind === 'array' ? given.type.length : (isPerVertex && this.inputVertices) || undefined;
    const type = this.sized(element, [...sizes, ...node.type!.sizes], unstated);
    const initial = given && coerced(code, given, type, line);
    if (type.size === 0) fault(line, `${shown(name)} has no type`);
    if (words.includes('uniform')) return this.uniform(node, name, type, initial);
    if (words.includes('const') && initial) return placeFor(code, initial);

    // Several shaders of one stage may declare the same global, and an array again with its length.
    const earlier = isGlobal ? this.globals.get(name) : undefined;
    const place =
      earlier && 'place' in earlier && earlier.place.type.size >= type.size
        ? { ...earlier.place, type }
        : newPlace(code, type);
    if (initial) write(code, place, initial);
    const ports = isInput ? this.inputs : (words.includes('out') || words.includes('varying')) && this.outputs;
    if (ports && isGlobal) for (const port of this.portsOf(node, name, place, isPerVertex)) ports.set(port.name, port);
    return place;
  }

  private layoutValue({ qualifiers }: Declaration, name: string): number | undefined {
    const value = qualifiers.layout.get(name);
    return value ? this.integer(value) : undefined;
  }

  private uniform(node: Declaration, name: string, type: Type, initial: Value | undefined): Place {
    const { layout } = node.qualifiers;
    if (initial && !isConstant(initial)) fault(node.line, `the uniform ${shown(name)} does not start as a constant`);
    const isRowMajor = layout.has('row_major') || (this.layout.has('uniform row_major') && !layout.has('column_major'));
    const binding = this.layoutValue(node, 'binding');
    const block = node.isBlock ? { name: node.type!.name, isRowMajor, binding: binding ?? 0 } : undefined;
    const start =
      (initial?.operands as number[] | undefined) ?? (binding === undefined || block ? undefined : [binding]);
    const uniform = { type, block, initial: start, location: this.layoutValue(node, 'location') };
    const uniformAt = this.uniforms.declare(block ? `block ${block.name}` : name, uniform, node.line);
    return { type, variable: new Variable(type.size, { uniformAt }), offset: 0 };
  }

  private portsOf(node: Declaration, name: string, whole: Place, isPerVertex: boolean): Port[] {
    const parts = (place: Place): Place[] => {
      const { type, offset } = place;
      if (type.kind !== 'array') return fault(node.line, `the input ${shown(name)} must be an array`);
      return Array.from({ length: type.length }, (_, i) => ({
        ...place,
        type: type.element,
        offset: offset + i * type.element.size,
      }));
    };
    const portsAt = (path: string, places: Place[], qualifiers: readonly string[], isBlock: boolean): Port[] => {
      const [{ type }] = places;
      if (!isBlock) return [{ name: path, type, places, qualifiers, location: this.layoutValue(node, 'location') }];
      if (type.kind !== 'struct')
        return parts(places[0]).flatMap((_, i) =>
          portsAt(
            `${path}[${i}]`,
            places.map((place) => parts(place)[i]),
            qualifiers,
            true,
          ),
        );
      return type.members.flatMap((member) => {
        const inner = places.map((place) => field(place, member.name, node.line) as Place);
        return portsAt(
          path === 'gl_PerVertex' ? member.name : `${path}.${member.name}`,
          inner,
          [...qualifiers, ...member.qualifiers],
          false,
        );
      });
    };
    return portsAt(
      node.isBlock ? node.type!.name : name,
      isPerVertex ? parts(whole) : [whole],
      node.qualifiers.words,
      node.isBlock,
    );
  }
}

export function fault(line: number, problem: string): never {
  throw new ShaderFault(line, problem);
}
