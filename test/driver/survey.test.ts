import { expect } from 'chai';
import type { Surface } from '../../model/surface.js';
import { openWorkload, scriptWorkload } from '../../workloads/open.js';
import { survey } from '../../driver/survey.js';
import { CaptureWriter, snappy } from '../support/captureWriter.js';
import { memorySource, refusal } from '../support/reading.js';

async function shapeOf(text: string, overrides: Partial<Surface> = {}): Promise<string> {
  const { width, height, samples } = (await survey(scriptWorkload(text, 'scene.gl'), overrides)).surface;
  return `${width}x${height}x${samples}`;
}

/** Numbers the lines, as a dump does. */
function dump(...lines: string[]): string {
  return lines.map((line, number) => `${number} ${line}`).join('\n');
}

describe('the survey', () => {
  it('finds 640×480 when no viewport has any area in view', async () => {
    expect(await shapeOf('glViewport(0, 0, 0, 900); glViewport(0, 0, 9, -1); glViewport(-9, 0, 9, 9)')).to.equal(
      '640x480x1',
    );
  });

  it('takes the furthest edges of all viewports', async () => {
    expect(await shapeOf('glViewport(10, 0, 90, 20); glViewport(-5, 30, 20, 40)')).to.equal('100x70x1');
  });

  it('ignores viewports while the current context draws to a framebuffer object', async () => {
    const text = `
      wglMakeCurrent(1, 1); glBindFramebufferEXT(GL_FRAMEBUFFER_EXT, 3); glViewport(0, 0, 999, 999);
      wglMakeCurrent(1, 2); glBindFramebuffer(GL_READ_FRAMEBUFFER, 3); glViewport(0, 0, 30, 1);
      wglMakeCurrent(1, 1); glViewport(0, 0, 999, 999); glDeleteFramebuffers(1, {3}); glViewport(0, 0, 1, 20);`;
    expect(await shapeOf(text)).to.equal('30x20x1');
  });

  it('prefers overrides, part by part', async () => {
    expect(await shapeOf('glViewport(0, 0, 99999, 20)', { width: 8, samples: 4 })).to.equal('8x20x4');
  });

  it('counts swaps', async () => {
    const text = 'glXSwapBuffers(0, 0); glFlush(); eglSwapBuffers(0, 0); glBegin(GL_POINTS); glEnd();';
    expect((await survey(scriptWorkload(text))).frames).to.equal(2);
  });

  it('finds a fault at the end of the file, even when everything is overridden', async () => {
    expect(await refusal(shapeOf('glEnd();\nglEnd(', { width: 1, height: 1, samples: 1 }))).to.contain('scene.gl:2');
  });

  it('blames a framebuffer past the limits on whoever asked for it', async () => {
    const tall = 'glViewport(0, 0, 64, 64);\nglViewport(0, 0, 8, 20000);\nglViewport(0, 0, 99, 9);';
    expect(await refusal(shapeOf(tall))).to.match(/^scene\.gl:2: glViewport: a 99×20000 .* --size\.$/);
    expect(await refusal(shapeOf('', { width: 20000, height: 1 }))).to.match(/^--size: /);
    expect(await refusal(shapeOf('', { samples: 3 }))).to.match(/^--samples: 3 samples/);
    expect(await refusal(shapeOf(dump('glGetIntegerv(GL_SAMPLES, &6)')))).to.match(/^scene\.gl:1: glGetIntegerv: 6 /);
  });

  const chooseEgl = 'eglChooseConfig(1, {EGL_SAMPLES, 4, EGL_NONE}, &0x20, 1, &1)';
  const useEgl = 'eglCreateWindowSurface(1, 0x20, 5, NULL) = 0x30';
  const cases: [string, number, string[]][] = [
    ['a recorded query', 8, [chooseEgl, useEgl, 'glGetIntegerv(GL_SAMPLES, &8)']],
    ['a query that answers 0', 1, [chooseEgl, useEgl, 'glGetIntegerv(GL_SAMPLES_ARB, &0)']],
    ['no query of a framebuffer object', 1, ['glBindFramebuffer(GL_FRAMEBUFFER, 1)', 'glGetIntegerv(GL_SAMPLES, &8)']],
    ['the EGL config in use', 4, [chooseEgl, useEgl]],
    ['no config that goes unused', 1, [chooseEgl, 'eglCreateWindowSurface(1, 0x21, 5, NULL)']],
    ['what the driver says of the config', 8, [chooseEgl, 'eglGetConfigAttrib(1, 0x20, EGL_SAMPLES, &8)', useEgl]],
    [
      'the GLX visual obtained after a refusal',
      2,
      [
        'glXChooseVisual(1, 0, {GLX_RGBA, GLX_SAMPLES, 16, 0}) = NULL',
        'glXChooseVisual(1, 0, {GLX_RGBA, GLX_SAMPLES, 2, 0}) = &{visual = 0x9, visualid = 33}',
        'glXCreateContext(1, &{visual = 0x9, visualid = 33}, NULL, True)',
      ],
    ],
    [
      "a GLX config's visual, rounding the request up",
      4,
      [
        'glXChooseFBConfig(1, 0, {GLX_SAMPLES, 3, 0}, &2) = {0x50, 0x60}',
        'glXGetVisualFromFBConfig(1, 0x60) = &{visual = 0x9, visualid = 34}',
        'glXCreateContext(1, &{visual = 0x9, visualid = 34}, NULL, True)',
      ],
    ],
    [
      'WGL',
      4,
      ['wglChoosePixelFormatARB(1, {WGL_SAMPLES_ARB, 4, 0}, NULL, 1, &7, &1)', 'wglSetPixelFormat(1, 7, NULL)'],
    ],
    [
      'CGL',
      2,
      ['CGLChoosePixelFormat({kCGLPFADoubleBuffer, kCGLPFASamples, 2, 0}, &0x8, &1)', 'CGLCreateContext(0x8)'],
    ],
  ];
  for (const [source, samples, lines] of cases) {
    it(`takes the sample count from ${source}`, async () => {
      expect(await shapeOf(dump(...lines))).to.equal(`640x480x${samples}`);
    });
  }

  it('knows the attributes by number in a binary capture', async () => {
    const writer = new CaptureWriter()
      .call('eglChooseConfig', [1, [{ enum: 0x3031 }, 4, { enum: 0x3038 }], [{ pointer: 32 }], 1, [1]])
      .call('eglCreateContext', [1, { pointer: 32 }, null, null])
      .call('glViewport', [0, 0, 32, 16]);
    const { surface } = await survey(await openWorkload(memorySource(snappy(writer.bytes()))));
    expect(surface).to.deep.equal({ width: 32, height: 16, samples: 4 });
  });
});
