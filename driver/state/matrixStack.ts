import type { Matrix } from '../../model/state.js';
import { MAX_MATRIX_STACK_DEPTH } from '../bounds.js';
import { IDENTITY, multiply, type Elements } from './matrix.js';

const MATRIX_BYTES = 128;
const POOL_BYTES = 64 * MATRIX_BYTES;
let pool = new ArrayBuffer(0);
let poolUsedBytes = 0;

/** A copy of a matrix. A typed array with a buffer of its own costs several times as much to make as a view. */
function pooledCopy(elements: Elements): Float64Array {
  if (poolUsedBytes === pool.byteLength) [pool, poolUsedBytes] = [new ArrayBuffer(POOL_BYTES), 0];
  const copy = new Float64Array(pool, poolUsedBytes, 16);
  poolUsedBytes += MATRIX_BYTES;
  copy.set(elements);
  return copy;
}

/** One of GL's matrix stacks. The top is changed in place until someone else holds it, and copied then. */
export class MatrixStack {
  private readonly below: Matrix[] = [];
  private top: Float64Array = IDENTITY;
  private shared = true;

  get depth(): number {
    return this.below.length + 1;
  }

  /** The top matrix, which will never change from now on. */
  share(): Matrix {
    this.shared = true;
    return this.top;
  }

  load(elements: Elements): void {
    if (this.shared) this.top = pooledCopy(elements);
    else this.top.set(elements);
    this.shared = false;
  }

  multiply(elements: Elements): void {
    if (this.shared) this.load(this.top);
    multiply(this.top, elements);
  }

  /** False when the stack is full. */
  push(): boolean {
    if (this.depth === MAX_MATRIX_STACK_DEPTH) return false;
    this.below.push(this.share());
    return true;
  }

  /** False when there is nothing to pop. */
  pop(): boolean {
    const matrix = this.below.pop();
    if (!matrix) return false;
    this.top = matrix;
    this.shared = true;
    return true;
  }
}
