/** The built-in functions that work on each component by itself (GLSL 3.30, sections 8.1 to 8.3 and 8.6). */
import type { Base, Numeric } from '../check/types.js';
import type { Builder, Operand, Operation } from './code.js';
import {
  ADD,
  comparison,
  DIVIDE,
  MAX,
  MIN,
  MULTIPLY,
  NOT,
  ofBase,
  operation,
  real,
  SELECT,
  slow,
  SUBTRACT,
  test,
} from './operations.js';
import { commonBase, componentwise, withBase, type Value } from './values.js';

type Body = (code: Builder, base: Base, ...operands: Operand[]) => Operand;

/** What the arguments become, which is floats unless said; what the result is, if not the same; and the work. */
interface Definition {
  readonly takes?: Base | 'any';
  readonly gives?: Base;
  readonly body: Body;
}

const just = (work: Operation, rest: Omit<Definition, 'body'> = {}): Definition => ({
  ...rest,
  body: (code, _, ...operands) => code.compute(work, ...operands),
});
const compares = (operator: string): Definition => just(comparison(operator), { takes: 'any', gives: 'bool' });
const clamp: Body = (code, _, value, least, most) => code.compute(MIN, code.compute(MAX, value, least), most);
const FLOOR = operation('Math.floor($0)');
const OF_MATH = [
  'sin',
  'cos',
  'tan',
  'asin',
  'acos',
  'atan',
  'sinh',
  'cosh',
  'tanh',
  'asinh',
  'acosh',
  'atanh',
  'exp',
  'log',
  'log2',
  'sqrt',
];

/** By name and number of arguments. */
const FUNCTIONS: Readonly<Record<string, Definition>> = {
  ...Object.fromEntries(OF_MATH.map((name) => [`${name} 1`, just(slow(`Math.${name}($0)`))])),
  'radians 1': just(real(`$0 * ${Math.PI / 180}`)),
  'degrees 1': just(real(`$0 * ${180 / Math.PI}`)),
  'atan 2': just(slow('Math.atan2($0, $1)')),
  'pow 2': just(slow('Math.pow($0, $1)')),
  'exp2 1': just(slow('Math.pow(2, $0)')),
  'inversesqrt 1': just(slow('1 / Math.sqrt($0)')),
  'abs 1': { takes: 'any', body: (code, base, value) => code.compute(ofBase(base, 'Math.abs($0)', 0), value) },
  'sign 1': just(operation('Math.sign($0)'), { takes: 'any' }),
  'floor 1': just(FLOOR),
  'ceil 1': just(operation('Math.ceil($0)')),
  'trunc 1': just(operation('Math.trunc($0)')),
  'round 1': just(operation('runtime.roundEven($0)')),
  'roundEven 1': just(operation('runtime.roundEven($0)')),
  'fract 1': just(real('$0 - Math.floor($0)')),
  'mod 2': {
    body: (code, _, x, y) =>
      code.compute(SUBTRACT, x, code.compute(MULTIPLY, y, code.compute(FLOOR, code.compute(DIVIDE, x, y)))),
  },
  'min 2': just(MIN, { takes: 'any' }),
  'max 2': just(MAX, { takes: 'any' }),
  'clamp 3': { takes: 'any', body: clamp },
  'mix 3': {
    body: (code, _, x, y, a) =>
      code.compute(ADD, code.compute(MULTIPLY, x, code.compute(SUBTRACT, 1, a)), code.compute(MULTIPLY, y, a)),
  },
  'step 2': just(operation('($1 < $0 ? 0 : 1)')),
  'smoothstep 3': {
    body(code, base, from, to, x) {
      const share = code.compute(DIVIDE, code.compute(SUBTRACT, x, from), code.compute(SUBTRACT, to, from));
      return code.compute(real('$0 * $0 * (3 - 2 * $0)', 4), clamp(code, base, share, 0, 1));
    },
  },
  'isnan 1': just(test('$0 !== $0'), { gives: 'bool' }),
  'isinf 1': just(test('Math.abs($0) === Infinity'), { gives: 'bool' }),
  'floatBitsToInt 1': just(operation('runtime.bitsOf($0)', 0), { gives: 'int' }),
  'floatBitsToUint 1': just(ofBase('uint', 'runtime.bitsOf($0)', 0), { gives: 'uint' }),
  'intBitsToFloat 1': just(operation('runtime.fromBits($0)', 0), { takes: 'int', gives: 'float' }),
  'uintBitsToFloat 1': just(operation('runtime.fromBits($0)', 0), { takes: 'uint', gives: 'float' }),
  'matrixCompMult 2': just(MULTIPLY),
  'lessThan 2': compares('<'),
  'lessThanEqual 2': compares('<='),
  'greaterThan 2': compares('>'),
  'greaterThanEqual 2': compares('>='),
  'equal 2': compares('=='),
  'notEqual 2': compares('!='),
  'not 1': just(NOT, { takes: 'bool' }),
};

/** Nothing if there is no such function. */
export function componentFunction(
  code: Builder,
  name: string,
  args: readonly Value<Numeric>[],
  line: number,
): Value<Numeric> | undefined {
  const key = `${name} ${args.length}`;
  if (key === 'mix 3' && args[2].type.base === 'bool') {
    const base = commonBase(args.slice(0, 2));
    const choices = [withBase(code, args[0], base), withBase(code, args[1], base), args[2]];
    return componentwise(choices, base, line, (x, y, takesY) => code.compute(SELECT, takesY, y, x));
  }
  if (!Object.hasOwn(FUNCTIONS, key)) return undefined;
  const { takes = 'float', gives, body } = FUNCTIONS[key];
  const base = takes === 'any' ? commonBase(args) : takes;
  const converted = args.map((arg) => withBase(code, arg, base));
  return componentwise(converted, gives ?? base, line, (...operands) => body(code, base, ...operands));
}
