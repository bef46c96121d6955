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
import { CurrentExtras } from '../draw/extras.js';
import type { FramebufferObject, Renderbuffer } from './framebufferObject.js';
import type { SamplerObject, TextureObject } from './textureObject.js';
import { TextureBindings, type SavedTextures, type UnitState } from './textureUnits.js';
import type { ProgramObject, ShaderObject } from '../program/programObject.js';
import {
  INITIAL_RASTER_POSITION,
  INITIAL_STORE,
  NO_TRANSFER,
  type PixelStore,
  type PixelTransfer,
  type RasterPosition,
} from '../pixels/state.js';

/** The objects that contexts created to share have in common. */
export class ShareGroup {
  readonly lists = new Map<number, DisplayList>();
  /** No list has ever had a greater name. */
  lastListName = 0;
  readonly buffers = new Map<number, BufferObject>();
  bufferBytes = 0;
  readonly textures = new Map<number, TextureObject>();
  readonly samplers = new Map<number, SamplerObject>();
  readonly renderbuffers = new Map<number, Renderbuffer>();
  /** Shaders and programs have one space of names. */
  readonly programs = new Map<number, ShaderObject | ProgramObject>();
  lastProgramName = 0;
}

/** An evaluator grid along one axis. */
export type GridAxis = readonly [segments: number, from: number, to: number];

/** The state that glPushAttrib saves and no command carries. Values are replaced, never changed in place. */
export interface LocalState {
  /** As it was given. Only a float target takes it beyond 0 to 1. */
  clearColor: Vec4;
  clearDepth: number;
  clearStencil: number;
  matrixMode: number;
  listBase: number;
  /** The enabled capabilities that have no field in the raster or geometry state. */
  switches: readonly number[];
  /** Counted from 0. */
  activeTexture: number;
  /** The enabled `UNIT_SWITCHES`, each as a `textureSlot`. */
  enabledTextures: readonly number[];
  /** One that is missing is as it began. */
  units: readonly (UnitState | undefined)[];
  /** A bit for each unit whose coordinates a sprite replaces. */
  replacesCoords: number;
  spriteOrigin: number;
  polygonStipple: readonly number[];
  rasterPosition: RasterPosition;
  transfer: PixelTransfer;
  zoom: readonly [x: number, y: number];
  /** That of the window. */
  readBuffer: number;
  grid1: GridAxis;
  grid2: readonly [u: GridAxis, v: GridAxis];
}

/** What glPushClientAttrib saves. A part that its mask left out is missing. */
export interface SavedClientAttributes {
  readonly arrays?: {
    name: number;
    arrays: VertexArrays;
    arrayBuffer: BufferObject | undefined;
    clientActiveTexture: number;
  };
  readonly pixels?: { store: PixelStore; buffer: BufferObject | undefined };
}

/** A range of a buffer, bound to a binding point of uniform blocks. */
export interface BlockBinding {
  readonly buffer: BufferObject;
  readonly offsetBytes: number;
}

/** What glPushAttrib saves. */
export interface SavedAttributes {
  readonly mask: number;
  readonly raster: RasterState;
  readonly geometry: GeometrySettings;
  readonly local: Readonly<LocalState>;
  readonly current: readonly number[] | undefined;
  readonly extras: Float64Array | undefined;
  readonly textures: SavedTextures | undefined;
}

/** The state of one GL context, without what it is in the middle of doing. */
export class ContextState {
  readonly state: StateStore;
  profile: 'compatibility' | 'core' | 'es' = 'compatibility';
  readonly current = new CurrentValues();
  readonly extras = new CurrentExtras();
  readonly local: LocalState = {
    clearColor: [0, 0, 0, 0],
    clearDepth: 1,
    clearStencil: 0,
    matrixMode: GL.MODELVIEW,
    listBase: 0,
    switches: [GL.DITHER],
    activeTexture: 0,
    enabledTextures: [],
    units: [],
    replacesCoords: 0,
    spriteOrigin: GL.UPPER_LEFT,
    polygonStipple: Array<number>(32).fill(-1),
    rasterPosition: INITIAL_RASTER_POSITION,
    transfer: NO_TRANSFER,
    zoom: [1, 1],
    readBuffer: GL.BACK,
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

  pixelStore = INITIAL_STORE;
  readonly bindings = new TextureBindings();
  program: ProgramObject | undefined = undefined;
  programPipeline = 0;
  readonly blockBindings = new Map<number, BlockBinding>();
  readonly framebuffers = new Map<number, FramebufferObject>();
  /** With none, the window. */
  drawFramebuffer: FramebufferObject | undefined = undefined;
  readFramebuffer: FramebufferObject | undefined = undefined;
  renderbuffer: Renderbuffer | undefined = undefined;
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

  /** The stack of a matrix mode. That of colour affects nothing here, but can overflow and be queried. */
  matrixStack(mode: number = this.local.matrixMode, unit = this.local.activeTexture): MatrixStack {
    if (mode === GL.MODELVIEW) return this.state.modelview;
    if (mode === GL.PROJECTION) return this.state.projection;
    const key = mode === GL.TEXTURE ? GL.TEXTURE0 + unit : mode;
    let stack = this.otherMatrices.get(key);
    if (!stack) this.otherMatrices.set(key, (stack = new MatrixStack()));
    return stack;
  }
}
