/** A shader's syntax tree. It holds names and no types. */

interface Located {
  readonly line: number;
}

export type Expression = Located &
  (
    | { readonly kind: 'literal'; readonly value: number; readonly base: 'float' | 'int' | 'uint' | 'bool' }
    | { readonly kind: 'name'; readonly name: string }
    | { readonly kind: 'unary'; readonly operator: string; readonly operand: Expression }
    /** `++` or `--`. */
    | { readonly kind: 'step'; readonly operator: string; readonly operand: Expression; readonly isPrefix: boolean }
    | { readonly kind: 'binary'; readonly operator: string; readonly left: Expression; readonly right: Expression }
    /** The operator is that of a compound assignment, or empty. */
    | { readonly kind: 'assign'; readonly operator: string; readonly left: Expression; readonly right: Expression }
    | { readonly kind: 'choose'; readonly condition: Expression; readonly left: Expression; readonly right: Expression }
    | { readonly kind: 'index'; readonly operand: Expression; readonly index: Expression }
    | { readonly kind: 'field'; readonly operand: Expression; readonly name: string }
    | { readonly kind: 'length'; readonly operand: Expression }
    /** Of a function or of a constructor, which may be of an array. */
    | { readonly kind: 'call'; readonly name: string; readonly sizes: Sizes; readonly args: readonly Expression[] }
  );

/** An array's sizes, outermost first. Null is `[]`. */
export type Sizes = readonly (Expression | null)[];

export interface Qualifiers {
  /** Such as `uniform`, `out` or `flat`. */
  readonly words: readonly string[];
  /** Null for an entry with no value. */
  readonly layout: ReadonlyMap<string, Expression | null>;
}

export interface TypeSyntax extends Located {
  /** Empty for a struct that has none. */
  readonly name: string;
  /** Present where a struct or a block is defined. */
  readonly members?: readonly Declaration[];
  readonly sizes: Sizes;
}

export interface Declarator extends Located {
  readonly name: string;
  readonly sizes: Sizes;
  readonly initializer?: Expression;
}

export interface Declaration extends Located {
  readonly kind: 'declaration';
  readonly qualifiers: Qualifiers;
  /** None in `layout(points) in;` and `invariant gl_Position;`. */
  readonly type: TypeSyntax | undefined;
  readonly isBlock: boolean;
  readonly declarators: readonly Declarator[];
}

export interface FunctionSyntax extends Located {
  readonly kind: 'function';
  readonly name: string;
  readonly returns: TypeSyntax;
  readonly parameters: readonly Declaration[];
  /** None for a prototype. */
  readonly body: readonly Statement[] | undefined;
}

export type Statement =
  | Declaration
  | FunctionSyntax
  | (Located &
      (
        | { readonly kind: 'block'; readonly body: readonly Statement[] }
        | { readonly kind: 'expression'; readonly value: Expression }
        | {
            readonly kind: 'if';
            readonly condition: Expression;
            readonly then: Statement;
            readonly otherwise?: Statement;
          }
        | {
            readonly kind: 'loop';
            readonly start?: Statement;
            readonly condition?: Expression | Declaration;
            readonly step?: Expression;
            readonly testsFirst: boolean;
            readonly body: Statement;
          }
        | { readonly kind: 'switch'; readonly value: Expression; readonly body: readonly Statement[] }
        /** No value is `default`. */
        | { readonly kind: 'case'; readonly value?: Expression }
        | { readonly kind: 'return'; readonly value?: Expression }
        | { readonly kind: 'break' | 'continue' | 'discard' }
      ));
