/** What a reader relies on and no checksum vouches for, since some other program may have written the trace. */
import * as z from 'zod/mini';
import type { Report } from '../../pipeline/report.js';
import type { FrameDetail, TraceIndex } from './contents.js';
import { MAX_SIDE } from '../../model/surface.js';

/** Later versions may add fields, so only those that are named here are looked at. */
function indexSchema(): z.ZodMiniType {
  const [list, object] = [z.array, z.looseObject] as const;
  const [text, amount, whole] = [z.string(), z.number(), z.int().check(z.minimum(0))];
  const positive = z.int().check(z.minimum(1));
  const chunk = z.tuple([whole, whole]);
  const activity = { name: text, busy: whole, stalled: whole, starved: whole };
  const side = positive.check(z.maximum(MAX_SIDE));
  const surface = { width: side, height: side, samples: positive };
  const totals = object({ cycles: whole, primitives: whole, stamps: whole, fragments: whole });
  const report = object({
    workload: text,
    cycles: whole,
    bottleneck: text,
    explanation: text,
    framebuffer: object(surface),
    arch: object({
      clockMHz: amount,
      rasterUnits: positive.check(z.maximum(255)),
      fragmentGen: object({ stampWidth: positive, stampHeight: positive }),
    }),
    stages: list(object(activity)),
    units: list(object({ ...activity, role: text, rasterUnit: z.nullable(whole), latency: positive })).check(
      z.minLength(1),
    ),
    fifos: list(object({ name: text, key: text, capacity: whole })),
    frames: list(totals),
    drawShare: object({ total: whole, leftOut: whole, approximated: whole }),
    unmodelled: list(object({ what: text })),
    warnings: list(text),
  });
  return object({
    report,
    fifoEnds: list(object({ producer: whole, consumer: z.nullable(whole) })),
    timelines: list(object({ binCycles: positive, chunk })).check(z.minLength(1)),
    frames: list(
      object({
        index: whole,
        start: whole,
        cycles: whole,
        complete: z.boolean(),
        selection: z.optional(
          object({
            cycles: z.optional(z.tuple([whole, whole])),
            region: z.optional(z.tuple([whole, whole, whole, whole])),
          }),
        ),
        heat: z.optional(list(z.nullable(object({ chunk, totals: list(amount) })))),
        parts: list(chunk).check(z.minLength(1)),
        targets: z.optional(
          list(object({ name: text, ...surface, pictures: z.optional(z.tuple([chunk, chunk])) })).check(z.minLength(1)),
        ),
      }),
    ),
    pictures: list(object({ frame: whole, chunk, surface: z.optional(object(surface)) })),
    omissions: list(text),
    command: z.optional(text),
  });
}

function demand(holds: boolean, fault: string): void {
  if (!holds) throw new RangeError(fault);
}

/** Throws a `RangeError` that names the first part which is missing or does not fit the rest. */
export function checkIndex(index: unknown): asserts index is TraceIndex {
  const [issue] = indexSchema().safeParse(index).error?.issues ?? [];
  if (issue) throw new RangeError(`${issue.path.join('.') || 'it'} is missing or wrong`);
  const { report, fifoEnds, frames } = index as TraceIndex;
  const { units, fifos, arch } = report;
  demand(fifoEnds.length === fifos.length, 'its FIFOs do not match its report');
  demand(
    fifoEnds.every(({ producer, consumer }) => producer < (consumer ?? units.length) && (consumer ?? 0) < units.length),
    'a FIFO joins units that it does not have',
  );
  demand(
    units.some(({ role }) => role === 'vertex'),
    'it has no vertex stage',
  );
  demand(
    units.every(({ rasterUnit }) => (rasterUnit ?? 0) < arch.rasterUnits),
    'a unit is in no raster unit',
  );
  demand(
    frames.every(({ index }, i) => index < report.frames.length && index > (frames[i - 1]?.index ?? -1)),
    'its frames do not match its report',
  );
}

function isWithin(rows: ArrayLike<number>, least: number, count: number): boolean {
  for (let i = 0; i < rows.length; i++) if (rows[i] < least || rows[i] >= count) return false;
  return true;
}

/** Throws a `RangeError` if a table refers to a row that another does not have. */
export function checkFrame(
  { beats, calls, primitives, stamps, fragments, clears, triangles, copies, passes, targets, requests }: FrameDetail,
  { arch }: Report,
): void {
  const holds =
    calls.every((call) => typeof call?.name === 'string' && typeof call.at === 'string') &&
    beats.every(
      ({ primitive, stamp }) => isWithin(primitive, -1, primitives.count) && isWithin(stamp, -1, stamps.count),
    ) &&
    isWithin(primitives.call, 0, calls.length) &&
    isWithin(clears.call, 0, calls.length) &&
    isWithin(triangles.primitive, 0, primitives.count) &&
    isWithin(requests.unit, 0, beats.length) &&
    isWithin(copies.clear, 0, clears.count) &&
    isWithin(passes.target, 0, targets.length) &&
    isWithin(stamps.primitive, 0, primitives.count) &&
    isWithin(stamps.rasterUnit, 0, arch.rasterUnits) &&
    isWithin(fragments.stamp, 0, stamps.count) &&
    (stamps.count === 0 || beats.filter(({ count }) => count > 0).length > 2);
  demand(holds, 'its tables do not match each other');
}
