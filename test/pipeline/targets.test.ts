import { expect } from 'chai';
import { simulate } from '../../pipeline/simulate.js';
import { scriptWorkload } from '../../workloads/open.js';
import { draw, lines, pixelSpace, points, shape } from '../support/drawing.js';

const texture = (side, texels = 'NULL') => `glBindTexture(GL_TEXTURE_2D, 1);
  glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, ${side}, ${side}, 0, GL_RGBA, GL_UNSIGNED_BYTE, ${texels});`;
const NEAREST = ['MIN', 'MAG']
  .map((filter) => `glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_${filter}_FILTER, GL_NEAREST);`)
  .join('');
const [RED, GREEN, BLUE, WHITE] = [
  [255, 0, 0, 255],
  [0, 255, 0, 255],
  [0, 0, 255, 255],
  [255, 255, 255, 255],
];
const FOUR = texture(2, `{${[RED, GREEN, BLUE, WHITE]}}`);
const INTO_TEXTURE = `${texture(16)} glBindFramebuffer(GL_FRAMEBUFFER, 1);
  glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, 1, 0); glColor3f(1, 0, 0); ${points([2.5, 3.5])}`;

describe('textures', () => {
  it('colour a sprite from its top left', async () => {
    const sprite = 'glEnable(GL_POINT_SPRITE); glTexEnvi(GL_POINT_SPRITE, GL_COORD_REPLACE, 1); glPointSize(2);';
    const { pixel, report } = await draw(`${FOUR} ${NEAREST} glEnable(GL_TEXTURE_2D); ${sprite} ${points([4, 4])}`);
    expect([pixel(3, 4), pixel(4, 4), pixel(3, 3), pixel(4, 3)]).to.deep.equal([RED, GREEN, BLUE, WHITE]);
    expect(report.shading.textureLookups).to.equal(4);
  });

  it('are off while their mipmaps are incomplete', async () => {
    expect((await draw(`${FOUR} glEnable(GL_TEXTURE_2D); ${points([4.5, 4.5])}`)).pixel(4, 4)).to.deep.equal(WHITE);
  });

  it('are refused at once past the limit', async () => {
    const huge =
      'glBindTexture(GL_TEXTURE_3D, 1); glTexImage3D(GL_TEXTURE_3D, 0, GL_RGBA8, 2048, 2048, 2048, 0, GL_RGBA, GL_UNSIGNED_BYTE, NULL);';
    expect(await draw(huge).catch(({ message }) => message)).to.match(/limit/);
  });
});

describe('targets', () => {
  it('each keep their own picture', async () => {
    const { image, report } = await simulate(
      scriptWorkload(`${pixelSpace(16)} glClear(GL_COLOR_BUFFER_BIT); ${INTO_TEXTURE} glutSwapBuffers();`),
    );
    const lit = ({ data }) => data.findIndex((value) => value > 0) / 4;
    expect([lit(image('framebuffer 1')), image().data.some((value) => value > 0)]).to.deep.equal([12 * 16 + 2, false]);
    expect(report.targets.find(({ name }) => name === 'framebuffer 1')).to.include({ fragments: 1 });
  });

  it('pay for the bytes of a scaled blit', async () => {
    const blit =
      'glBindFramebuffer(GL_DRAW_FRAMEBUFFER, 0); glBlitFramebuffer(0, 0, 8, 8, 0, 0, 16, 16, GL_COLOR_BUFFER_BIT, GL_NEAREST);';
    const { pixel, report } = await draw(INTO_TEXTURE + blit);
    expect([pixel(4, 6), pixel(5, 7), pixel(6, 7)[0]]).to.deep.equal([RED, RED, 0]);
    expect(report.memory).to.include({ copyReadBytes: 8 * 8 * 4, copyWriteBytes: 16 * 16 * 4 });
  });
});

describe('timing only some kinds of work', () => {
  const DEPTH = 'glEnable(GL_DEPTH_TEST);';
  const WALL = `glColor3f(0, 0, 1); ${shape('QUADS', [0, 0, 0.5], [8, 0, 0.5], [8, 16, 0.5], [0, 16, 0.5])}`;
  const LINE = `glColor3f(1, 0, 0); ${lines([0.5, 4.5], [15.5, 4.5])}`;

  it('leaves the rest to occlude, at no cost', async () => {
    const { pixel, report } = await draw(DEPTH + WALL + LINE, { preset: 'scalar', only: ['points', 'lines'] });
    expect([pixel(3, 4), pixel(12, 4)]).to.deep.equal([BLUE, RED]);
    expect(report).to.include({
      fragments: 15,
      cycles: (await draw(DEPTH + LINE, { preset: 'scalar' })).report.cycles,
    });
  });
});
