/** What a draw's kernels run in. */
import type { CallSite } from '../commands.js';
import { InputError } from '../errors.js';
import type { BoundProgram } from '../program.js';
import type { ImageStore } from '../texture/pixels.js';
import { INCOMPLETE, TextureSampler, type Sampler, type SamplerState } from '../texture/sampler.js';
import { ShaderLimit } from './faults.js';
import type { Environment } from './kernels.js';

export interface DrawEnvironment extends Environment {
  /** Whether any texture's level of detail can change a result. */
  readonly needsDetail: boolean;
}

export class Environments {
  private readonly samplers = new WeakMap<SamplerState, Sampler>();
  private latest: { readonly program: BoundProgram; readonly environment: DrawEnvironment } | undefined = undefined;

  constructor(private readonly images: ImageStore) {}

  of(program: BoundProgram): DrawEnvironment {
    if (this.latest?.program === program) return this.latest.environment;
    const bySlot: Sampler[] = [];
    let needsDetail = false;
    for (const [slot, state] of program.samplers) {
      if (!this.samplers.has(state)) this.samplers.set(state, new TextureSampler(state, this.images));
      needsDetail = (bySlot[slot] = this.samplers.get(state)!).needsDetail || needsDetail;
    }
    this.latest = {
      program,
      environment: { uniforms: program.uniforms, samplerAt: (slot) => bySlot[slot] ?? INCOMPLETE, needsDetail },
    };
    return this.latest.environment;
  }
}

/** What to throw for an error that came out of a kernel. */
export function refusalOf(error: unknown, { at, name }: CallSite): unknown {
  return error instanceof ShaderLimit
    ? new InputError(`${at}: ${name} draws with a shader that ${error.message}.`)
    : error;
}
