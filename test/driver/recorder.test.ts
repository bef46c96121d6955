import { expect } from 'chai';
import { GL } from '../../model/enums/gl.js';
import { define } from '../../driver/dispatch.js';
import { Recorder } from '../../driver/recorder.js';
import { PLAIN_METHODS } from '../../driver/recorder/methods.js';
import type { Workload } from '../../driver/workload.js';
import { Bench, CAPABILITIES, expectRefusal } from './support.js';

const recorder = (): Recorder => new Recorder({ capabilities: CAPABILITIES });

/** Executes a recording on another driver, as a simulation does. */
function replay(gl: Recorder): Bench {
  const bench = new Bench();
  for (const calls of (gl satisfies Workload).calls()) for (const call of calls) bench.driver.execute(call);
  return bench;
}

describe('Recorder', () => {
  it('answers queries at once', () => {
    const gl = new Recorder({ capabilities: CAPABILITIES, surface: { width: 8, height: 4, samples: 4 }, name: 'demo' });
    gl.pointSize(2.6);
    gl.lineWidth(0);
    gl.enable(GL.POINT_SMOOTH);
    gl.depthMask(false);
    expect([gl.getFloatv(GL.POINT_SIZE), gl.getIntegerv(GL.POINT_SIZE)]).to.deep.equal([[2.6], [3]]);
    expect([gl.isEnabled(GL.POINT_SMOOTH), gl.getBooleanv(GL.DEPTH_WRITEMASK)]).to.deep.equal([true, [false]]);
    expect([gl.getIntegerv(GL.VIEWPORT), gl.getIntegerv(GL.SAMPLES)]).to.deep.equal([[0, 0, 8, 4], [4]]);
    expect([gl.getError(), gl.getError(), gl.getFloatv(GL.LINES)]).to.deep.equal([GL.INVALID_VALUE, GL.NO_ERROR, []]);
    expect(gl.log.glErrors[0].at).to.equal('demo: call 2');
  });

  it('replays its calls, any number of times', () => {
    const gl = recorder();
    const color = new Float32Array([0.5, 0, 0]);
    const list = gl.genLists(1);
    gl.newList(list, GL.COMPILE);
    gl.begin(GL.LINES);
    gl.color3fv(color);
    gl.vertex(1, 2);
    gl.call('glColor3us', 65535, 0, 0);
    gl.vertex3f(3, 4, 5);
    gl.end();
    gl.endList();
    color[0] = 0;
    gl.callList(list);
    gl.swapBuffers();
    for (const { positions, reds, commands } of [replay(gl), replay(gl)]) {
      expect([positions.flat(), reds]).to.deep.equal([
        [1, 2, 0, 1, 3, 4, 5, 1],
        [0.5, 1],
      ]);
      expect(commands.map(({ kind }) => kind)).to.deep.equal(['draw', 'frameEnd']);
    }
  });

  it('keeps arrays as they were at each draw', () => {
    const gl = recorder();
    const data = new Float32Array([9, 9, 0, 0, 0, 1, 0, 0, 0, 0, 0, 2, 0, 0]).subarray(2);
    gl.interleavedArrays(GL.C3F_V3F, 0, data);
    gl.drawArrays(GL.POINTS, 0, 2);
    [data[6], data[9]] = [0.5, 3];
    gl.drawArrays(GL.POINTS, 1, 1);
    data[3] = 4;
    gl.drawElements(GL.POINTS, 1, GL.UNSIGNED_SHORT, Uint16Array.of(0));
    gl.begin(GL.POINTS);
    data[9] = 5;
    gl.arrayElement(1);
    gl.end();
    data[9] = 6;
    gl.multiDrawElements(GL.POINTS, [1], GL.UNSIGNED_BYTE, [Uint8Array.of(1)], 1);
    data.fill(7);
    const { xs, reds, errors } = replay(gl);
    expect([xs, reds, errors]).to.deep.equal([[1, 2, 3, 4, 5, 6], [0, 0, 0.5, 0, 0.5, 0.5], []]);
  });

  it('copies an array once while it does not change', () => {
    const gl = recorder();
    const data = new Float32Array(4);
    gl.enableClientState(GL.VERTEX_ARRAY);
    for (let frame = 0; frame < 3; frame++) {
      gl.vertexPointer(2, GL.FLOAT, 0, data);
      gl.drawArrays(GL.POINTS, 0, 2);
    }
    const copies = [...gl.calls()].flat().flatMap(({ args }) => args.filter((arg) => arg instanceof Uint8Array));
    expect([copies.length, new Set(copies).size]).to.deep.equal([3, 1]);
  });

  it('fills and maps buffers', () => {
    const gl = recorder();
    gl.bindBuffer(GL.ARRAY_BUFFER, 1);
    const [buffer] = gl.genBuffers(1);
    expect([buffer, gl.mapBuffer(GL.ELEMENT_ARRAY_BUFFER, GL.READ_WRITE)]).to.deep.equal([2, null]);
    gl.bindBuffer(GL.ARRAY_BUFFER, buffer);
    gl.bufferData(GL.ARRAY_BUFFER, 16, Float32Array.of(1, 0, 2, 0), GL.STATIC_DRAW);
    new Float32Array(gl.mapBuffer(GL.ARRAY_BUFFER, GL.READ_WRITE)!)[2] += 5;
    gl.unmapBuffer(GL.ARRAY_BUFFER);
    gl.enableClientState(GL.VERTEX_ARRAY);
    gl.vertexPointer(2, GL.FLOAT, 0, 0);
    gl.drawArrays(GL.LINES, 0, 2);
    expect(replay(gl).xs).to.deep.equal([1, 7]);
  });

  it('throws on a mistake, and does not record it', () => {
    const gl = recorder();
    expectRefusal(() => gl.call('glPointSise', 1), 'recording: call 1: glPointSise is not a GL call. Did you mean');
    expectRefusal(() => gl.color4fv([1, 1]), 'a list of 4 numbers');
    expect([...gl.calls()]).to.deep.equal([]);
  });

  it('has a modelled call behind every plain method', () => {
    const names = PLAIN_METHODS.map((method) => `gl${method[0].toUpperCase()}${method.slice(1)}`);
    expect(names.filter((name) => define(name)?.treatment !== 'table')).to.deep.equal([]);
  });
});
