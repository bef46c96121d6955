/** Points as rows of numbers: XYZ, CSV, PTS and their kin. */
import { counted } from '../../model/format.js';
import { DataFault } from '../bytes/chunks.js';
import { isBlank, isComment, type ColumnLayout } from './columnLayout.js';
import { coordinateOf } from './lines.js';
import { PointBlock } from './points.js';

export async function* readColumns(
  text: AsyncIterable<string[]>,
  { skipped, cellsOf, width, place, color, stated }: ColumnLayout,
): AsyncIterable<PointBlock> {
  const block = new PointBlock();
  let [number, count] = [0, 0];
  for await (const lines of text) {
    for (const line of lines) {
      if (++number <= skipped) continue;
      const cells = cellsOf(line);
      if (cells.length !== width || !/^[-\d]/.test(cells[0])) {
        if (isBlank(line) || isComment(line)) continue;
        if (cells.length !== width)
          throw new DataFault(
            `line ${number} has ${counted(cells.length, 'column')}, where line ${skipped + 1} has ${width}`,
            'The file is cut off, or its rows differ.',
          );
      }
      const at = (column: number | undefined): number =>
        column === undefined ? 0 : coordinateOf(cells[column], number);
      block.add(at(place[0]), at(place[1]), at(place[2]), at(color[0]), at(color[1]), at(color[2]));
      count++;
      if (block.room === 0) yield* block.handOn();
    }
  }
  if (stated !== undefined && stated !== count)
    throw new DataFault(
      `it states ${counted(stated, 'point')}, but has ${count}`,
      'It is cut off, or that line is wrong.',
    );
  yield* block.handOn(true);
}
