import { expect } from 'chai';
import { parseAxis } from '../../explore/axes.js';
import { readStudyFile } from '../../explore/studyFile.js';
import { readArchitectureFile } from '../../workloads/architectureFile.js';
import { MAX_STATEMENT_CHARS } from '../../workloads/limits.js';
import { scriptWorkload } from '../../workloads/open.js';
import { simulate } from '../../pipeline/simulate.js';
import { CaptureWriter, CONTAINERS } from '../support/captureWriter.js';
import { pixelSpace } from '../support/drawing.js';
import { readAll, readBytes, refusal } from '../support/reading.js';

const POINT = 'glPointSize(3); glBegin(GL_POINTS); glVertex2f(0, 0); glEnd();';
const run = async (script, framebuffer = {}) =>
  (await simulate(scriptWorkload(script, 'a.gl'), { framebuffer })).report;
const litPixels = async (script) =>
  (await simulate(scriptWorkload(script))).image().data.filter((byte, at) => at % 4 === 0 && byte > 0).length;

describe('a script', () => {
  it('may start with any white space', async () => {
    const spaces = ['\n', '\r', '\t', '\f', '\v', ' '];
    for (const start of spaces.flatMap((a) => spaces.flatMap((b) => [a + b, `${a}${b}\r\n`]))) {
      expect((await readBytes(start + POINT)).calls, JSON.stringify(start)).to.have.length(4);
    }
  });

  it('may declare the outputs of its queries in any way that C does', async () => {
    const declarations = `static GLfloat size; extern const GLint *p, q[ 4 ];
      unsigned int n; GLint64 big; volatile double m[4][2 * 2]; size_t /* bytes */ length,
        other;`;
    const { queries } = await run(`${declarations} glGetFloatv(GL_POINT_SIZE, &size);`);
    expect(queries).to.eql([{ call: 'glGetFloatv', value: [1], parameter: 'GL_POINT_SIZE', at: 'a.gl:3' }]);
    expect((await readBytes(`${declarations}\n${POINT}`, 7)).calls).to.have.length(4);
    expect(await refusal(run('static void draw() { glEnd(); }'))).to.include('no variables, loops or functions');
  });

  it('may write an array of arrays with braces within braces', async () => {
    const mesh = 'glMapGrid1f(4, 0, 1); glEnable(GL_MAP1_VERTEX_3); glEvalMesh1(GL_LINE, 0, 4);';
    const arrays = 'glEnableClientState(GL_VERTEX_ARRAY); glDrawArrays(GL_LINES, 0, 2);';
    for (const script of [
      `glMap1f(GL_MAP1_VERTEX_3, 0, 1, 3, 2, {{0.5, 2.5, 0}, {20.5, 2.5, 0}}); ${mesh}`,
      `glVertexPointer(2, GL_FLOAT, 0, {{0.5, 2.5}, {20.5, 2.5}}); ${arrays}`,
      `glMultMatrixf({{2,0,0,0}, {0,1,0,0}, {0,0,1,0}, {0,0,0,1}}); glVertexPointer(2, GL_FLOAT, 0, {{{0.25, 2.5}}, {{10.25, 2.5}}}); ${arrays}`,
    ]) {
      expect((await run(pixelSpace(32) + script)).fragments).to.equal(20);
    }
    expect(await refusal(run('glVertexPointer(2, GL_FLOAT, 0, {{1, 2}, {3}});'))).to.include(
      'rows of different lengths',
    );
  });

  it('runs gluPickMatrix, which makes a region fill the viewport', async () => {
    const script = `glViewport(0, 0, 64, 64); gluPickMatrix(12, 20, 8, 8, {0, 0, 64, 64}); glOrtho(0, 64, 0, 64, -1, 1);
      glBegin(GL_LINES); glVertex2f(9.0625, 20.0625); glVertex2f(11.0625, 20.0625); glEnd();`;
    // The region starts at (8, 16) and is magnified 8 times: from (8.5, 32.5) to (24.5, 32.5).
    const { data } = (await simulate(scriptWorkload(script))).image();
    const lit = [...Array(64 * 64).keys()].filter((pixel) => data[4 * pixel] > 0);
    expect(lit).to.eql([...Array(16).keys()].map((x) => (63 - 32) * 64 + 8 + x));
  });

  it('is told to record any other helper, and is still told of a misspelling', async () => {
    for (const call of [
      'glutWireSphere(0.5, 8, 8)',
      'gluSphere(quadric, 1, 8, 8)',
      'glutInit(&argc, argv)',
      'glfwPollEvents()',
    ]) {
      expect(await refusal(run(call))).to.match(/^a\.gl:1: \w+ is a helper from .*apitrace trace/);
    }
    expect(await refusal(run('gluPerspectve(60, 1, 1, 9)'))).to.include('Did you mean gluPerspective?');
  });

  it('draws nothing after any call that turns the draw buffer off', async () => {
    expect(await litPixels(`glNamedFramebufferDrawBuffer(1, GL_NONE); ${POINT}`)).to.equal(9);
    for (const call of [
      'glNamedFramebufferDrawBuffer(0, GL_NONE)',
      'glNamedFramebufferDrawBuffers(0, 1, {GL_NONE})',
      'glFramebufferDrawBufferEXT(0, GL_NONE)',
    ]) {
      expect(await litPixels(`${call}; ${POINT}`), call).to.equal(0);
    }
  });

  it('is told when its vertices come from pixels that were read back', async () => {
    const { drawShare } =
      await run(`glBindBuffer(GL_PIXEL_PACK_BUFFER, 1); glBufferData(GL_PIXEL_PACK_BUFFER, 16, NULL, GL_STREAM_COPY);
      glReadPixels(0, 0, 1, 1, GL_RGBA, GL_FLOAT, 0); glBindBuffer(GL_ARRAY_BUFFER, 1);
      glVertexPointer(4, GL_FLOAT, 0, 0); glEnableClientState(GL_VERTEX_ARRAY); glDrawArrays(GL_POINTS, 0, 1);`);
    expect(drawShare.leftOut).to.equal(1);
  });

  it('may have a comment as long as the limit, and no longer @slow', async () => {
    for (const [open, close] of [
      ['/*', '*/'],
      ['//', ''],
    ]) {
      const script = (chars) => `${open}${'x'.repeat(chars - 2 - close.length)}${close}\nglEnd();`;
      expect((await readBytes(script(MAX_STATEMENT_CHARS), 2 ** 18)).calls).to.have.length(1);
      for (const read of [(text) => readBytes(text, 2 ** 18), (text) => readAll(scriptWorkload(text))]) {
        expect(await refusal(read(script(MAX_STATEMENT_CHARS + 1)))).to.include(':1: a line, call or comment is over');
      }
    }
  });
});

describe('a capture of Direct3D', () => {
  for (const name of ['Direct3DCreate9', 'D3D11CreateDevice', 'CreateDXGIFactory1', 'IDirect3DDevice9::Clear']) {
    it(`that starts with ${name} is refused as such, in every container and as a dump`, async () => {
      const writer = new CaptureWriter();
      writer.call(name, []);
      const files = [...Object.values(CONTAINERS).map((pack) => pack(writer.bytes())), `0 ${name}(this = 0x10)\n`];
      for (const file of files) expect(await refusal(readBytes(file))).to.include('Direct3D or its kin');
    });
  }
});

describe('a dump', () => {
  const start = (config) => `0 glXChooseFBConfig(dpy = 0x1, screen = 0, attribList = {0}, nitems = &2) = {0x10, 0x20}
9 glXCreateNewContext(dpy = 0x1, config = ${config}, renderType = 0, shareList = NULL, direct = True) = 0xa
10 glXMakeCurrent(dpy = 0x1, drawable = 2, ctx = 0xa) = True
`;
  const query = '1 glXGetFBConfigAttrib(dpy = 0x1, config = 0x20, attribute = GLX_SAMPLES, value = &4) = 0\n';
  const HOW = 'apitrace dump -v --thread-ids';

  it('warns when it leaves out the queries that picked its pixel format', async () => {
    expect((await run(start('0x20'))).warnings.join())
      .to.include('1 sample a pixel is a guess')
      .and.include(HOW);
    expect((await run(start('0x10'))).warnings).to.eql([]);
    expect((await run(start('0x20'), { samples: 4 })).warnings).to.eql([]);
    expect(await run(query + start('0x20'))).to.deep.include({
      warnings: [],
      framebuffer: { width: 640, height: 480, samples: 4 },
    });
  });

  it('warns when it has no thread ids and they could matter', async () => {
    const second = '11 glXMakeCurrent(dpy = 0x1, drawable = 3, ctx = 0xb) = True\n';
    const release = '11 glXMakeCurrent(dpy = 0x1, drawable = 0, ctx = NULL) = True\n';
    for (const rest of [second, `${release}12 glFlush()\n`]) {
      expect((await run(start('0x10') + rest)).warnings.join())
        .to.include('no thread ids')
        .and.include(HOW);
      expect((await run((start('0x10') + rest).replace(/^\d+ /gm, '$&@0 '))).warnings).to.eql([]);
    }
    expect((await run(start('0x10') + release)).warnings).to.eql([]);
  });
});

describe('a file of settings', () => {
  const settings = (text) => readArchitectureFile(Buffer.from(text), 'a.yaml').settings;

  it('may give units, and switches and choices in any case', () => {
    for (const [key, text, value] of [
      ['cache.sizeBytes', '64KiB', 65536],
      ['cache.sizeBytes', '0.5 MB', 524288],
      ['cache.sizeBytes', '16_384', 16384],
      ['clockMHz', '1.2 GHz', 1200],
      ['memory.latency', '80 cycles', 80],
      ['memory.ideal', '"True"', true],
      ['cache.fastClear', 'off', false],
      ['fragmentGen.traversal', 'BoundingBox', 'boundingBox'],
    ]) {
      expect(settings(`${key}: ${text}`)).to.eql({ [key]: value });
    }
    expect(parseAxis('cache.sizeBytes', '4KiB..16KiB:x2', '').values).to.eql([4096, 8192, 16384]);
    expect(parseAxis('memory.ideal', 'True,FALSE', '').values).to.eql([true, false]);
    for (const line of ['cache.sizeBytes: 64Kb', 'memory.latency: 1KiB'])
      expect(() => settings(line)).to.throw('must be');
  });

  it('is refused when its aliases would expand without bound, wherever they are', async () => {
    const tower = (open, item, close) =>
      [...Array(30).keys()]
        .map((n) => `  k${n + 1}: &a${n + 1} ${open}${[0, 1].map((i) => item(i, `*a${n}`))}${close}`)
        .join('\n');
    for (const levels of [
      tower('{', (i, alias) => `x${i}: ${alias} `, '}'),
      tower('[', (_, alias) => `${alias} `, ']'),
    ]) {
      const text = Buffer.from(`vary:\n  rasterUnits: &a0 [1, 2]\n${levels}`);
      expect(await refusal(() => readStudyFile(text, 's.yaml'))).to.match(/^s\.yaml:\d+: its aliases expand/);
    }
    expect(settings('vertex: &same {latency: 9}\ncoverage: *same')).to.eql({
      'vertex.latency': 9,
      'coverage.latency': 9,
    });
  });
});
