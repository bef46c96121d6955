import type { RasterState } from '../state.js';
import type { Surface } from '../surface.js';

/** How a primitive is rasterized. Bit 0 is set for lines. */
export enum Kind {
  AliasedPoint = 0,
  AliasedLine = 1,
  SmoothPoint = 2,
  SmoothLine = 3,
  MultisamplePoint = 4,
  MultisampleLine = 5,
  Polygon = 6,
  MultisamplePolygon = 8,
  PixelRectangle = 10,
  Sprite = 12,
  MultisampleSprite = 14,
}

export const KIND_NAMES: Readonly<Record<number, string>> = {
  [Kind.AliasedPoint]: 'aliased point',
  [Kind.AliasedLine]: 'aliased line',
  [Kind.SmoothPoint]: 'smooth point',
  [Kind.SmoothLine]: 'smooth line',
  [Kind.MultisamplePoint]: 'multisample point',
  [Kind.MultisampleLine]: 'multisample line',
  [Kind.Polygon]: 'polygon',
  [Kind.MultisamplePolygon]: 'multisample polygon',
  [Kind.PixelRectangle]: 'pixel rectangle',
  [Kind.Sprite]: 'sprite',
  [Kind.MultisampleSprite]: 'multisample sprite',
};

export const isTriangle = (kind: Kind): boolean => kind >= Kind.Polygon && kind <= Kind.PixelRectangle;
export const isSprite = (kind: Kind): boolean => kind >= Kind.Sprite;
export const isMultisample = (kind: Kind): boolean =>
  kind === Kind.MultisamplePoint ||
  kind === Kind.MultisampleLine ||
  kind === Kind.MultisamplePolygon ||
  kind === Kind.MultisampleSprite;
export const isLine = (kind: Kind): boolean => (kind & 1) === 1;
/** Of points and lines. */
export const isAliased = (kind: Kind): boolean => kind <= Kind.AliasedLine;
/** Whether it is a disc or a rectangle whose coverage is worked out: a smooth or multisample point or line. */
export const hasShape = (kind: Kind): boolean => kind > Kind.AliasedLine && kind < Kind.Polygon;
export const isSmooth = (kind: Kind): boolean => kind === Kind.SmoothPoint || kind === Kind.SmoothLine;

/** GL 2.1 §3.2.1: MULTISAMPLE acts only with a multisample framebuffer. */
export function multisamples(state: RasterState, surface: Surface): boolean {
  return state.multisample && surface.samples > 1;
}

export function kindOf(line: boolean, state: RasterState, surface: Surface): Kind {
  if (!line && state.pointSprite) return multisamples(state, surface) ? Kind.MultisampleSprite : Kind.Sprite;
  if (multisamples(state, surface)) return line ? Kind.MultisampleLine : Kind.MultisamplePoint;
  if (line) return state.lineSmooth ? Kind.SmoothLine : Kind.AliasedLine;
  return state.pointSmooth ? Kind.SmoothPoint : Kind.AliasedPoint;
}
