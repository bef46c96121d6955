import { grouped, percent } from '../../model/format.js';
import type { Report } from '../../pipeline/report.js';
import type { FrameDetail } from './contents.js';

/** How much of a frame is in detail, when that is not all of it. */
export interface DetailShare {
  /** Such as `the first 31.0%`, or `a chosen 2.5%`. */
  readonly share: string;
  /** Such as `the first 31.0% of frame 2 (450 of 1,452 fragments)`. */
  readonly words: string;
}

/** Counted in fragments, or in cycles if it has all of those or, as while bins fill, none. Nothing for a whole frame. */
export function detailShare(frame: FrameDetail, { frames }: Report): DetailShare | undefined {
  if (frame.complete) return undefined;
  const { fragments, selection, start } = frame;
  const { issue } = frame.beats[0];
  const all = frames[frame.index];
  const isInCycles = selection ? !selection.region && fragments.count === 0 : fragments.count >= all.fragments;
  const [part, whole, noun] = isInCycles
    ? [(issue.at(-1) ?? start) - ((selection && issue.at(0)) ?? start), frame.cycles, 'cycles']
    : [fragments.count, all.fragments, 'fragments'];
  const share = `${frame.selection ? 'a chosen' : 'the first'} ${percent(part, whole)}`;
  return { share, words: `${share} of frame ${frame.index} (${grouped(part)} of ${grouped(whole)} ${noun})` };
}
