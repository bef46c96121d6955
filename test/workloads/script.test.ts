import { expect } from 'chai';
import fc from 'fast-check';
import { openWorkload, scriptWorkload } from '../../workloads/open.js';
import { CONTAINERS } from '../support/captureWriter.js';
import { readAll, readBytes, refusal } from '../support/reading.js';

async function argsOf(call: string): Promise<unknown> {
  return (await readAll(scriptWorkload(call))).calls[0].args;
}

const SCRIPT = `#include <GL/gl.h>
/* Größe, in €:
   glEnd(); */ GLfloat size;
glPointSize(3.f); glBegin(GL_POINTS) // no semicolon; glEnd();
{
\tglVertex2f(1,
             2);;
}
glEnd ( )`;

describe('a GL script', () => {
  it('gives each call with the line it starts on', async () => {
    const written = { result: null, thread: 0, recorded: false };
    expect(await readAll(scriptWorkload(SCRIPT))).to.deep.equal({
      calls: [
        { name: 'glPointSize', args: [3], position: 4, ...written },
        { name: 'glBegin', args: [0], position: 4, ...written },
        { name: 'glVertex2f', args: [1, 2], position: 6, ...written },
        { name: 'glEnd', args: [], position: 9, ...written },
      ],
      warnings: [],
    });
  });

  const values: [string, unknown[]][] = [
    ['1.f, .5F, 2.50, 1e3, 1.5E-2f, 3.0L, 010.5', [1, 0.5, 2.5, 1000, 0.015, 3, 10.5]],
    ['0xFF, 0Xf0f0u, 12UL, 0, 007, 1f', [255, 0xf0f0, 12, 0, 7, 1]],
    ['-1, +2, - 3, -0.0, −4', [-1, 2, -3, -0, -4]],
    ['NAN, INFINITY, -INFINITY, 1e999', [NaN, Infinity, -Infinity, Infinity]],
    ['true, false, GL_TRUE, GL_FALSE, NULL', [1, 0, 1, 0, null]],
    ['GL_LIGHT0 + 1, GL_COLOR_BUFFER_BIT|GL_DEPTH_BUFFER_BIT, GL_ALL_ATTRIB_BITS | 1', [0x4001, 0x4100, 2 ** 32 - 1]],
    ['GL_MULTISAMPLE_ARB, GL_POINT_SIZE_MIN_EXT, GL_DISTANCE_ATTENUATION_SGIS', [0x809d, 0x8126, 0x8129]],
    ['GL_FRAMEBUFFER_EXT, GL_PRIMITIVE_RESTART_NV', [0x8d40, 0x8558]],
    ['1 + 2 * 3, (1 + 2) * 3, 8 - 2 - 1, 4.0 / 8, 8 / 4, 1 << 2 + 1 | 1, ~0', [7, 9, 5, 0.5, 2, 9, 2 ** 32 - 1]],
    ['(GLfloat)1 / 2, (int)2.7, (void *)12, 3 * sizeof(GLfloat)', [0.5, 2, 12, 12]],
    ['{1, 0, 0.25f,}, {}, {{1}}, (const GLfloat[]){1,2}', [[1, 0, 0.25], [], [[1]], [1, 2]]],
    ['"a\\"b // \\n"', ['a"b // \n']],
  ];
  for (const [text, expected] of values) {
    it(`reads ${text}`, async () => expect(await argsOf(`glAny(${text})`)).to.deep.equal(expected));
  }

  it('reads any decimal as the nearest double', async () => {
    const digits = fc.stringMatching(/^[0-9]{1,12}$/);
    await fc.assert(
      fc.asyncProperty(digits, digits, async (whole, fraction) => {
        expect(await argsOf(`glAny(${whole}.${fraction})`)).to.deep.equal([Number(`${whole}.${fraction}`)]);
      }),
      { seed: 3, numRuns: 500 },
    );
  });

  it('takes a variable as the output of a query, and as a handle of the window system', async () => {
    for (const output of ['&size', 'range', '&range[0]', '&state.size']) {
      expect(await argsOf(`glGetFloatv(GL_POINT_SIZE, ${output})`)).to.deep.equal([0xb11, null]);
    }
    expect(await argsOf('glXSwapBuffers(dpy, win)')).to.deep.equal(['dpy', 'win']);
  });

  it('accepts commas between digits where the count of values is right', async () => {
    expect(await argsOf('glColor3f(1,0, 0)')).to.deep.equal([1, 0, 0]);
    expect(await argsOf('glVertexPointer(2, GL_FLOAT, 0, {0,0, 1,5})')).to.deep.equal([2, 0x1406, 0, [0, 0, 1, 5]]);
  });

  const faults: [string, string][] = [
    ['glEnable(GL_POINT_SMOTH);', 'GL_POINT_SMOTH is not a GL constant. Did you mean GL_POINT_SMOOTH?'],
    ['glBegin(POINTS);', 'Did you mean GL_POINTS?'],
    ['glGetFloatv(GL_POINT_SIZ, &size);', 'Did you mean GL_POINT_SIZE?'],
    ['glPointSize(size);', 'no variables'],
    ['glVertex3fv(&v);', 'no variables'],
    ['glPointSize(2,5);', 'comma marks decimals'],
    ['glVertex2f(10,5, 10,5);', 'comma marks decimals'],
    ['glVertex2f(0,025, 1);', 'comma marks decimals'],
    ['glPointParameterfv(GL_POINT_DISTANCE_ATTENUATION, {1, 0, 0,25});', 'comma marks decimals'],
    ['glLineStipple(1, 0377);', 'leading zero means octal'],
    ['glPointSize(5/2);', 'Write 5.0/2'],
    ['glPointSize(1.2.3);', '"1.2.3" is not a number'],
    ['glPointSize(3px);', '"3px" is not a number'],
    ['glVertex2f(1; 2);', 'separate its arguments with commas'],
    ['glVertex2f(1 2);', 'expected "," or ")" in the call to glVertex2f, but found "2"'],
    ['glVertex2f(–1, 2);', 'U+2013'],
    ['glVertex2fv([1, 2]);', 'Put lists in braces'],
    ['glVertex2f(1, 2', 'the file ends inside this call'],
    ['glEnd;', 'Put its arguments in parentheses'],
    ['/* open\n\nglEnd();', 'never closed'],
    ['for (int i = 0; i < 3; i++) glEnd();', 'no variables, loops or functions'],
    ['float x = 1;', 'no variables, loops or functions'],
    ['#define SIZE 3', 'no preprocessor'],
    [`glAny(${'{'.repeat(9999)}`, 'deeper than the limit of 64'],
    [`glAny(${'-'.repeat(99999)}1)`, 'deeper than the limit of 64'],
  ];
  for (const [text, cause] of faults) {
    it(`refuses ${text.slice(0, 40).replace(/\n/g, ' ')}`, async () => {
      expect(await refusal(readAll(scriptWorkload(`glFlush();\n${text}`, 'scene.gl'))))
        .to.match(/^scene\.gl:2: /)
        .and.contain(cause);
    });
  }

  const utf16 = (text: string): Buffer => Buffer.from(text, 'utf16le');
  const savings: Record<string, Uint8Array | string> = {
    'with a byte-order mark': `\ufeff${SCRIPT}`,
    'with CRLF': SCRIPT.replaceAll('\n', '\r\n'),
    'with CR': SCRIPT.replaceAll('\n', '\r'),
    "with DOS's end of file": `${SCRIPT}\r\n\x1a`,
    'with no-break spaces': SCRIPT.replace('; glBegin', ';\xa0glBegin'),
    'in UTF-16LE': utf16(`\ufeff${SCRIPT}`),
    'in UTF-16BE': utf16(`\ufeff${SCRIPT}`).swap16(),
    'in UTF-16LE without a mark': utf16(SCRIPT),
    'in UTF-16BE without a mark': utf16(SCRIPT).swap16(),
    'in Windows-1252': Buffer.from(SCRIPT.replace('€', '\x80').replace('; glBegin', ';\xa0glBegin'), 'latin1'),
    ...Object.fromEntries(
      ['gzip', 'Brotli', 'Zstandard'].map((name) => [`in ${name}`, CONTAINERS[name](Buffer.from(SCRIPT))]),
    ),
  };
  for (const [how, content] of Object.entries(savings)) {
    it(`gives the same calls ${how}, in chunks of any size`, async () => {
      const expected = await readAll(scriptWorkload(SCRIPT));
      for (const chunkBytes of [1, 2, 3, 7, 19, 4096])
        expect(await readBytes(content, chunkBytes)).to.deep.equal(expected);
    });
  }

  it('is streamed: its first calls come before its end is read', async () => {
    function* read(): Iterable<Uint8Array> {
      for (let chunk = 0; chunk < 3; chunk++) yield Buffer.from('glFlush();\n'.repeat(1000));
      throw new Error('read too far');
    }
    for await (const calls of (await openWorkload({ name: 'endless', read })).calls(() => {})) {
      return expect(calls[0].name).to.equal('glFlush');
    }
    expect.fail('there were no calls');
  });
});
