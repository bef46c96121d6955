/** Gathers what a draw's shaders and textures need into a `BoundProgram`. */
import { Attribute, ExtraSlot } from '../../model/commands.js';
import { GL } from '../../model/enums/gl.js';
import type { BoundProgram, TexCoordState } from '../../model/program.js';
import { ShaderFault, ShaderLimit } from '../../model/shader/faults.js';
import type { Kernels } from '../../model/shader/kernels.js';
import { samplerSlot } from '../../model/shader/lower/textureFunctions.js';
import type { SamplerState } from '../../model/texture/sampler.js';
import { MAX_TEXTURE_UNITS, MAX_VERTEX_ATTRIBS } from '../bounds.js';
import { Lack } from '../draw/lacks.js';
import type { ContextState } from '../state/contextState.js';
import { IDENTITY } from '../state/matrix.js';
import { INITIAL_UNIT, textureSlot } from '../state/textureUnits.js';
import { readBlock } from './blocks.js';
import { Executable, type Compiled } from './executable.js';
import { stateUniform } from './stateUniforms.js';
import {
  PIXEL_UNIT,
  sampledAt,
  samplerOfPixels,
  texturingText,
  texturingUnits,
  type PixelSource,
} from './texturing.js';

export interface Binding {
  /** None for plain fixed function. */
  readonly program: BoundProgram | undefined;
  /** The `ExtraSlot`s that its vertices read, as bits. */
  readonly extrasRead: number;
  readonly lacks: readonly string[];
  /** Why nothing can be drawn. */
  readonly fault?: string;
}

export const UNBOUND: Binding = { program: undefined, extrasRead: 0, lacks: [] };

const PLAIN_COORDS: TexCoordState = { generation: [], matrix: IDENTITY };

function extrasReadBy({ vertex, record }: Kernels): number {
  const slotOf = (attribute: number | string): number => {
    if (typeof attribute === 'number')
      return attribute >= 0 && attribute < MAX_VERTEX_ATTRIBS ? ExtraSlot.Generic + attribute : -1;
    return attribute.startsWith('gl_MultiTexCoord') ? ExtraSlot.TexCoord + Number(attribute.slice(-1)) : -1;
  };
  const slots =
    vertex?.attributes.map(slotOf) ??
    record.outputs.map(({ name, component }) => (name === 'gl_TexCoord' ? component >> 2 : -1));
  return slots.reduce((bits, slot) => (slot < 0 ? bits : bits | (1 << slot)), 0);
}

const isSameList = (a: readonly unknown[], b: readonly unknown[]): boolean =>
  a.length === b.length && a.every((item, index) => item === b[index]);

export class ProgramBinder {
  /** Stands for the program while there is none. */
  private readonly fixed = new Executable({ shaders: { vertex: [], geometry: [], fragment: [] } });
  /** The latest binding, and all that it follows from. */
  private latest: { readonly from: readonly unknown[]; readonly binding: Binding } | undefined = undefined;
  private samplers: ReadonlyMap<number, SamplerState> = new Map();

  constructor(
    private readonly context: ContextState,
    private readonly refuse: (reason: string) => Error,
  ) {}

  /** It is the same object until something in it changes. */
  bind(): Binding {
    const { context } = this;
    const { program, local, state } = context;
    if (!program && local.enabledTextures.length === 0) return UNBOUND;
    if (program?.lack) return { ...UNBOUND, fault: program.lack };
    const executable = program?.executable ?? this.fixed;
    const lacks: string[] = [];
    const units = executable.has('fragment') ? [] : texturingUnits(context, lacks);
    if (units.length === 0 && !executable.has('vertex') && !executable.has('geometry') && !executable.has('fragment'))
      return { ...UNBOUND, lacks };
    const { colorSum, lighting } = state.geometry;
    const compiled = this.compile(
      executable,
      units.length > 0 ? texturingText(units, colorSum || lighting || executable.has('vertex')) : '',
    );
    if (compiled instanceof ShaderFault)
      return { ...UNBOUND, fault: `a shader that cannot be compiled (${compiled.message})` };
    if (executable.hasLostUniforms) lacks.push(Lack.UnknownUniforms);

    const samplers = this.samplersOf(executable, compiled, lacks);
    const extrasRead =
      this.latest?.from[0] === compiled ? this.latest.binding.extrasRead : extrasReadBy(compiled.kernels);
    const from: unknown[] = [
      compiled,
      executable.revision,
      samplers,
      local.units,
      local.switches,
      local.enabledTextures,
      local.replacesCoords,
      local.spriteOrigin,
      state.geometry.clipPlanesEnabled,
      lacks.join(),
    ];
    const readsMatrices = !executable.has('vertex') || compiled.state.length > 0;
    for (let unit = 0; readsMatrices && unit < MAX_TEXTURE_UNITS; unit++)
      from.push(context.matrixStack(GL.TEXTURE, unit).share());
    if (compiled.state.length > 0)
      from.push(state.snapshotGeometry(), state.snapshotRaster(undefined), ...context.current.read(Attribute.Color));
    if (compiled.blocks.length > 0)
      for (const binding of context.blockBindings.values()) from.push(binding, binding.buffer.revision);
    if (this.latest && isSameList(from, this.latest.from)) return this.latest.binding;

    const uniforms = this.uniformsOf(executable, compiled, lacks);
    const binding = {
      program: this.programOf(compiled.kernels, executable.has('fragment'), uniforms, samplers),
      extrasRead,
      lacks,
    };
    this.latest = { from, binding };
    return binding;
  }

  /** For a pixel rectangle, whose texture coordinates are final. */
  bindPixels(source: PixelSource): Binding {
    const { fixed, context } = this;
    const lacks: string[] = [];
    const compiled = this.compile(fixed, texturingText(texturingUnits(context, lacks), false, source.kind)) as Compiled;
    fixed.set('fixed_place', { size: 4, values: source.place });
    const samplers = new Map(this.samplersOf(fixed, compiled, lacks)).set(
      samplerSlot(PIXEL_UNIT, '2D'),
      samplerOfPixels(source),
    );
    const program = this.programOf(compiled.kernels, false, this.uniformsOf(fixed, compiled, lacks), samplers);
    return { program: { ...program, texCoords: program.texCoords.map(() => PLAIN_COORDS) }, extrasRead: 0, lacks };
  }

  private compile(executable: Executable, texturing: string): Compiled | ShaderFault {
    try {
      return executable.compile(texturing);
    } catch (error) {
      throw error instanceof ShaderLimit ? this.refuse(`draws with a shader that ${error.message}.`) : error;
    }
  }

  private samplersOf(
    { values, comparesToScalars }: Executable,
    compiled: Compiled,
    lacks: string[],
  ): ReadonlyMap<number, SamplerState> {
    const samplers = new Map<number, SamplerState>();
    for (const { offset, shape } of compiled.samplers) {
      const state = sampledAt(this.context, values[offset], shape, lacks, comparesToScalars);
      if (state) samplers.set(samplerSlot(values[offset], shape), state);
    }
    let isSame = samplers.size === this.samplers.size;
    samplers.forEach((state, slot) => (isSame &&= this.samplers.get(slot) === state));
    return isSame ? this.samplers : (this.samplers = samplers);
  }

  private uniformsOf(executable: Executable, { state, blocks }: Compiled, lacks: string[]): Float64Array {
    const uniforms = executable.values.slice();
    for (const [name, { offset, type }] of state)
      uniforms.set(stateUniform(this.context, name).slice(0, type.size).map(Math.fround), offset);
    for (const uniform of blocks) {
      const { type, offset, block } = uniform;
      const [element, count] = type.kind === 'array' ? [type.element, type.length] : [type, 1];
      for (let index = 0; index < count; index++) {
        const bound = this.context.blockBindings.get(executable.bindingOf(uniform, index));
        const scalars = bound && readBlock(element, block!.isRowMajor, bound);
        if (scalars) uniforms.set(scalars, offset + index * element.size);
        else if (bound) lacks.push(Lack.BlocksWithoutData);
      }
    }
    return uniforms;
  }

  private programOf(
    kernels: Kernels,
    shadesFragments: boolean,
    uniforms: Float64Array,
    samplers: BoundProgram['samplers'],
  ): BoundProgram {
    const { context } = this;
    const { local, profile, state } = context;
    const isOn = (capability: GL): boolean => local.switches.includes(capability);
    const texCoords = Array.from({ length: kernels.vertex ? 0 : MAX_TEXTURE_UNITS }, (_, unit) => ({
      generation: (local.units[unit] ?? INITIAL_UNIT).generation.map((own, index) => ({
        ...own,
        enabled: local.enabledTextures.includes(textureSlot(unit, GL.TEXTURE_GEN_S + index)),
      })),
      matrix: context.matrixStack(GL.TEXTURE, unit).share(),
    }));
    return {
      kernels,
      shadesFragments,
      uniforms,
      samplers,
      texCoords,
      replacesCoords: local.replacesCoords,
      spriteOriginIsLower: local.spriteOrigin === GL.LOWER_LEFT,
      setsPointSize: profile === 'es' || isOn(GL.VERTEX_PROGRAM_POINT_SIZE),
      isTwoSided: isOn(GL.VERTEX_PROGRAM_TWO_SIDE),
      clipDistances:
        state.geometry.clipPlanesEnabled |
        (Number(isOn(GL.CLIP_DISTANCE6)) << 6) |
        (Number(isOn(GL.CLIP_DISTANCE7)) << 7),
    };
  }
}
