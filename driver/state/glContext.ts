import type { Capabilities } from '../../model/limits.js';
import type { Surface } from '../../model/surface.js';
import type { Target } from '../../model/target.js';
import type { ListCompiler } from '../draw/displayList.js';
import { DrawBuilder } from '../draw/drawBuilder.js';
import type { Output } from '../draw/output.js';
import { VertexWriter } from '../draw/vertices.js';
import type { Window } from '../windows/window.js';
import { ContextState, type ShareGroup } from './contextState.js';

/** What a context needs of its process. */
export interface Host {
  readonly capabilities: Capabilities;
  readonly output: Output;
  refusal(reason: string): Error;
  drawTarget(): Target | undefined;
}

/** One GL context: its state, its windows, and the draw and the display list that it has open. */
export class GlContext extends ContextState {
  readonly draw: DrawBuilder;
  readWindow: Window;
  /** Present between glNewList and glEndList. */
  compiler: ListCompiler | undefined = undefined;
  /** Lists keep their vertices apart from the short-lived ones of other draws, so as not to hold those in memory. */
  readonly listVertices = new VertexWriter();

  constructor(
    host: Host,
    surface: Surface,
    public window: Window,
    shared: ShareGroup,
  ) {
    super(host.capabilities, surface, shared);
    this.readWindow = window;
    this.draw = new DrawBuilder(
      this,
      host.output,
      (reason) => host.refusal(reason),
      () => host.drawTarget(),
    );
  }
}
