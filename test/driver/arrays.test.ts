import { expect } from 'chai';
import { Attribute } from '../../model/commands.js';
import { MissingData } from '../../driver/call.js';
import { GL } from '../../model/enums/gl.js';
import { Bench, bytes, expectClose, expectRefusal, run } from './support.js';

const ON = 'glEnableClientState(GL_VERTEX_ARRAY);';
const FOUR = `${ON} glVertexPointer(2, GL_FLOAT, 0, {10, 0, 11, 0, 12, 0, 13, 0});`;
const IN_BUFFER = `${ON} glBindBuffer(GL_ARRAY_BUFFER, 1); glVertexPointer(2, GL_FLOAT, 0, NULL);
  glBufferData(GL_ARRAY_BUFFER, 16, {1, 0, 2, 0}, GL_STATIC_DRAW);`;
const DRAW_TWO = 'glDrawArrays(GL_POINTS, 0, 2);';

describe('vertex arrays', () => {
  // prettier-ignore
  const forms: [call: string, pieces: string, xs: number[]][] = [
    ['glDrawArraysEXT(GL_POINTS, 1, 2)', '[2]', [11, 12]],
    ['glDrawElements(GL_POINTS, 2, GL_UNSIGNED_BYTE, {3, 0, 99})', '[2]', [13, 10]],
    ['glDrawRangeElements(GL_POINTS, 1, 2, 2, GL_UNSIGNED_INT, {2, 1})', '[2]', [12, 11]],
    ['glMultiDrawArrays(GL_POINTS, {3, 0}, {1, 2}, 2)', '[1] [2]', [13, 10, 11]],
    ['glMultiDrawElements(GL_POINTS, {1, 2}, GL_UNSIGNED_SHORT, {{2}, {1, 0}}, 2)', '[1] [2]', [12, 11, 10]],
    ['glDrawElementsBaseVertex(GL_POINTS, 2, GL_UNSIGNED_SHORT, {4, 5}, -2)', '[2]', [12, 13]],
    ['glBegin(GL_POINTS); glArrayElement(3); glArrayElement(0); glEnd()', '[2]', [13, 10]],
    ['glEnable(GL_PRIMITIVE_RESTART); glPrimitiveRestartIndex(9); glDrawElements(GL_POINTS, 4, GL_UNSIGNED_BYTE, {0, 9, 1, 2})', '[1] [2]', [10, 11, 12]],
    ['glDisableClientState(GL_VERTEX_ARRAY); glDrawArrays(GL_POINTS, 0, 2)', '', []],
  ];
  for (const [call, pieces, xs] of forms) {
    it(`draws ${call}`, () => {
      const gl = run(FOUR + call);
      expect([gl.pieces, gl.xs, gl.errors, gl.unmodelled]).to.deep.equal([pieces, xs, [], {}]);
    });
  }

  const types: [type: number, data: ArrayBufferView, color: number[]][] = [
    [GL.BYTE, Int8Array.of(127, -128, 25), [1, -1, 0.2]],
    [GL.UNSIGNED_BYTE, Uint8Array.of(255, 0, 51), [1, 0, 0.2]],
    [GL.SHORT, Int16Array.of(32767, -32768, 6553), [1, -1, 0.2]],
    [GL.UNSIGNED_SHORT, Uint16Array.of(65535, 0, 13107), [1, 0, 0.2]],
    [GL.INT, Int32Array.of(2 ** 31 - 1, -(2 ** 31), 429496729), [1, -1, 0.2]],
    [GL.UNSIGNED_INT, Uint32Array.of(2 ** 32 - 1, 0, 858993459), [1, 0, 0.2]],
    [GL.FLOAT, Float32Array.of(2, -1, 0.2), [2, -1, 0.2]],
    [GL.DOUBLE, Float64Array.of(2, -1, 0.2), [2, -1, 0.2]],
    [0x140b, Uint16Array.of(0x4000, 0xbc00, 0x3400), [2, -1, 0.25]],
  ];
  for (const [type, data, color] of types) {
    it(`reads colours of type ${GL[type] ?? 'HALF_FLOAT'} from unaligned bytes`, () => {
      const unaligned = Uint8Array.of(0, ...bytes(data)).subarray(1);
      const gl = run(`${FOUR} glEnableClientState(GL_COLOR_ARRAY);`).replay('glColorPointer', [3, type, 0, unaligned]);
      expectClose(gl.run('glDrawArrays(GL_POINTS, 0, 1)').colors[0], [...color, 1]);
    });
  }

  it('are switched by glEnable and glDisable too, as EXT_vertex_array has it', () => {
    const gl = run(`glVertexPointer(2, GL_FLOAT, 0, {3, 0, 5, 0});
      glEnable(GL_VERTEX_ARRAY); glDrawArrays(GL_POINTS, 0, 1);
      glDisable(GL_VERTEX_ARRAY); glDrawArrays(GL_POINTS, 1, 1);`);
    expect([gl.xs, gl.errors]).to.deep.equal([[3], []]);
  });

  it("counts a script's stride in bytes, and does not normalize positions", () => {
    const gl = run(`${ON} glVertexPointerEXT(3, GL_SHORT, 8, 2, {1, 2, 3, 0, -4, 5, 6}); ${DRAW_TWO}`);
    expect(gl.positions.flat()).to.deep.equal([1, 2, 3, 1, -4, 5, 6, 1]);
    expect([gl.get('VERTEX_ARRAY_STRIDE'), gl.get('VERTEX_ARRAY_TYPE')]).to.deep.equal([[8], [GL.SHORT]]);
  });

  it('reads every other array', () => {
    const names = ['COLOR', 'NORMAL', 'EDGE_FLAG', 'FOG_COORD', 'SECONDARY_COLOR', 'TEXTURE_COORD'];
    const gl = run(`${FOUR} ${names.map((name) => `glEnableClientState(GL_${name}_ARRAY);`).join('')}
      glColorPointer(GL_BGRA, GL_UNSIGNED_BYTE, 0, {255, 0, 0, 255}); glNormalPointer(GL_HALF_FLOAT, 0, {1, -2, 0.375});
      glEdgeFlagPointer(0, {0}); glFogCoordPointer(GL_FLOAT, 0, {5}); glSecondaryColorPointer(3, GL_FLOAT, 0, {6, 7, 8});
      glDrawArrays(GL_POINTS, 0, 1);`);
    const { data, offset } = gl.draws[0].vertices;
    expect([...data.subarray(offset, offset + 16)]).to.deep.equal([
      10, 0, 0, 1, 0, 0, 1, 1, 1, -2, 0.375, 0, 5, 6, 7, 8,
    ]);
  });

  it('takes the attributes that have no array from the current ones', () => {
    const gl = run(`${FOUR} glColor3f(0.5, 0, 0); ${DRAW_TWO} glNormal3f(1, 0, 0); ${DRAW_TWO}`);
    expect(gl.reds).to.deep.equal([0.5, 0.5, 0.5, 0.5]);
    expect(gl.attribute(Attribute.Normal, 1).flat()).to.deep.equal([0, 0, 1, 1]);
  });

  it('lays out interleaved arrays', () => {
    const gl =
      run(`glInterleavedArrays(GL_T2F_C4UB_V3F, 0, {9, 9, 255, 0, 0, 255, 1, 2, 3,  9, 9, 0, 0, 0, 0, 4, 5, 6});
      ${DRAW_TWO} glInterleavedArrays(GL_N3F_V3F, 28, {0, 1, 0, 7, 0, 0, 9,  1, 0, 0, 8, 0, 0}); ${DRAW_TWO}`);
    expect([gl.xs, gl.reds]).to.deep.equal([
      [1, 4, 7, 8],
      [1, 0, 1, 1],
    ]);
    expect(gl.attribute(Attribute.Normal, 3).slice(2).flat()).to.deep.equal([0, 1, 0, 1, 0, 0]);
  });

  it('prefers generic attribute 0 to the vertex array', () => {
    const gl = run(`${FOUR} glEnableVertexAttribArray(0);
      glVertexAttribPointer(0, 1, GL_UNSIGNED_BYTE, GL_TRUE, 0, {255, 0}); ${DRAW_TWO}`);
    expect(gl.positions.flat()).to.deep.equal([1, 0, 0, 1, 0, 0, 0, 1]);
  });

  it('splits a long draw into pieces', () => {
    const data = Float32Array.from({ length: 10_000 }, (_, index) => index);
    const gl = run(ON).replay('glVertexPointer', [2, GL.FLOAT, 0, bytes(data)]);
    expect(gl.run('glDrawArrays(GL_LINES, 1, 4999)').pieces).to.equal('[2048 2048 903]');
    expect(gl.xs).to.deep.equal(Array.from({ length: 4999 }, (_, index) => 2 * index + 2));
  });

  it('keeps arrays in vertex array objects and on the client stack', () => {
    const other = `${ON} glVertexPointer(2, GL_INT, 0, {1, 0, 2, 0}); ${DRAW_TWO}`;
    expect(run(`${FOUR} glBindVertexArray(5); ${other} glDeleteVertexArrays(1, {5}); ${DRAW_TWO}`).xs).to.deep.equal([
      1, 2, 10, 11,
    ]);
    const pushed = (bit: string): number[] =>
      run(`${FOUR} glPushClientAttrib(GL_CLIENT_${bit}_BIT); ${other} glPopClientAttrib(); ${DRAW_TWO}`).xs;
    expect([pushed('VERTEX_ARRAY'), pushed('PIXEL_STORE')]).to.deep.equal([
      [1, 2, 10, 11],
      [1, 2, 1, 2],
    ]);
  });

  it('raises the errors of pointers and draws', () => {
    const gl = run(`${FOUR} glVertexPointer(1, GL_FLOAT, 0, {0}); glVertexPointer(2, GL_UNSIGNED_BYTE, 0, {0});
      glDrawArrays(99, 0, 1); glDrawElements(GL_POINTS, 1, GL_INT, {0}); glMultiDrawArrays(GL_POINTS, {0, 0}, {1, -1}, 2);
      glDrawRangeElements(GL_POINTS, 2, 1, 1, GL_UNSIGNED_INT, {0}); glBegin(GL_POINTS); ${DRAW_TWO} glEnd();`);
    const expected = ['VALUE', 'ENUM', 'ENUM', 'ENUM', 'VALUE', 'VALUE', 'OPERATION'];
    expect([gl.pieces, gl.errors]).to.deep.equal(['', expected.map((error) => `INVALID_${error}`)]);
  });

  it('leaves out and counts a draw that would read out of range', () => {
    const gl = run(`${FOUR} glDrawArrays(GL_POINTS, 3, 2); glDrawElements(GL_POINTS, 1, GL_UNSIGNED_INT, {4294967295});
      glDrawElements(GL_POINTS, 2, GL_UNSIGNED_INT, {0}); glBegin(GL_POINTS); glArrayElement(4); glEnd();`);
    expect([gl.pieces, gl.unmodelled]).to.deep.equal(['', { 'array reads out of range': 4 }]);
    expect(gl.driver.log.draws).to.deep.equal({ total: 4, leftOut: 4, approximated: 0 });
  });

  it('does not feed glArrayElement what a tracer saved for an earlier draw', () => {
    const gl = run(ON).replay('glVertexPointer', [2, GL.FLOAT, 0, new Uint8Array(16)]);
    gl.run(`${DRAW_TWO} glBegin(GL_POINTS); glArrayElement(0); glArrayElement(1); glEnd();`, { recorded: true });
    expect([gl.pieces, gl.unmodelled]).to.deep.equal(['[2]', { 'arrays without data': 1 }]);
  });

  it("points to the binary capture when a draw needs a dump's array", () => {
    const gl = run(ON).replay('glVertexPointer', [2, GL.FLOAT, 0, new MissingData(24)]);
    expectRefusal(() => gl.run(DRAW_TWO), /^t\.gl:1: glDrawArrays needs array data.*binary capture/);
  });

  it('refuses a draw past the limit', () => {
    expectRefusal(`${FOUR} glDrawArrays(GL_POINTS, 0, 2000000000)`, 'more than the limit of 33554432 vertices');
  });
});

describe('buffer objects', () => {
  it('are read at the draw, through the buffer that was bound at the pointer call', () => {
    const gl = run(`${IN_BUFFER} ${DRAW_TWO} glBufferSubData(GL_ARRAY_BUFFER, 8, 4, {5});
      glBindBufferARB(GL_ARRAY_BUFFER, 2); ${DRAW_TWO}`);
    expect(gl.xs).to.deep.equal([1, 2, 1, 5]);
  });

  it('hold indices, at an offset', () => {
    const gl = run(`${FOUR} glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, 1);
      glBufferData(GL_ELEMENT_ARRAY_BUFFER, 12, {1, 3, 2}, GL_STATIC_DRAW); glDrawElements(GL_POINTS, 2, GL_UNSIGNED_INT, 4);
      glMultiDrawElements(GL_POINTS, {1, 1}, GL_UNSIGNED_INT, {8, NULL}, 2);`);
    expect(gl.xs).to.deep.equal([13, 12, 12, 11]);
  });

  it('take a memcpy into a mapped range, and only while it is mapped', () => {
    const gl = run(IN_BUFFER).replay('glMapBufferRange', [GL.ARRAY_BUFFER, 4, 12, 2], 0x7f00_0000_1000);
    gl.replay('memcpy', [0x7f00_0000_1004, bytes(Float32Array.of(7)), 4]).run(DRAW_TWO);
    gl.run('glUnmapBuffer(GL_ARRAY_BUFFER)').replay('memcpy', [0x7f00_0000_1004, bytes(Float32Array.of(9)), 4]);
    expect([gl.run(DRAW_TWO).xs, gl.errors]).to.deep.equal([[1, 7], ['INVALID_OPERATION']]);
  });

  it('are mapped at address 0 in a script', () => {
    const gl = run(
      `${IN_BUFFER} glMapBuffer(GL_ARRAY_BUFFER, GL_WRITE_ONLY); memcpy(8, {6}, 4); glUnmapBuffer(GL_ARRAY_BUFFER);`,
    );
    expect(gl.run(DRAW_TWO).xs).to.deep.equal([1, 6]);
  });

  it('are copied, queried and deleted', () => {
    const gl = run(`${IN_BUFFER} glCopyBufferSubData(GL_ARRAY_BUFFER, GL_ARRAY_BUFFER, 8, 0, 4); ${DRAW_TWO}`);
    expect([gl.xs, gl.ask('glGetBufferParameteriv(GL_ARRAY_BUFFER, GL_BUFFER_SIZE)')]).to.deep.equal([[2, 2], [16]]);
    gl.run(`glDeleteBuffers(1, {1}); ${DRAW_TWO}`);
    expect([gl.ask('glIsBuffer(1)'), gl.get('ARRAY_BUFFER_BINDING')]).to.deep.equal([[0], [0]]);
    expect(gl.unmodelled).to.deep.equal({ 'arrays without data': 1 });
  });

  it('raise errors for no buffer, a bad range and a bad unmap', () => {
    const gl = new Bench().run(`glBufferData(GL_ARRAY_BUFFER, 4, NULL, GL_STATIC_DRAW); ${IN_BUFFER}
      glBufferSubData(GL_ARRAY_BUFFER, 16, 4, {1}); glUnmapBuffer(GL_ARRAY_BUFFER); glBindBuffer(GL_LINES, 1);`);
    expect(gl.errors).to.deep.equal(['INVALID_OPERATION', 'INVALID_VALUE', 'INVALID_OPERATION', 'INVALID_ENUM']);
  });

  it('refuse a size that is past the limit or does not fit the data', () => {
    expectRefusal(`${IN_BUFFER} glBufferData(GL_ARRAY_BUFFER, 1e10, NULL, GL_STATIC_DRAW)`, 'over the limit');
    expectRefusal(`${IN_BUFFER} glBufferData(GL_ARRAY_BUFFER, 9, {1, 2}, GL_STATIC_DRAW)`, '2 numbers for 9 bytes');
  });
});
