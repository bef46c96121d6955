import { expect } from 'chai';
import { formatState, parseState } from '../../viz/viewer/state.js';
import { shareText } from '../../viz/viewer/words.js';

describe('the view state', () => {
  it('goes to the URL and back', () => {
    const hash =
      'tab=frame&trace=b&frame=2&view=10.5,9000000000&brush=20,30&cycle=0&unit=0&pixel=0,7&primitive=12' +
      '&layer=misses&camera=1.5,2,32&sort=-cycles&theme=dark';
    expect(parseState(`#${hash}`)).to.deep.include({ view: [10.5, 9e9], cycle: 0, pixel: { x: 0, y: 7 } });
    expect(formatState({ ...parseState(hash), playing: true })).to.equal(hash);
  });

  it('leaves at its default whatever does not parse', () => {
    const junk =
      'tab=<b>&frame=-1&view=9,3&brush=1&cycle=&unit=1.5&pixel=a,b&layer=__proto__&camera=0,0,0&sort=<i>&x=%';
    expect(formatState(parseState(junk))).to.equal('');
  });
});

describe('a coverage value', () => {
  it('reads as 0 or 1 only if it is', () => {
    expect([0, 0.001, 0.25, 0.999, 1].map((share) => shareText(share, 2))).to.deep.equal([
      '0',
      '<0.01',
      '0.25',
      '>0.99',
      '1',
    ]);
  });
});
