/** The state of points, lines and polygons (GL 2.1, sections 2.14.7 and 3.3 to 3.5). */
import { saturate } from '../../model/clamp.js';
import type { CallTable, Definition, Variant } from '../definition.js';
import { GL } from '../../model/enums/gl.js';
import type { GlProcess } from '../glProcess.js';
import type { GeometrySettings } from '../state/stateStore.js';
import { FACES, scalarParam, takesParams, vectorParam, type Params } from './parameters.js';

/** The steps of the depth buffer, which is what glPolygonOffset's units count. */
const DEPTH_STEPS = 2 ** 24;

const POINT_LIMITS = new Map<number, 'pointSizeMin' | 'pointSizeMax' | 'pointFadeThreshold'>([
  [GL.POINT_SIZE_MIN, 'pointSizeMin'],
  [GL.POINT_SIZE_MAX, 'pointSizeMax'],
  [GL.POINT_FADE_THRESHOLD_SIZE, 'pointFadeThreshold'],
]);

/** NaN is refused along with what is not positive. */
function sizeSetter(field: 'pointSize' | 'lineWidth', takes: string): Definition {
  return {
    takes,
    run: (gl, size: number) => (size > 0 ? gl.state.setRaster(field, size) : gl.raise(GL.INVALID_VALUE)),
  };
}

function modeSetter(field: keyof GeometrySettings, allowed: readonly number[]): Definition {
  return {
    takes: 'mode',
    run(gl, mode: number) {
      if (gl.accepts(mode, allowed)) gl.state.setGeometry(field, mode);
    },
  };
}

function pointParameter(variant: Variant): Definition {
  return {
    takes: takesParams(variant),
    run(gl, pname: number, params: Params) {
      const field = POINT_LIMITS.get(pname);
      if (field) {
        const value = scalarParam(gl, variant, pname, params);
        if (value >= 0) gl.state.setRaster(field, value);
        else gl.raise(GL.INVALID_VALUE);
      } else if (pname === GL.POINT_DISTANCE_ATTENUATION) {
        const terms = vectorParam(gl, variant, pname, params, 3);
        if (terms) gl.state.setRaster('pointAttenuation', [terms[0], terms[1], terms[2]]);
      } else if (pname === GL.POINT_SPRITE_COORD_ORIGIN) {
        const origin = scalarParam(gl, variant, pname, params);
        if (gl.accepts(origin, [GL.LOWER_LEFT, GL.UPPER_LEFT])) gl.context.local.spriteOrigin = origin;
      } else {
        gl.rejectEnum(pname);
      }
    },
  };
}

function polygonOffset(gl: GlProcess, factor: number, units: number): void {
  gl.state.setGeometry('polygonOffsetFactor', factor);
  gl.state.setGeometry('polygonOffsetUnits', units);
}

export const RASTER_CALLS: CallTable = {
  glPointSize: sizeSetter('pointSize', 'size'),
  'glPointParameter{f,i}{,v}': pointParameter,
  'glPointParameter{i,iv}NV': pointParameter,
  glLineWidth: sizeSetter('lineWidth', 'width'),
  glLineStipple: {
    takes: 'factor pattern',
    run(gl, factor: number, pattern: number) {
      gl.state.setRaster('lineStippleRepeat', factor > 1 ? Math.min(factor, 256) | 0 : 1);
      gl.state.setRaster('lineStipplePattern', pattern & 0xffff);
    },
  },
  'glSample{Coverage,MaskSGIS,MaskEXT}': {
    takes: 'value invert',
    run(gl, value: number, invert: number) {
      gl.state.setRaster('sampleCoverageValue', saturate(value));
      gl.state.setRaster('sampleCoverageInvert', invert !== 0);
    },
  },
  glShadeModel: modeSetter('shadeModel', [GL.FLAT, GL.SMOOTH]),
  glProvokingVertex: {
    takes: 'mode',
    run(gl, mode: number) {
      if (gl.accepts(mode, [GL.FIRST_VERTEX_CONVENTION, GL.LAST_VERTEX_CONVENTION]))
        gl.state.setGeometry('firstVertexProvokes', mode === GL.FIRST_VERTEX_CONVENTION);
    },
  },
  glCullFace: modeSetter('cullFaceMode', FACES),
  glFrontFace: modeSetter('frontFace', [GL.CW, GL.CCW]),
  glPolygonMode: {
    takes: 'face mode',
    run(gl, face: number, mode: number) {
      if (!gl.accepts(face, FACES) || !gl.accepts(mode, [GL.POINT, GL.LINE, GL.FILL])) return;
      if (face !== GL.BACK) gl.state.setGeometry('frontPolygonMode', mode);
      if (face !== GL.FRONT) gl.state.setGeometry('backPolygonMode', mode);
    },
  },
  glPolygonOffset: { takes: 'factor units', run: polygonOffset },
  glPolygonOffsetEXT: {
    takes: 'factor bias',
    run: (gl, factor: number, bias: number) => polygonOffset(gl, factor, bias * DEPTH_STEPS),
  },
};
