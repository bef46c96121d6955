import { expect } from 'chai';
import fc from 'fast-check';
import { NATIVE_CODECS } from '../../host/nativeCodecs.js';
import { InputError } from '../../model/errors.js';
import { GL } from '../../model/enums/gl.js';
import { openWorkload } from '../../workloads/open.js';
import { simulate } from '../../pipeline/simulate.js';
import { CaptureWriter, CONTAINERS, snappy } from '../support/captureWriter.js';
import { memorySource } from '../support/reading.js';

const RUNS = Number(process.env.RASTERSIM_MUTATIONS ?? 250);

const SCRIPT = `/* A little of everything. */
glViewport(0, 0, 32, 32); glMatrixMode(GL_PROJECTION); glOrtho(0, 32, 0, 32, -1, 1);
glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT); glEnable(GL_LIGHT0 + 1); glEnable(GL_POINT_SMOOTH);
glPointParameterfv(GL_POINT_DISTANCE_ATTENUATION, {1, 0, 0.25f}); glPointSize(3.f); glLineStipple(2, 0xF0F0);
glNewList(1, GL_COMPILE); glBegin(GL_LINE_LOOP); glVertex2f(1.5, 2e0); glVertex2i(30, 9); glEnd(); glEndList();
glEnableClientState(GL_VERTEX_ARRAY); glVertexPointer(2, GL_FLOAT, 0, {4, 4, 20, 20}); glDrawArrays(GL_POINTS, 0, 2);
glCallList(1); glGetFloatv(GL_POINT_SIZE, &size); // done
`;

const DUMP = `// process.name = "app"
0 @0 eglMakeCurrent(dpy = 0x10, draw = 0x20, read = 0x20, ctx = 0x30) = EGL_TRUE
1 glViewport(x = 0, y = 0, width = 32, height = 32) // fake
2 glGetString(name = GL_VERSION) = "2.1
Mesa"
3 \x1b[1mglGetIntegerv\x1b[0m(pname = GL_SAMPLES, params = &4)
4 glBegin(mode = GL_LINES)
5 glVertex3fv(v = {-0.5, 1e-05, -0})
6 glVertex2f(x = 0.9, y = 0.5)
7 glEnd()
8 eglSwapBuffers(dpy = 0x10, surface = 0x20) = EGL_TRUE
`;

const CAPTURE = new CaptureWriter()
  .call('glXMakeCurrent', [{ pointer: 16 }, 5, { pointer: 48 }], true)
  .call('glViewport', [0, 0, 32, 32])
  .call('glClear', [{ mask: GL.COLOR_BUFFER_BIT }])
  .call('glLineWidth', [{ float: 3 }])
  .call('glColor3dv', [[{ double: 1 }, { double: 0.5 }, { double: 0 }]])
  .call('glEnableClientState', [{ enum: GL.VERTEX_ARRAY }])
  .call('glVertexPointer', [2, { enum: GL.FLOAT }, 0, new Uint8Array(Float32Array.of(-0.5, 0, 0.5, 0.7).buffer)])
  .call('glDrawElements', [{ enum: GL.LINES }, 2, { enum: GL.UNSIGNED_BYTE }, Uint8Array.of(1, 0)])
  .call('glXSwapBuffers', [{ pointer: 16 }, 5])
  .bytes();

const edits = fc.array(
  fc.record({
    kind: fc.constantFrom('replace', 'replace', 'insert', 'delete', 'repeat', 'cut'),
    place: fc.noBias(fc.nat(99999)),
    byte: fc.oneof(fc.nat(15), fc.nat(255), fc.constantFrom(...Buffer.from('0123456789.,-e(){}"&|/*=@\n'))),
  }),
  { minLength: 1, maxLength: 3 },
);
type Edits = typeof edits extends fc.Arbitrary<infer Generated> ? Generated : never;

function mutate(original: Uint8Array, changes: Edits): Uint8Array {
  const bytes = [...original];
  for (const { kind, place, byte } of changes) {
    const at = place % (bytes.length + 1);
    if (kind === 'cut') bytes.length = at;
    else if (kind === 'delete') bytes.splice(at, 1 + (byte % 4));
    else if (kind === 'repeat') bytes.splice(at, 0, ...bytes.slice(at, at + byte));
    else bytes.splice(at, kind === 'replace' ? 1 : 0, byte);
  }
  return Uint8Array.from(bytes);
}

async function fragmentsOf(bytes: Uint8Array): Promise<number> {
  const workload = await openWorkload(memorySource(bytes, 'file', 97), NATIVE_CODECS);
  return (await simulate(workload, { framebuffer: { width: 32, height: 32 } })).report.fragments;
}

describe('a damaged workload @slow', () => {
  const same = (bytes: Uint8Array): Uint8Array => bytes;
  const subjects: [string, Uint8Array, (bytes: Uint8Array) => Uint8Array][] = [
    ['script', Buffer.from(SCRIPT), same],
    ['dump', Buffer.from(DUMP), same],
    ['capture', CAPTURE, (bytes) => snappy(bytes, 150)],
    ...Object.entries(CONTAINERS).map(([name, pack]): (typeof subjects)[0] => [`${name} file`, pack(CAPTURE), same]),
  ];
  for (const [what, original, pack] of subjects) {
    it(`ends in a result or in an error that names the file: a ${what}`, async () => {
      expect(await fragmentsOf(pack(original))).to.be.above(0);
      let refused = 0;
      const property = fc.asyncProperty(edits, async (changes) => {
        try {
          expect(await fragmentsOf(pack(mutate(original, changes)))).to.be.at.least(0);
        } catch (error) {
          if (!(error instanceof InputError)) throw error;
          expect(error.message).to.match(/^file:/);
          refused++;
        }
      });
      await fc.assert(property, { seed: 7, numRuns: RUNS });
      expect(refused, 'both outcomes occur').to.be.within(1, RUNS - 1);
    });
  }
});
