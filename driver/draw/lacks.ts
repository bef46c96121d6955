/** What a draw can go without, and what that does to the run's numbers. */

/** The names under which the log counts what is not modelled. */
export enum Lack {
  AssemblyPrograms = 'assembly programs',
  ProgramPipelines = 'program pipelines',
  Tessellation = 'tessellation',
  UnknownUniforms = 'uniforms at locations that were never asked for',
  BlocksWithoutData = 'uniform blocks without data',
  CompressedTextures = 'compressed textures',
  ForeignTextures = 'textures from outside GL',
  ImagesWithoutData = 'images without data',
  ImageFormats = 'image formats',
  PixelMaps = 'pixel maps and the imaging subset',
  ShadedPixelRectangles = 'pixel rectangles under a shader',
  FontOutlines = 'outline fonts',
  SmoothPolygons = 'smooth polygons',
  LayeredTargets = 'layered targets',
  Accumulation = 'accumulation buffer',
  ExtraClipPlanes = 'clip planes 6 and 7',
  ColorIndex = 'colour index',
  IndirectDraws = 'indirect draws',
  ArraysWithoutData = 'arrays without data',
  ReadBackArrays = 'arrays that pixels were read into',
  ReadsOutOfRange = 'array reads out of range',
  InterruptedDraws = 'draws interrupted by another thread',
}

const UNBOUNDED: readonly string[] = [
  Lack.ArraysWithoutData,
  Lack.ReadsOutOfRange,
  Lack.ReadBackArrays,
  Lack.Tessellation,
];

/** Whether a draw that lacks this still takes the cycles that it should. */
export const changesOnlyColor = (what: string): boolean => what === (Lack.ColorIndex as string);
/** Whether a draw that lacks this may have more vertices than were counted. */
export const hidesWork = (what: string): boolean => UNBOUNDED.includes(what);

/** A draw that lacks something is approximated if it is drawn, and left out if not. */
export interface Verdict {
  readonly drawn: boolean;
  readonly lacks: readonly string[];
}

export const EXACT: Verdict = { drawn: true, lacks: [] };
/** GL would draw nothing either. */
export const INVISIBLE: Verdict = { drawn: false, lacks: [] };

export function leftOut(what: string): Verdict {
  return { drawn: false, lacks: [what] };
}

export function lacking(verdict: Verdict, what: string): Verdict {
  return verdict.lacks.includes(what) ? verdict : { drawn: verdict.drawn, lacks: [...verdict.lacks, what] };
}
