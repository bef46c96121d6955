/** How a geometry file is looked at. docs/geometry.md explains each option. */
import { InputError, suggestion } from '../model/errors.js';

export interface View {
  readonly camera?: 'oblique' | 'top' | 'front' | 'side';
  readonly azimuth?: number;
  readonly elevation?: number;
  readonly zoom?: number;
  readonly up?: 'z' | 'y';
  readonly orbit?: number;
  readonly style?: 'wireframe' | 'hidden-line' | 'points';
  readonly order?: 'file' | 'shuffled' | 'morton';
}

export type ViewOption = keyof View;

type Domain =
  { readonly choices: readonly string[] } | { readonly min: number; readonly max: number; readonly isWhole?: true };

/** The first choice is the default. */
export const VIEW_OPTIONS: Readonly<Record<ViewOption, Domain & { readonly doc: string }>> = {
  camera: { choices: ['oblique', 'top', 'front', 'side'], doc: 'where the camera is' },
  azimuth: { min: -360, max: 360, doc: 'its degrees round the model, anticlockwise from the front' },
  elevation: { min: -90, max: 90, doc: 'its degrees above the ground' },
  zoom: { min: 0.001, max: 1e6, doc: 'its magnification; at 1 the whole model fits' },
  up: { choices: ['z', 'y'], doc: "the model's upward axis" },
  orbit: { min: 1, max: 100_000, isWhole: true, doc: 'frames, in one turn round the model' },
  style: { choices: ['wireframe', 'hidden-line', 'points'], doc: 'how a mesh is drawn' },
  order: { choices: ['file', 'shuffled', 'morton'], doc: 'the order of the points, or of the edges' },
};

export const VIEW_NAMES = Object.keys(VIEW_OPTIONS) as readonly ViewOption[];
export const isViewOption = (name: string): name is ViewOption => Object.hasOwn(VIEW_OPTIONS, name);

/** Takes a value as typed, or as a number. */
export function checkViewValue(name: ViewOption, given: unknown): string | number {
  const domain = VIEW_OPTIONS[name];
  const text = String(given).trim().toLowerCase();
  if ('choices' in domain) {
    if (domain.choices.includes(text)) return text;
    throw new InputError(
      `${name} must be one of ${domain.choices.join(', ')}, not ${String(given)}.${suggestion(text, domain.choices)}`,
    );
  }
  const value = text === '' ? NaN : Number(text);
  if (value >= domain.min && value <= domain.max && (!domain.isWhole || Number.isInteger(value))) return value;
  throw new InputError(
    `${name} must be a ${domain.isWhole ? 'whole ' : ''}number from ${domain.min} to ${domain.max}, not ${String(given)}.`,
  );
}

/** Of some options, those of a view that are set, checked. */
export function viewOf(options: Readonly<Partial<Record<ViewOption, unknown>>>): View {
  return Object.fromEntries(
    VIEW_NAMES.filter((name) => options[name] !== undefined).map((name) => [name, checkViewValue(name, options[name])]),
  );
}
