const STEPS = 256;
const REACH = 16;

/** e⁻ᵗ at each step of t. It is filled when it is first needed. */
const table = new Float64Array(STEPS * REACH);

function fillTable(): void {
  for (let step = 0; step < table.length; step++) table[step] = Math.exp(-step / STEPS);
}

/** e⁻ᵗ to the last two bits, from a table and a short series. Fog needs it for each fragment, and `Math.exp` is slow. */
export function decay(t: number): number {
  if (!(t >= 0 && t < REACH)) return Math.exp(-t);
  const step = (t * STEPS) | 0;
  if (table[step] === 0) fillTable();
  const r = step / STEPS - t;
  const squared = r * r;
  return table[step] * (1 + r + squared * (1 / 2 + r * (1 / 6) + squared * (1 / 24 + r * (1 / 120))));
}
