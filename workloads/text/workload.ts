import { InputError } from '../../model/errors.js';
import { type Content, DataFault } from '../bytes/chunks.js';
import { groupsOf, type Workload } from '../../driver/workload.js';
import { ChunkDecoder, type Encoding } from './encoding.js';
import { StatementParser } from './statements.js';

/** Text is decoded in pieces that are small enough to die young. */
const PIECE_BYTES = 2 ** 16;

/** A GL script or `apitrace dump` text that is already in memory. `name` is what messages call it. */
export function scriptWorkload(text: string, name = 'script'): Workload {
  const locate = (line: number): string => `${name}:${line}`;
  return {
    name,
    locate,
    isText: true,
    *calls(warn) {
      const parser = new StatementParser(locate, warn);
      parser.push(text);
      parser.end();
      yield* groupsOf(parser);
    },
  };
}

/** A GL script or `apitrace dump` text, streamed from a file's content. */
export function textWorkload(name: string, content: Content, encoding: Encoding): Workload {
  const locate = (line: number): string => `${name}:${line}`;
  return {
    name,
    locate,
    isText: true,
    async *calls(warn) {
      const decoder = new ChunkDecoder(encoding);
      const parser = new StatementParser(locate, warn);
      let containerCut = false;
      try {
        for await (const chunk of content(() => (containerCut = true))) {
          for (let at = 0; at < chunk.length; at += PIECE_BYTES) {
            parser.push(decoder.decode(chunk.subarray(at, at + PIECE_BYTES)));
            yield* groupsOf(parser);
          }
        }
      } catch (error) {
        if (!(error instanceof DataFault)) throw error;
        throw new InputError(`${locate(parser.line)}: ${error.message}. ${error.remedy}`);
      }
      parser.end(containerCut);
      yield* groupsOf(parser);
    },
  };
}
