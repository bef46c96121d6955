/** Whether a run that is not whole still has grounds for a verdict. docs/report.md gives the rule. */
import { counted, grouped, percent } from '../../model/format.js';
import { PRIMITIVE_KINDS, type Doubt, type DrawShare, type PrimitiveShare, type Unmodelled } from '../../driver/log.js';
import type { Bottleneck } from './bottleneck.js';
import type { Totals } from './ledger.js';

/** The `bottleneck` of a run that has no grounds for one. */
export const NO_VERDICT = 'unknown';

/** Work in doubt of up to this share could only choose between causes that are as good as tied. */
const NEGLIGIBLE = 0.01;
const MAX_REASONS = 4;

export function couldChangeVerdict(doubt: Doubt, { vertices, fragments }: Totals): boolean {
  return doubt.vertices > NEGLIGIBLE * vertices || doubt.pixels > NEGLIGIBLE * fragments;
}

export function noVerdict(unmodelled: readonly Unmodelled[]): Bottleneck {
  const reasons = unmodelled.toSorted((a, b) => b.count - a.count).map(({ what }) => what);
  const more = reasons.length > MAX_REASONS ? ` and ${reasons.length - MAX_REASONS} more` : '';
  return {
    bottleneck: NO_VERDICT,
    explanation: `What was left out or approximated could change the answer: ${reasons.slice(0, MAX_REASONS).join(', ')}${more}.`,
  };
}

interface Shares {
  readonly drawShare: DrawShare;
  readonly primitiveShare?: PrimitiveShare;
}

/** A stored report's verdict. One from before primitives were counted cannot show that its omissions were small. */
export function verdictOf(report: Bottleneck & Shares & { readonly unmodelled: readonly Unmodelled[] }): Bottleneck {
  return isPartial(report.drawShare) && !report.primitiveShare ? noVerdict(report.unmodelled) : report;
}

export function isPartial({ leftOut, approximated }: DrawShare): boolean {
  return leftOut + approximated > 0;
}

function describeShare({ total, leftOut, approximated }: DrawShare, noun: string): string {
  const parts = [
    leftOut > 0 && `${grouped(leftOut)} (${percent(leftOut, total)}) left out`,
    approximated > 0 && `${grouped(approximated)} (${percent(approximated, total)}) approximated`,
  ].filter(Boolean);
  return `of ${counted(total, noun)}, ${parts.join(' and ') || 'none left out'}`;
}

const NOUNS = { points: 'point', lines: 'line', polygons: 'polygon', pixelRectangles: 'pixel rectangle' };

/** Such as `of 291 draws, 3 (1.0%) left out`, and then the same for each kind of primitive. Nothing for a whole run. */
export function describeShares({ drawShare, primitiveShare }: Shares): string[] {
  if (!isPartial(drawShare)) return [];
  const kinds = PRIMITIVE_KINDS.flatMap((kind) =>
    primitiveShare?.[kind].total ? [describeShare(primitiveShare[kind], NOUNS[kind])] : [],
  );
  return [describeShare(drawShare, 'draw'), ...kinds];
}
