/** For a frame that is only partly in detail: the command that would give detail to what the user is looking at. */
import { clamp } from '../../../model/clamp.js';
import { fill, h, type Child } from '../../shared/dom.js';
import type { FrameIndex } from '../analysis/frameIndex.js';
import type { Navigator } from '../navigator.js';
import { commandPieces, copyButton } from '../../shared/command.js';

const REGION_SIDE = 32;

/** The selected cycles; or else the pixels around the selected one; or else the cycles in view. */
function optionsFor(
  { store, pixel }: Navigator,
  { detail, surface, span }: FrameIndex,
): [what: string, options: string] {
  const { brush, view } = store.state;
  const { index, start, cycles } = detail;
  if (pixel && !brush) {
    const [x, y] = [
      clamp(pixel.x - REGION_SIDE / 2, 0, surface.width - 1),
      clamp(pixel.y - REGION_SIDE / 2, 0, surface.height - 1),
    ];
    return ['around the selected pixel', `--frames ${index} --detail-region ${x},${y},${REGION_SIDE}x${REGION_SIDE}`];
  }
  const end = start + cycles;
  const [rest, restWords] = span[1] < end ? [span[1], 'in the cycles that follow'] : [start, "from the frame's start"];
  const [from, to] = brush ?? view ?? [rest, end];
  const unselected = view ? 'in the cycles in view' : restWords;
  const what = brush ? 'in the selected cycles' : unselected;
  return [what, `--detail-cycles ${Math.max(0, Math.floor(from))}-${Math.ceil(to)}`];
}

export function detailCommand(navigator: Navigator, frame: FrameIndex): Child {
  if (frame.part === undefined) return false;
  const [words, code] = [h('span'), h('code', { id: 'detail-command' })];
  const element = h(
    'p',
    { class: 'notice part' },
    words,
    code,
    copyButton(code, () => code.textContent),
  );
  const { command } = navigator.scene.run.trace;
  navigator.store.watch(element, ['brush', 'view', 'pixel'], () => {
    const [what, options] = optionsFor(navigator, frame);
    words.textContent = `For detail ${what}${command ? ': ' : ', repeat the run with '}`;
    fill(code, ...commandPieces(command ? `${command} ${options} --out detail` : options));
  });
  return element;
}
