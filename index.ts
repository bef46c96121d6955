/** The library, as far as it runs in a browser too. Everything exported here is kept for good: see docs/library.md. */

export { architecture } from './model/arch/build.js';
export type { Architecture, Settings } from './model/arch/architecture.js';
export type { PresetName } from './model/arch/presets.js';
export { InputError } from './model/errors.js';

export { Context, type ContextOptions } from './pipeline/context.js';
export { GL } from './model/enums/gl.js';
export { openWorkload, scriptWorkload, type ByteSource } from './workloads/open.js';
export { generateWorkload, type GeneratorKind, type GeneratorOptions } from './workloads/generate/index.js';
export type { Workload } from './driver/workload.js';
export { withOverrides, type Overrides } from './driver/overrides.js';

export { simulate, simulateEach } from './pipeline/simulate.js';
export type { FinishedFrame, SimulateOptions, Simulation, Stages } from './pipeline/options.js';
export type { Report } from './pipeline/report.js';
export type { Image } from './model/fragment/framebuffer.js';
export type { Surface } from './model/surface.js';
export { encodePng } from './traces/png.js';

export { commands } from './driver/replay.js';
export { vertex } from './pipeline/stages/vertex.js';
export { clampRound } from './pipeline/stages/clampRound.js';
export { fragmentGen } from './pipeline/stages/fragmentGen.js';
export { coverage } from './pipeline/stages/coverage.js';
export { resolve } from './pipeline/stages/resolve.js';
export { clock, type TimedBatch } from './pipeline/clock.js';
export { hardware, type Hardware } from './pipeline/hardware.js';
export type { InsertedUnit } from './pipeline/insertedUnit.js';
export type { Command } from './model/commands.js';
export { CoveredBatch, PrimitiveBatch, ResolvedBatch, SizedBatch, StampBatch } from './pipeline/batches.js';
export { Kind } from './model/raster/kind.js';

export { openTrace, type FrameDetail, type Timeline, type Trace, type TraceSource } from './traces/rtrace/index.js';
export { recordTrace, type RecordOptions } from './traces/rtrace/record.js';
export { exportTrace } from './traces/export/index.js';
