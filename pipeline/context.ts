import type { Architecture } from '../model/arch/architecture.js';
import { architecture } from '../model/arch/build.js';
import { Recorder } from '../driver/recorder.js';
import { DEFAULT_SURFACE, type Surface } from '../model/surface.js';
import { simulate } from './simulate.js';
import type { SimulateOptions, Simulation } from './options.js';
import type { Workload } from '../driver/workload.js';

export interface ContextOptions extends Pick<SimulateOptions, 'arch' | 'framebuffer'> {
  /** What reports and messages call the recording. */
  readonly name?: string;
}

/**
 * A GL context to program in TypeScript. Queries are answered at once, from the limits of its architecture. It keeps
 * the calls, and so is a workload that can be simulated any number of times.
 *
 *     const gl = new Context({ arch: 'scalar' });
 *     gl.pointSize(3);
 *     gl.begin(GL.POINTS); gl.vertex(0, 0); gl.end();
 *     const { report } = await gl.simulate();
 */
export class Context extends Recorder implements Workload {
  readonly arch: Architecture;
  readonly framebuffer: Partial<Surface>;

  constructor({ arch, framebuffer = {}, name }: ContextOptions = {}) {
    const resolved = architecture(arch);
    super({ capabilities: resolved, surface: { ...DEFAULT_SURFACE, ...framebuffer }, name });
    this.arch = resolved;
    this.framebuffer = framebuffer;
  }

  /** Simulates the calls made so far, on the context's own architecture unless another is given. */
  simulate(options: SimulateOptions = {}): Promise<Simulation> {
    return simulate(this, { ...options, arch: options.arch ?? this.arch });
  }
}
