/** Immediate mode (GL 2.1, sections 2.6, 2.7 and 2.10). */
import { Attribute, ExtraSlot } from '../../model/commands.js';
import { MAX_TEXTURE_UNITS, MAX_VERTEX_ATTRIBS } from '../bounds.js';
import type { CallTable, Definition, Variant } from '../definition.js';
import { isPrimitiveMode } from '../draw/drawBuilder.js';
import { GL } from '../../model/enums/gl.js';
import type { GlProcess } from '../glProcess.js';
import { ordinal } from '../state/switches.js';

type Components = (gl: GlProcess, x: number, y: number, z: number, w: number) => void;

/** A per-vertex call with `size` components, which come as separate arguments or as one list. */
function perVertex(names: string, size: number, vector: boolean, run: Components): Definition {
  const fromList = (gl: GlProcess, v: readonly number[]): void => run(gl, v[0], v[1], v[2], v[3]);
  const takes = vector ? `v[${size}]` : names.split(' ').slice(0, size).join(' ');
  return { takes, immediate: true, inside: true, run: vector ? fromList : run };
}

function position(size: number, convert: (value: number) => number): Components {
  return (gl, x, y, z, w) =>
    gl.vertex(convert(x), size > 1 ? convert(y) : 0, size > 2 ? convert(z) : 0, size > 3 ? convert(w) : 1);
}

/** Colours and normals given as integers are normalized. */
function normalized(attribute: Attribute, names: string): (variant: Variant) => Definition {
  return ({ size, vector, type: { normalize } }) =>
    perVertex(names, size, vector, (gl, x, y, z, w) =>
      gl.attribute(attribute, normalize(x), normalize(y), normalize(z), size > 3 ? normalize(w) : 1),
    );
}

/** A call that sets one of several extra attributes. `slotOf` says which, or raises the error. */
function indexed(
  first: string,
  { size, vector, normalized, type }: Variant,
  slotOf: (gl: GlProcess, index: number) => number | undefined,
): Definition {
  const convert = normalized ? type.normalize : type.convert;
  const set = (gl: GlProcess, index: number, x: number, y: number, z: number, w: number): void => {
    const slot = slotOf(gl, index);
    if (slot === undefined) return;
    const values = [
      convert(x),
      size > 1 ? convert(y) : 0,
      size > 2 ? convert(z) : 0,
      size > 3 ? convert(w) : 1,
    ] as const;
    // Generic attribute 0 is the position.
    if (slot === ExtraSlot.Generic && (gl.context.draw.open || gl.context.compiler)) gl.vertex(...values);
    else gl.extra(slot, ...values);
  };
  const fromList = (gl: GlProcess, index: number, v: readonly number[]): void => set(gl, index, v[0], v[1], v[2], v[3]);
  const plain = perVertex('x y z w', size, vector, () => {});
  return { ...plain, takes: `${first} ${plain.takes}`, run: vector ? fromList : set };
}

function generic(variant: Variant): Definition {
  return indexed('index', variant, (gl, index) =>
    ordinal(index, 0, MAX_VERTEX_ATTRIBS) === undefined
      ? void gl.defer(() => gl.raise(GL.INVALID_VALUE))
      : ExtraSlot.Generic + index,
  );
}

function rectangle(gl: GlProcess, x1: number, y1: number, x2: number, y2: number): void {
  const { draw, current } = gl.context;
  draw.begin(GL.POLYGON, gl.site);
  draw.vertex(x1, y1, 0, 1, current.values);
  draw.vertex(x2, y1, 0, 1, current.values);
  draw.vertex(x2, y2, 0, 1, current.values);
  draw.vertex(x1, y2, 0, 1, current.values);
  draw.end();
}

export const VERTEX_CALLS: CallTable = {
  glBegin: {
    takes: 'mode',
    run(gl, mode: number) {
      if (isPrimitiveMode(mode)) gl.context.draw.begin(mode, gl.site);
      else gl.raise(GL.INVALID_ENUM);
    },
  },
  glEnd: {
    takes: '',
    inside: true,
    run(gl) {
      if (gl.context.draw.open) gl.context.draw.end();
      else gl.raise(GL.INVALID_OPERATION);
    },
  },
  'glVertex{2,3,4}{s,i,f,d}{,v}': ({ size, vector, type }) =>
    perVertex('x y z w', size, vector, position(size, type.convert)),
  'glColor{3,4}{b,s,i,f,d,ub,us,ui}{,v}': normalized(Attribute.Color, 'red green blue alpha'),
  'glSecondaryColor3{b,s,i,f,d,ub,us,ui}{,v}': normalized(Attribute.SecondaryColor, 'red green blue'),
  'glNormal3{b,s,i,f,d}{,v}': normalized(Attribute.Normal, 'nx ny nz'),
  'glFogCoord{f,d}{,v}': ({ vector }) =>
    perVertex('coord', 1, vector, (gl, coord) => gl.attribute(Attribute.FogCoord, coord, 0, 0, 0)),
  'glEdgeFlag{,v}': ({ vector }) =>
    perVertex('flag', 1, vector, (gl, flag) => gl.attribute(Attribute.EdgeFlag, flag === 0 ? 0 : 1, 0, 0, 0)),
  'glTexCoord{1,2,3,4}{s,i,f,d}{,v}': ({ size, vector }) =>
    perVertex('s t r q', size, vector, (gl, s, t, r, q) =>
      gl.extra(ExtraSlot.TexCoord, s, size > 1 ? t : 0, size > 2 ? r : 0, size > 3 ? q : 1),
    ),
  'glMultiTexCoord{1,2,3,4}{s,i,f,d}{,v}': (variant) =>
    indexed('texture', variant, (_, unit) => ordinal(unit, GL.TEXTURE0, MAX_TEXTURE_UNITS)),
  'glVertexAttrib{1,2,3,4}{s,f,d}{,v}': generic,
  'glVertexAttribI{1,2,3,4}{i,ui}{,v}': generic,
  'glVertexAttribI{4bv,4sv,4ubv,4usv}': generic,
  'glVertexAttrib{4bv,4iv,4ubv,4usv,4uiv,4Nub,4Nbv,4Nsv,4Niv,4Nubv,4Nusv,4Nuiv}': generic,
  'glRect{s,i,f,d}': ({ type: { convert } }) => ({
    takes: 'x1 y1 x2 y2',
    run: (gl, x1: number, y1: number, x2: number, y2: number) =>
      rectangle(gl, convert(x1), convert(y1), convert(x2), convert(y2)),
  }),
  'glRect{s,i,f,d}v': ({ type: { convert } }) => ({
    takes: 'v1[2] v2[2]',
    run: (gl, v1: number[], v2: number[]) =>
      rectangle(gl, convert(v1[0]), convert(v1[1]), convert(v2[0]), convert(v2[1])),
  }),
};
