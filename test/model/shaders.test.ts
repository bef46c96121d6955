import { expect } from 'chai';
import { InputError } from '../../model/errors.js';
import { compileProgram } from '../../model/shader/compile.js';
import { ShaderFault, ShaderLimit } from '../../model/shader/faults.js';
import { UniformTable } from '../../model/shader/uniforms.js';
import { Random } from '../../workloads/generate/random.js';
import { box, draw, lines, points, useProgram } from '../support/drawing.js';

const DOT = points([4.5, 4.5]);
const shade = (fragment, scene = DOT) => draw(useProgram({ fragment }) + scene);
const colorOf = async (body, before = '') =>
  (await shade(`#version 130\n${before} void main() { ${body} }`)).pixel(4, 4);
const refusalOf = (run) =>
  run.then(
    () => expect.fail('it ran'),
    (error) => (expect(error).to.be.instanceOf(InputError), error.message),
  );

const VERTEX = `#version 150
  #define TWICE(x) (2.0 * (x))
  in vec4 position; uniform mat4 transforms[2]; out Data { flat int id; vec3 tint; } data;
  struct Pair { vec2 a; float b[2]; };
  void split(in vec4 v, out Pair p) { p = Pair(v.xy, float[2](v.z, v.w)); }
  void main() {
    Pair p; split(transforms[gl_VertexID & 1] * position, p);
    for (int i = 0; i < 3; i++) { if (i == gl_InstanceID) continue; data.tint[i] = TWICE(p.b[i % 2]); }
    data.id = gl_VertexID; gl_PointSize = length(p.a); gl_Position = vec4(p.a, p.b[0], 1);
  }`;
const FRAGMENT = `#version 150
  in Data { flat int id; vec3 tint; } data; uniform sampler2D image; out vec4 color;
  void main() {
    switch (data.id >> 1) { case 0: discard; default: break; }
    color = mix(texture(image, gl_PointCoord), vec4(data.tint, dFdx(data.tint.x)), data.id > 2 ? .5 : 1e-2);
  }`;

describe('shaders', () => {
  it('do 32-bit arithmetic', async () => {
    const body =
      'float big = 16777216. * one; int most = 2147483647 * int(one); gl_FragColor = vec4(big + one == big, most + 1 < 0, 7 / int(2. * one) == 3, 1);';
    expect(await colorOf(body, 'uniform float one = 1.;')).to.deep.equal([255, 255, 255, 255]);
  });

  it('size a point, and discard by gl_PointCoord', async () => {
    const program = useProgram({
      vertex: 'void main() { gl_Position = ftransform(); gl_PointSize = 4.; }',
      fragment: '#version 120\nvoid main() { if (gl_PointCoord.y > .5) discard; gl_FragColor = vec4(1); }',
    });
    const { pixel } = await draw(
      `${program} glEnable(GL_PROGRAM_POINT_SIZE); glEnable(GL_POINT_SPRITE); ${points([8, 8])}`,
    );
    expect(box(0, 15, 0, 15).filter((name) => pixel(...name.split(',').map(Number))[0] > 0)).to.deep.equal(
      box(6, 9, 8, 9),
    );
  });

  it('pay for the helper pixels of their quads', async () => {
    const fragment = 'void main() { gl_FragColor = gl_Color * gl_Color; }';
    expect((await shade(fragment)).report.shading).to.include({
      shadedFragments: 1,
      helperPixels: 3,
      helperShare: 0.75,
    });
    expect((await shade(fragment, lines([0.5, 0.5], [8.5, 0.5]))).report.shading).to.include({
      shadedFragments: 8,
      helperPixels: 8,
    });
  });

  it('can be the bottleneck', async () => {
    const fragment = 'void main() { vec4 c = gl_Color; for (int i = 0; i < 200; i++) c = sin(c); gl_FragColor = c; }';
    expect((await shade(fragment, `glPointSize(16); ${points([8, 8])}`)).report.bottleneck).to.equal('fragmentShader');
  });

  it('keep an index in bounds', async () => {
    const body =
      'float a[2] = float[2](1., 1.); float b = 0.; a[int(gl_FragCoord.x) * 1000] = 1.; gl_FragColor = vec4(a[0], a[1], b, 1);';
    expect(await colorOf(body)).to.deep.equal([255, 255, 0, 255]);
  });

  it('may use the names of JavaScript', async () => {
    expect(
      await colorOf(
        'float constructor = 1., process = 0., eval = 1.; gl_FragColor = vec4(constructor, process, eval, 1);',
      ),
    ).to.deep.equal([255, 0, 255, 255]);
  });

  const bomb = Array.from({ length: 40 }, (_, i) => `#define M${i + 1} M${i} M${i}\n`).join('');
  for (const [what, text] of [
    ['an endless loop', 'void main() { while (gl_FragCoord.x > 0.) gl_FragColor += 1.; }'],
    ['a macro bomb', `#define M0 ;\n${bomb} void main() { M40 }`],
    ['deep nesting', `void main() { gl_FragColor = vec4(${'('.repeat(5000)}1.${')'.repeat(5000)}); }`],
  ]) {
    it(`are refused for ${what}`, async () => expect(await refusalOf(shade(text))).to.match(/shader.*limit/));
  }

  it('that we cannot compile are named by their line, and their draws left out', async () => {
    const { report } = await shade('void main() {\n gl_FragColor = imageLoad(0); }');
    expect(report.unmodelled[0].what).to.match(/line 2.*imageLoad/);
    expect([report.fragments, report.drawShare.leftOut]).to.deep.equal([0, 1]);
  });

  it('end in a kernel or a clear error, however they are damaged @slow', () => {
    const random = new Random(20261220);
    const pick = (count) => Math.floor(random.between(0, count));
    const tokensOf = (text) => text.match(/\s+|[\w.]+|./g);
    const words = [...tokensOf(VERTEX + FRAGMENT), '"', '`', '${', '\\', '4294967296', '1e999', '[]', '-1'];
    const compile = (vertex, fragment) =>
      compileProgram({ shaders: { vertex: [vertex], geometry: [], fragment: [fragment] } }, new UniformTable());
    expect(compile(VERTEX, FRAGMENT).fragment).to.include({ discards: true });
    const ends = { kernel: 0, error: 0 };
    for (let trial = 0; trial < 3000; trial++) {
      const texts = [VERTEX, FRAGMENT].map(tokensOf);
      const damaged = texts[trial % 2];
      for (let edits = 1 + pick(2); edits > 0; edits--)
        damaged.splice(pick(damaged.length), pick(3), ...(pick(3) ? [words[pick(words.length)]] : []));
      try {
        compile(...texts.map((tokens) => tokens.join('')));
        ends.kernel++;
      } catch (error) {
        if (!(error instanceof ShaderFault || error instanceof ShaderLimit))
          expect.fail(`${error.stack}\n${damaged.join('')}`);
        ends.error++;
      }
    }
    expect(Math.min(ends.kernel, ends.error)).to.be.above(100);
  });
});
