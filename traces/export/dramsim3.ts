/** The requests to memory in DRAMsim3's trace format: an address, READ or WRITE, and a cycle, in order of time. */
import { InputError } from '../../model/errors.js';
import type { FrameDetail } from '../rtrace/contents.js';
import type { Trace } from '../rtrace/reader.js';
import type { Exporter } from './exporter.js';

/** DRAMsim3 takes each line for one burst, which most of its devices have at this size. */
const LINE_BYTES = 64;

export class Dramsim3Exporter implements Exporter {
  constructor(trace: Trace) {
    if (trace.report.arch.memory.ideal)
      throw new InputError(`${trace.name}: the run had ideal memory, so it made no requests.`);
    if (!('buses' in trace.report))
      throw new InputError(`${trace.name}: it is from a rastersim that kept no requests. Repeat the run.`);
  }

  begin(): string[] {
    return [];
  }

  /** The format has no comments, so that a frame is cut short shows only in the warning. */
  *frame({ requests, beats, selection }: FrameDetail): Iterable<string> {
    if (selection?.region)
      throw new InputError('a trace of a region has no requests. Repeat the run without --detail-region.');
    const { count, unit, beat, address, bytes, isWrite } = requests;
    // A beat's requests are spread evenly over its occupancy. In a frame that is cut short, the last have no beat.
    const cycles = new Float64Array(count);
    for (let from = 0, to = 0; from < count; from = to) {
      while (to < count && unit[to] === unit[from] && beat[to] === beat[from]) to++;
      const { issue, occupancy } = beats[unit[from]];
      for (let i = from; i < to; i++)
        cycles[i] = issue[beat[i]] + Math.floor(((i - from) * occupancy[beat[i]]) / (to - from));
    }
    const order = Array.from(cycles.keys()).filter((i) => !Number.isNaN(cycles[i]));
    for (const i of order.sort((a, b) => cycles[a] - cycles[b])) {
      for (let at = address[i] - (address[i] % LINE_BYTES); at < address[i] + bytes[i]; at += LINE_BYTES) {
        yield `0x${at.toString(16).toUpperCase()} ${isWrite[i] ? 'WRITE' : 'READ'} ${cycles[i]}\n`;
      }
    }
  }

  end(): string[] {
    return [];
  }
}
