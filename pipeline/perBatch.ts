/**
 * Keeps what `make` gives for a batch, usually a loop over it, and makes it again only for a different batch object.
 *
 * Hot loops are closures over their batch, here and as arrow-function fields, because V8 then compiles the address and
 * the length of each array into the code. That holds while a loop exists once, as in a run of the command; otherwise
 * the same code just runs at the usual speed.
 */
export function perBatch<Batch, Made>(make: (batch: Batch) => Made): (batch: Batch) => Made {
  let kept: { readonly batch: Batch; readonly made: Made } | undefined;
  return (batch) => {
    if (kept?.batch !== batch) kept = { batch, made: make(batch) };
    return kept.made;
  };
}
