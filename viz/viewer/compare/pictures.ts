import { counted, grouped, percent } from '../../../model/format.js';
import { card, fill, h, swatch, type Child } from '../../shared/dom.js';
import { hideTooltip, showTooltip } from '../../shared/tooltip.js';
import { pixelDifference } from '../analysis/difference.js';
import { packed } from '../canvas.js';
import { heatColor, rampLegend } from '../picture/layers.js';
import { drawGrid } from '../picture/overlays.js';
import { Viewport } from '../picture/viewport.js';
import { packedOf, type Run } from '../run.js';
import type { Store } from '../store.js';
import { button, emptyState, picker, spacer } from '../widgets.js';
import { hexColor, pixelName } from '../words.js';
import type { Image } from '../../../model/fragment/framebuffer.js';

const TITLE = 'Pixel difference';

/** A frame that both traces have a picture of, in each of them, and where the two differ. The three zoom together. */
export async function pictureCard(a: Run, b: Run, store: Store): Promise<HTMLElement> {
  const common = a.trace.picturedFrames.filter((frame) => b.trace.picturedFrames.includes(frame));
  const refusal = (text: string): HTMLElement =>
    card(TITLE, false, emptyState('The pictures cannot be compared', text));
  if (common.length === 0)
    return refusal('The traces have no picture of the same frame. Run both with the same --frames.');

  const frame = common.find((index) => index === store.state.frame) ?? common.at(-1)!;
  const images = (await Promise.all([a.trace.picture(frame), b.trace.picture(frame)])) as Image[];
  const [surface, { width, height }] = images;
  if (width !== surface.width || height !== surface.height) {
    return refusal(
      `A is ${surface.width}×${surface.height} and B is ${width}×${height}. Run both with the same --size.`,
    );
  }
  const [first, second] = images.map(packedOf);
  const { levels, count, largest } = pixelDifference(first, second);
  const ramp = Array.from({ length: 256 }, (_, level) =>
    level === 0 ? 0 : packed(heatColor(Math.sqrt(level / largest))),
  );

  const view = (name: string, paint: (pixels: Int32Array) => void, caption?: Child): HTMLElement => {
    const viewport = new Viewport(store, { width, height, samples: 1 }, name, drawGrid);
    viewport.paint(paint);
    viewport.element.style.aspectRatio = String(Math.max(4 / 3, width / height));
    viewport.element.append(fill(h('div', { class: 'caption' }), caption));
    viewport.element.addEventListener('pointerleave', hideTooltip);
    viewport.element.addEventListener('pointermove', (event) => {
      const pixel = viewport.pixelAt(event);
      if (pixel === undefined) return hideTooltip();
      const line = (side: string, pixels: Int32Array): HTMLElement => {
        const color = hexColor(pixels[(height - 1 - pixel.y) * width + pixel.x]);
        return h('span', {}, swatch(color), `${side} ${color}`);
      };
      showTooltip(event, `Pixel ${pixelName(pixel)}`, line('A', first), line('B', second));
    });
    return h('figure', {}, viewport.element, h('figcaption', {}, name));
  };
  const key = h(
    'div',
    { class: 'key' },
    count > 0 ? 'Levels of 255' : 'No pixel differs',
    count > 0 && rampLegend(largest),
  );
  const views = h(
    'div',
    { class: 'triptych' },
    view('A', (pixels) => pixels.set(first)),
    view('B', (pixels) => pixels.set(second)),
    view(
      'Largest difference in red, green or blue',
      (pixels) => levels.forEach((level, i) => (pixels[i] = ramp[level])),
      key,
    ),
  );

  const summary =
    count === 0
      ? 'the pictures are identical'
      : `${grouped(count)} of ${counted(levels.length, 'pixel')} (${percent(count, levels.length)}), by at most ${largest} of 255`;
  const frames = picker(
    'Frame',
    common.map((index) => [String(index), `Frame ${index}`]),
    (value) => store.set({ frame: Number(value) }),
  );
  frames.value = String(frame);
  const element = card(TITLE, summary, views);
  element.firstElementChild!.append(
    spacer(),
    frames,
    button('Fit', 'Show the whole picture', () => store.set({ camera: undefined })),
  );
  return element;
}
