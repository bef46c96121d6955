import type { Capabilities } from '../../model/limits.js';
import type { Surface } from '../../model/surface.js';
import type { ListCompiler } from '../draw/displayList.js';
import { DrawBuilder } from '../draw/drawBuilder.js';
import type { Output } from '../draw/output.js';
import { VertexWriter } from '../draw/vertices.js';
import { ContextState, type ShareGroup } from './contextState.js';

/** One GL context: its state, and the draw and the display list that it has open. */
export class GlContext extends ContextState {
  readonly draw: DrawBuilder;
  /** Present between glNewList and glEndList. */
  compiler: ListCompiler | undefined = undefined;
  /** Lists keep their vertices apart from the short-lived ones of other draws, so as not to hold those in memory. */
  readonly listVertices = new VertexWriter();

  constructor(capabilities: Capabilities, surface: Surface, output: Output, shared: ShareGroup) {
    super(capabilities, surface, shared);
    this.draw = new DrawBuilder(this, output);
  }
}
