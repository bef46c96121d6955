/**
 * Keeps what `make` gives for a batch, usually a loop over it, and makes it again only for a different batch object.
 *
 * Hot loops are closures over their batch, here and as arrow-function fields, because V8 then compiles the address and
 * the length of each array into the code, which makes a simple loop up to three times as fast. That holds while a loop
 * exists once, as in one run; otherwise the same code just runs at the usual speed. V8 misses what a loop reads
 * from the closure only inside itself, so each first copies what it needs to locals.
 */
export function perBatch<Batch extends object, Made>(make: (batch: Batch) => Made): (batch: Batch) => Made {
  const made = new WeakMap<Batch, Made>();
  return (batch) => made.get(batch) ?? made.set(batch, make(batch)).get(batch)!;
}

/** The same as one function, of the batch and of what the loop takes. */
export function batchLoop<Batch extends object, Given = void>(
  make: (batch: Batch) => (given: Given) => void,
): (batch: Batch, given: Given) => void {
  const loopOver = perBatch(make);
  return (batch, given) => loopOver(batch)(given);
}
