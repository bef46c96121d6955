/** Wavefront OBJ: vertices, faces and lines. */
import { DataFault } from '../bytes/chunks.js';
import { coordinateOf, numberOf } from './lines.js';
import { PointBlock, type Structure } from './points.js';

export const isObj = (lines: readonly string[]): boolean =>
  lines.some((line) => /^\s*v\s+[-+.\d]\S*\s+[-+.\d]/.test(line));

/** What a file of bare points has no use for. */
const MESH_RECORDS = new Set(['mtllib', 'usemtl', 'g', 'o', 's', 'vt']);

/** Numbers count from 1, or back from the latest vertex. */
function pointOf(word: string, count: number, line: number): number {
  const number = /^[-+]?\d+(\/|$)/.test(word) ? Number.parseInt(word, 10) : 0;
  if (number === 0 || number < -count)
    throw new DataFault(`line ${line} has "${word.slice(0, 40)}", which is the number of no vertex`);
  return number < 0 ? count + number : number - 1;
}

export async function* readObj(text: AsyncIterable<string[]>, structure: Structure): AsyncIterable<PointBlock> {
  const block = new PointBlock();
  let [count, number, begun, latest, promisesFaces] = [0, 0, '', '', false];
  for await (const lines of text) {
    for (const own of lines) {
      number++;
      latest = own;
      const line = (begun + own.replace(/#.*/, '')).trim();
      begun = line.endsWith('\\') ? `${line.slice(0, -1)} ` : '';
      const [kind, ...words] = begun ? [] : line.split(/\s+/);
      promisesFaces ||= MESH_RECORDS.has(kind);
      if (kind === 'v') {
        const color = words.length >= 6 ? words.slice(3, 6).map(numberOf) : [];
        block.add(
          coordinateOf(words[0], number),
          coordinateOf(words[1], number),
          coordinateOf(words[2], number),
          color[0],
          color[1],
          color[2],
        );
        count++;
        if (block.room === 0) yield* block.handOn();
      } else if (kind === 'f' || kind === 'l') {
        if (words.length < (kind === 'f' ? 3 : 2))
          throw new DataFault(`line ${number} has too few vertices`, 'The file is cut off or damaged.');
        structure[kind === 'f' ? 'faces' : 'lines'].add(words.map((word) => pointOf(word, count, number)));
      } else if (kind === 'curv' || kind === 'surf')
        structure.warnings.add('its free-form curves and surfaces are left out');
    }
  }
  // An OBJ file states no count, and its faces come last.
  if (promisesFaces && latest.startsWith('v') && structure.faces.isEmpty && structure.lines.isEmpty)
    structure.warnings.add('it stops within a line and has no faces, so it may be cut off; it is drawn as points');
  yield* block.handOn(true);
}
