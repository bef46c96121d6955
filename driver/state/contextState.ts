import { GL } from '../../model/enums/gl.js';
import type { Capabilities } from '../../model/limits.js';
import type { RasterState, Vec4 } from '../../model/state.js';
import type { Surface } from '../../model/surface.js';
import type { DisplayList } from '../draw/displayList.js';
import { CurrentValues } from '../draw/vertices.js';
import type { BufferObject } from './bufferObject.js';
import type { EvaluatorMap } from './evaluatorMap.js';
import { MatrixStack } from './matrixStack.js';
import { StateStore, type GeometrySettings } from './stateStore.js';
import { VertexArrays } from './vertexArrays.js';

/** The objects that contexts created to share have in common. */
export class ShareGroup {
  readonly lists = new Map<number, DisplayList>();
  /** No list has ever had a greater name. */
  lastListName = 0;
  readonly buffers = new Map<number, BufferObject>();
  bufferBytes = 0;
  /** The textures that have an image, by name. A target's default texture goes by minus the target. */
  readonly textureImages = new Set<number>();
}

/** An evaluator grid along one axis. */
export type GridAxis = readonly [segments: number, from: number, to: number];

/** The state that glPushAttrib saves and no command carries. Values are replaced, never changed in place. */
export interface LocalState {
  clearColor: Vec4;
  clearDepth: number;
  clearStencil: number;
  matrixMode: number;
  listBase: number;
  /** GL 3.2's choice of the vertex that flat shading takes its colour from. Only the last is modelled. */
  firstVertexProvokes: boolean;
  /** The enabled capabilities that have no field in the raster or geometry state. */
  switches: readonly number[];
  /** Counted from 0. */
  activeTexture: number;
  /** The enabled texture targets, each as a `textureSlot`. */
  enabledTextures: readonly number[];
  grid1: GridAxis;
  grid2: readonly [u: GridAxis, v: GridAxis];
}

/** What glPushClientAttrib saves; nothing when its mask left out the vertex arrays. */
export type SavedClientAttributes =
  | { name: number; arrays: VertexArrays; arrayBuffer: BufferObject | undefined; clientActiveTexture: number }
  | undefined;

/** What glPushAttrib saves. */
export interface SavedAttributes {
  readonly mask: number;
  readonly raster: RasterState;
  readonly geometry: GeometrySettings;
  readonly local: Readonly<LocalState>;
  readonly current: readonly number[] | undefined;
  readonly boundTextures: Map<number, number> | undefined;
}

/** The state of one GL context, without what it is in the middle of doing. */
export class ContextState {
  readonly state: StateStore;
  readonly current = new CurrentValues();
  readonly local: LocalState = {
    clearColor: [0, 0, 0, 0],
    clearDepth: 1,
    clearStencil: 0,
    matrixMode: GL.MODELVIEW,
    listBase: 0,
    firstVertexProvokes: false,
    switches: [GL.DITHER],
    activeTexture: 0,
    enabledTextures: [],
    grid1: [1, 0, 1],
    grid2: [
      [1, 0, 1],
      [1, 0, 1],
    ],
  };
  /** The first error since glGetError last read it. */
  error: GL = GL.NO_ERROR;
  readonly attributeStack: SavedAttributes[] = [];
  readonly clientAttributeStack: SavedClientAttributes[] = [];

  arrays = new VertexArrays();
  arraysName = 0;
  readonly vertexArrayObjects = new Map([[0, this.arrays]]);
  arrayBuffer: BufferObject | undefined = undefined;
  /** By target, for those that are neither the array buffer nor the element buffer of `arrays`. */
  readonly otherBuffers = new Map<number, BufferObject | undefined>();
  clientActiveTexture = 0;
  restartIndex = 0;
  /** By target. */
  readonly maps = new Map<number, EvaluatorMap>();

  /** Texture names, by `textureSlot`. */
  boundTextures = new Map<number, number>();
  program = 0;
  programPipeline = 0;
  drawFramebuffer = 0;
  renderMode: number = GL.RENDER;
  usesColorIndex = false;

  private readonly otherMatrices = new Map<number, MatrixStack>();

  constructor(
    capabilities: Capabilities,
    surface: Surface,
    public shared: ShareGroup,
  ) {
    this.state = new StateStore(capabilities, surface);
  }

  boundBuffer(target: number): BufferObject | undefined {
    if (target === GL.ARRAY_BUFFER) return this.arrayBuffer;
    return target === GL.ELEMENT_ARRAY_BUFFER ? this.arrays.elementBuffer : this.otherBuffers.get(target);
  }

  /** The stack of a matrix mode. Those of textures and colour affect nothing here, but can overflow and be queried. */
  matrixStack(mode: number = this.local.matrixMode): MatrixStack {
    if (mode === GL.MODELVIEW) return this.state.modelview;
    if (mode === GL.PROJECTION) return this.state.projection;
    const key = mode === GL.TEXTURE ? GL.TEXTURE0 + this.local.activeTexture : mode;
    let stack = this.otherMatrices.get(key);
    if (!stack) this.otherMatrices.set(key, (stack = new MatrixStack()));
    return stack;
  }
}
