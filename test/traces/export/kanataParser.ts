/**
 * A reader of Kanata 0004, written from Konata's docs/kanata-log-format.md. Where Konata warns or guesses, this throws:
 * at an unknown command, a wrong number of fields, an id out of sequence, a stage that is empty, overlaps another on its
 * lane or is never ended, and a row that is used after it retires or never retires.
 */
const GRAMMAR = {
  C: /^C\t([1-9]\d*)$/,
  I: /^I\t(\d+)\t(\d+)\t(\d+)$/,
  L: /^L\t(\d+)\t([01])\t([^\t]+)$/,
  S: /^S\t(\d+)\t(\d+)\t(\w+)$/,
  E: /^E\t(\d+)\t(\d+)\t(\w+)$/,
  R: /^R\t(\d+)\t(\d+)\t([01])$/,
};

export function parseKanata(text: string) {
  const lines = text.split(/\r\n|[\r\n\u2028\u2029]/);
  if (lines[0] !== 'Kanata\t0004' || lines[1] !== 'C=\t0' || lines.pop() !== '') throw new Error('bad header or end');
  const rows = [];
  let cycle = 0;

  lines.slice(2).forEach((line, index) => {
    const check = (holds, what) => {
      if (!holds) throw new Error(`line ${index + 3}: ${what}: ${line}`);
    };
    const match = GRAMMAR[line[0]]?.exec(line);
    check(match, 'no such command');
    const [id, second, third] = [Number(match[1]), Number(match[2]), match[3]];
    if (line[0] === 'C') return void (cycle += id);
    if (line[0] === 'I') {
      check(id === rows.length, 'ids are not serial');
      return void rows.push({ idInRun: second, thread: Number(third), start: cycle, labels: ['', ''], stages: [] });
    }

    const row = rows[id];
    check(row && row.end === undefined, 'the row is not in flight');
    const open = row.stages.filter(({ end }) => end === undefined);
    const onLane = open.find(({ lane }) => lane === second);
    if (line[0] === 'L') row.labels[second] += third.replaceAll('\\n', '\n');
    else if (line[0] === 'S') {
      check(!onLane, 'the lane is taken');
      row.stages.push({ lane: second, name: third, start: cycle });
    } else if (line[0] === 'E') {
      check(onLane?.name === third && onLane.start < cycle, 'that stage has not run');
      onLane.end = cycle;
    } else {
      check(open.length === 0, 'a stage is open');
      Object.assign(row, { end: cycle, flushed: third === '1', retireId: second });
    }
  });
  if (rows.some(({ end }) => end === undefined)) throw new Error('a row never retires');
  // With flushed rows hidden, Konata shows the row whose retire id is n as its nth.
  if (rows.filter(({ flushed }) => !flushed).some(({ retireId }, n) => retireId !== n))
    throw new Error('rows would be reordered');
  return { rows, cycles: cycle };
}
