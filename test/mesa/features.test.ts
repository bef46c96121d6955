import { expect } from 'chai';
import { compare } from './compare.js';
import { useMesa } from './mesa.js';
import { FRAGMENTS } from './scenes/fragments.js';
import { GEOMETRY } from './scenes/geometry.js';
import { LIGHTING } from './scenes/lighting.js';
import { MISTAKES, OBJECTS } from './scenes/objects.js';

describe('Mesa and the model agree on', () => {
  const mesa = useMesa();

  for (const [name, script] of Object.entries({ ...LIGHTING, ...GEOMETRY, ...FRAGMENTS, ...OBJECTS })) {
    it(`every pixel of ${name}`, async () => {
      const { differences, colorCount, report, mesaErrors } = await compare(mesa, script);
      expect(colorCount, 'colours in the frame').to.be.at.least(3);
      expect(differences.slice(0, 10)).to.deep.equal([]);
      expect([report.unmodelled, report.glErrors, mesaErrors]).to.deep.equal([[], [], []]);
    });
  }

  it('which error each mistake raises', async () => {
    const { report, mesaErrors } = await compare(mesa, MISTAKES);
    expect(mesaErrors).to.have.lengthOf(49);
    expect(report.glErrors.map(({ call, error }) => `${call} ${error}`)).to.deep.equal(mesaErrors);
  });
});
