import { InputError } from '../../model/errors.js';
import { type Content, DataFault } from '../bytes/chunks.js';
import { groupsOf, type Workload } from '../../driver/workload.js';
import { RecordDecoder } from './records.js';

/** A binary apitrace capture, given its decompressed content. */
export function captureWorkload(name: string, content: Content): Workload {
  const locate = (position: number): string => `${name}: call ${position}`;
  return {
    name,
    locate,
    async *calls(warn, only) {
      const decoder = new RecordDecoder(only);
      let containerCut = false;
      try {
        for await (const chunk of content(() => (containerCut = true))) {
          decoder.push(chunk);
          yield* groupsOf(decoder);
        }
        decoder.end();
        yield* groupsOf(decoder);
        const { unfinished, cut } = decoder.finish();
        if (unfinished.length > 0) yield unfinished;
        if (cut || containerCut)
          warn(`${locate(decoder.position)}: the capture is cut off here; it runs up to the cut.`);
      } catch (error) {
        if (!(error instanceof DataFault)) throw error;
        throw new InputError(`${locate(decoder.position)}: ${error.message}. ${error.remedy}`);
      }
    },
  };
}
