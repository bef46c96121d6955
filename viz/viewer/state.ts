/** Everything that the user has chosen, and its form in the URL. `undefined` always means the default. */
import type { Theme } from '../shared/palette.js';
import type { Pixel } from './analysis/frameIndex.js';
import type { Span } from './analysis/search.js';

export const TABS = ['frame', 'overview', 'compare'] as const;
export const LAYERS = ['color', 'overdraw', 'cycles', 'misses', 'unit'] as const;
export type Tab = (typeof TABS)[number];
export type Layer = (typeof LAYERS)[number];

/** The point of the picture that is in the middle of its panel, with y up, and the screen pixels to one of its own. */
export interface Camera {
  readonly x: number;
  readonly y: number;
  readonly scale: number;
}

export interface ViewState {
  readonly tab?: Tab;
  /** Which of two traces the first two tabs show. */
  readonly trace?: 'a' | 'b';
  readonly frame?: number;
  /** Which of the frame's targets the picture shows. */
  readonly target?: number;
  /** The cycles that the timeline shows. */
  readonly view?: Span;
  /** The cycles whose pixels are lit. */
  readonly brush?: Span;
  /** The playhead. Without one the frame is finished. */
  readonly cycle?: number;
  /** The one raster unit that the timeline shows. */
  readonly unit?: number;
  /** The role of the unit whose lane is marked. */
  readonly lane?: string;
  readonly pixel?: Pixel;
  /** By its number in the run. With `pixel`, this picks a fragment. */
  readonly primitive?: number;
  readonly layer?: Layer;
  readonly camera?: Camera;
  /** A column of the table of calls, after `-` for descending order. */
  readonly sort?: string;
  readonly theme?: Theme;
  /** Not in the URL. */
  readonly playing?: boolean;
}

/** What belongs to one frame of one trace. */
export const NO_SELECTION: ViewState = {
  target: undefined,
  view: undefined,
  brush: undefined,
  cycle: undefined,
  primitive: undefined,
  playing: undefined,
};

const isCount = (value: number): boolean => Number.isSafeInteger(value) && value >= 0;

/** Anything that does not parse is left at its default. Whether a value fits the trace is for its user to check. */
export function parseState(hash: string): ViewState {
  const fields = new URLSearchParams(hash.replace(/^#/, ''));
  const choice = <T extends string>(key: string, choices: readonly T[]): T | undefined =>
    choices.find((value) => value === fields.get(key));
  const numbers = (key: string, length: number, isValid: (value: number) => boolean): number[] | undefined => {
    const values = (fields.get(key) || 'none').split(',').map(Number);
    return values.length === length && values.every(isValid) ? values : undefined;
  };
  const count = (key: string): number | undefined => numbers(key, 1, isCount)?.[0];
  const span = (key: string): Span | undefined => {
    const ends = numbers(key, 2, Number.isFinite);
    return ends && ends[0] < ends[1] ? [ends[0], ends[1]] : undefined;
  };
  const pixel = numbers('pixel', 2, isCount);
  const camera = numbers('camera', 3, Number.isFinite);
  return {
    tab: choice('tab', TABS),
    trace: choice('trace', ['a', 'b']),
    frame: count('frame'),
    target: count('target'),
    view: span('view'),
    brush: span('brush'),
    cycle: count('cycle'),
    unit: count('unit'),
    lane: fields.get('lane') ?? undefined,
    pixel: pixel && { x: pixel[0], y: pixel[1] },
    primitive: count('primitive'),
    layer: choice('layer', LAYERS),
    camera: camera && camera[2] > 0 ? { x: camera[0], y: camera[1], scale: camera[2] } : undefined,
    sort: /^-?[a-z]+$/.exec(fields.get('sort') ?? '')?.[0],
    theme: choice('theme', ['light', 'dark']),
  };
}

export function formatState(state: ViewState): string {
  const { pixel, camera } = state;
  const fields = {
    ...state,
    playing: undefined,
    pixel: pixel && [pixel.x, pixel.y],
    camera: camera && [camera.x, camera.y, camera.scale],
  };
  const text = (value: unknown): string =>
    encodeURIComponent(typeof value === 'number' ? Number(value.toFixed(2)) : String(value));
  return Object.entries(fields)
    .filter(([, value]) => value !== undefined)
    .map(([key, value]) => `${key}=${[value].flat().map(text).join(',')}`)
    .join('&');
}
