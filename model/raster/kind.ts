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
}

/** By `Kind`. */
export const KIND_NAMES = [
  'aliased point',
  'aliased line',
  'smooth point',
  'smooth line',
  'multisample point',
  'multisample line',
] as const;

export const isLine = (kind: Kind): boolean => (kind & 1) === 1;
export const isAliased = (kind: Kind): boolean => kind <= Kind.AliasedLine;
export const isSmooth = (kind: Kind): boolean => kind === Kind.SmoothPoint || kind === Kind.SmoothLine;

/** GL 2.1 §3.2.1: MULTISAMPLE acts only with a multisample framebuffer. */
export function multisamples(state: RasterState, surface: Surface): boolean {
  return state.multisample && surface.samples > 1;
}

export function kindOf(line: boolean, state: RasterState, surface: Surface): Kind {
  if (multisamples(state, surface)) return line ? Kind.MultisampleLine : Kind.MultisamplePoint;
  if (line) return state.lineSmooth ? Kind.SmoothLine : Kind.AliasedLine;
  return state.pointSmooth ? Kind.SmoothPoint : Kind.AliasedPoint;
}
