import { cross, least, range } from 'd3';
import { counted } from '../../../model/format.js';
import { fill, h, swatch } from '../../shared/dom.js';
import { hideTooltip, showTooltip } from '../../shared/tooltip.js';
import type { FrameIndex, Pixel } from '../analysis/frameIndex.js';
import { markWritten } from '../analysis/redraw.js';
import type { Span } from '../analysis/search.js';
import { packed } from '../canvas.js';
import type { Navigator } from '../navigator.js';
import type { Scene } from '../run.js';
import { LAYERS, type Layer } from '../state.js';
import { button, emptyState, panel, partNotice, picker, spacer } from '../widgets.js';
import { fragmentCount, hexColor, pixelName, spanName } from '../words.js';
import { createLayer, LAYER_NAMES, type PictureLayer } from './layers.js';
import { drawOverlays } from './overlays.js';
import { transport } from './transport.js';
import { Viewport } from './viewport.js';
import { detailCommand } from './detailCommand.js';

const LIT = '#ffd23f';
const ZOOM_STEP = 2.5;
/** Zoomed out, a line is thinner than the pointer can aim, so a miss by this many screen pixels still hits it. */
const AIM_PIXELS = 3;

export function picturePanel(navigator: Navigator): HTMLElement {
  const { frame, pictures } = navigator.scene;
  if (frame && pictures) return livePanel(navigator, frame, pictures);
  const reason = frame ? 'The framebuffer is too large to keep in a trace.' : 'The trace has no frame in detail.';
  return panel('Pixels', [], emptyState('No picture', reason));
}

/** Turns a picture to dark grey, so that lit pixels stand out on any colours. */
function dim(pixels: Int32Array): void {
  for (let i = 0; i < pixels.length; i++) {
    const color = pixels[i];
    pixels[i] = 0x010101 * (((color & 255) + 2 * ((color >> 8) & 255) + ((color >> 16) & 255)) >> 4);
  }
}

/** The nearest pixel within `reach` that has a fragment, or else the pixel itself. */
function nearestDrawn(frame: FrameIndex, pixel: Pixel, reach: number, cycle: number | undefined): Pixel {
  const offsets = range(-reach, reach + 1);
  const drawn = cross(offsets, offsets, (dx, dy) => ({ x: pixel.x + dx, y: pixel.y + dy })).filter((near) => {
    const [latest] = frame.fragmentsAt(near, cycle);
    return latest !== undefined;
  });
  return least(drawn, ({ x, y }) => Math.hypot(x - pixel.x, y - pixel.y)) ?? pixel;
}

/** Claims nothing about cycles for which this frame has no fragments. */
function brushText({ span, detail, part }: FrameIndex, brush: Span, written: number): string {
  const known: Span = [Math.max(brush[0], span[0]), Math.min(brush[1], span[1])];
  const frame = `${part ? `${part.share} of ` : ''}frame ${detail.index}`;
  if (known[0] >= known[1]) return `The selected cycles are outside ${frame}`;
  const isAll = detail.complete && known[0] === brush[0] && known[1] === brush[1];
  return `${counted(written, 'fragment')} ${isAll ? '' : `of ${frame} `}written in cycles ${spanName(known)}`;
}

function livePanel(navigator: Navigator, frame: FrameIndex, pictures: NonNullable<Scene['pictures']>): HTMLElement {
  const { store } = navigator;
  let name: Layer = 'color';
  let layer: PictureLayer = createLayer(name, frame, pictures);
  const zoomText = h('span', { class: 'muted number' });
  const viewport: Viewport = new Viewport(store, frame.surface, 'The frame', (context, view) => {
    drawOverlays(context, view, navigator, { colorAt: (pixel) => viewport.colorAt(pixel), valueAt: layer.valueAt });
    zoomText.textContent = view.scale < 4 ? `${Math.round(100 * view.scale)}%` : `${Math.round(view.scale)}×`;
  });
  const caption = h('div', { class: 'caption', role: 'status' });
  viewport.element.append(caption);

  const layers = picker(
    'Layer',
    LAYERS.map((value) => [value, LAYER_NAMES[value]]),
    (value) => store.set({ layer: value as Layer }),
  );
  const { targets } = frame.detail;
  const targetPicker = picker(
    'Target',
    targets.map(({ name, width, height, samples }, index) => [
      String(index),
      `${name}, ${width}×${height}${samples > 1 ? ` ×${samples}` : ''}`,
    ]),
    (value) => store.set({ target: Number(value), pixel: undefined, primitive: undefined, camera: undefined }),
  );
  targetPicker.value = String(frame.target);
  const tools = [
    ...(targets.length > 1 ? [targetPicker] : []),
    layers,
    spacer(),
    zoomText,
    button('−', 'Zoom the picture out (X)', () => viewport.zoomBy(1 / ZOOM_STEP, navigator.pixel), 'picture-out'),
    button('+', 'Zoom the picture in (Z)', () => viewport.zoomBy(ZOOM_STEP, navigator.pixel), 'picture-in'),
    button('Fit', 'Show the whole picture', () => store.set({ camera: undefined })),
  ];
  const notice = partNotice(
    frame.part,
    frame.detail.heat
      ? 'playback shows no more; the finished picture and heat maps are whole'
      : 'heat maps and playback show no more; the finished picture is whole',
  );
  const element = panel(
    'Pixels',
    tools,
    notice,
    detailCommand(navigator, frame),
    viewport.element,
    transport(navigator, frame),
  );

  store.watch(element, ['layer', 'cycle', 'brush'], () => {
    const { brush, layer: wanted = 'color' } = store.state;
    if (wanted !== name) layer = createLayer((name = wanted), frame, pictures);
    layers.value = name;
    viewport.paint((pixels) => {
      layer.paint(pixels, navigator.cycle);
      if (brush === undefined) return void fill(caption, layer.legend);
      dim(pixels);
      const written = markWritten(frame, brush, pixels, packed(LIT));
      const text = h('span', {}, swatch(LIT), brushText(frame, brush, written));
      const clear = button('Clear', 'Clear the selected cycles (Esc)', () => store.set({ brush: undefined }));
      fill(caption, h('div', { class: 'key' }, text, clear));
    });
  });
  store.watch(element, ['pixel', 'primitive'], () => viewport.draw());

  const aimedAt = (event: MouseEvent): Pixel | undefined => {
    const pixel = viewport.pixelAt(event);
    return (
      pixel && nearestDrawn(frame, pixel, Math.floor(Math.min(AIM_PIXELS / viewport.camera.scale, 16)), navigator.cycle)
    );
  };
  const canvas = viewport.element.querySelector('canvas')!;
  canvas.addEventListener('click', (event) => {
    const pixel = aimedAt(event);
    if (pixel) navigator.selectPixel(pixel);
  });
  canvas.addEventListener('pointerleave', hideTooltip);
  canvas.addEventListener('pointermove', (event) => {
    const pixel = event.buttons === 0 ? aimedAt(event) : undefined;
    if (pixel === undefined) return hideTooltip();
    const fragments = [...frame.fragmentsAt(pixel, navigator.cycle)].length;
    const color = hexColor(viewport.colorAt(pixel));
    const value = layer.valueAt
      ? `${LAYER_NAMES[name]}: ${layer.valueAt(pixel) ?? 0}`
      : !store.state.brush && h('span', {}, swatch(color), color);
    showTooltip(event, `Pixel ${pixelName(pixel)}`, value, fragmentCount(frame, fragments));
  });
  return element;
}
