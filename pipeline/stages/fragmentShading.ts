/** Runs fragment kernels over stamps, and puts their results in the place of the fragments' own colour and depth. */
import { saturate } from '../../model/clamp.js';
import type { Draw } from '../../model/commands.js';
import type { BoundProgram } from '../../model/program.js';
import { isLine, isSprite, isTriangle } from '../../model/raster/kind.js';
import { Environments, refusalOf } from '../../model/shader/environment.js';
import { Given, Shaded, type Environment, type FragmentKernel } from '../../model/shader/kernels.js';
import { Quad } from '../../model/shader/quad.js';
import type { ImageStore } from '../../model/texture/pixels.js';
import { DISCARDED, PrimitiveFlag, type ResolvedBatch } from '../batches.js';
import { Weights } from './weights.js';
import { givePoints, shadesPointsWhole, takePoints } from './pointShading.js';

/** Some stamps to shade, and what with. */
interface Job {
  readonly batch: ResolvedBatch;
  readonly program: BoundProgram;
  readonly environment: Environment;
  readonly quad: Quad;
  readonly from: number;
  readonly to: number;
}

export class FragmentShading {
  /** By fragment, or else by primitive: what its kernel gave, `stride` numbers each. */
  shaded = new Float64Array(0);
  stride = 0;
  isByPrimitive = false;
  private given = new Float64Array(0);
  private readonly environments: Environments;
  private readonly quads = new WeakMap<FragmentKernel, Quad>();
  private readonly weights = new Weights();
  /** What all fragments of the current primitive are given alike, and then its centre. */
  private readonly common = new Float64Array(Given.Stride + 2);
  private readonly quadGiven = new Float64Array(4 * Given.Stride);

  constructor(images: ImageStore) {
    this.environments = new Environments(images);
  }

  /** Shades the stamps `from` up to but not including `to`, which share the draw's program. */
  shade(batch: ResolvedBatch, draw: Draw, from: number, to: number): void {
    const program = draw.program!;
    const kernel = program.kernels.fragment!;
    const { capacity } = batch.stamps.fragments;
    const environment = this.environments.of(program);
    this.stride = Shaded.Colors + 4 * kernel.colors;
    if (this.shaded.length < (capacity + 4) * this.stride) this.shaded = new Float64Array((capacity + 4) * this.stride);
    if (this.given.length < capacity * Given.Stride) this.given = new Float64Array(capacity * Given.Stride);
    if (!this.quads.has(kernel)) this.quads.set(kernel, new Quad(kernel.sites));
    const quad = this.quads.get(kernel)!;
    quad.isActive = kernel.sites > 0 && (kernel.takesDerivatives || environment.needsDetail);
    const job = { batch, program, environment, quad, from, to };
    try {
      this.isByPrimitive = !quad.isActive && this.shadePoints(job);
      if (this.isByPrimitive) return;
      if (quad.isActive) this.shadeQuads(job);
      else this.shadeApart(job);
    } catch (error) {
      throw refusalOf(error, draw.call);
    }
    this.takeResults(batch, kernel, from, to);
  }

  /** Returns false if these stamps have to be shaded fragment by fragment. */
  private shadePoints({ batch, program, environment, quad, from, to }: Job): boolean {
    const { shaded, stride, given } = this;
    const {
      stamps: { primitive },
      covered,
      primitives,
      beats,
    } = batch;
    const kernel = program.kernels.fragment!;
    const [first, end] = [primitive[from], primitive[to - 1] + 1];
    if (!shadesPointsWhole(batch, program) || !givePoints(batch, given, first, end)) return false;
    try {
      kernel.run(environment, quad, primitives.varyings, given, first, end, shaded);
    } catch {
      // The point that went past a limit may have no fragment.
      return false;
    }
    for (let stamp = from; kernel.looksUp && stamp < to; stamp++) {
      const lookups = Math.min(shaded[primitive[stamp] * stride + Shaded.Lookups], 0xffff);
      beats.textureLookups[stamp] = covered.beats.live[stamp] === 0 ? 0 : lookups;
    }
    return takePoints(batch, shaded, stride, first, end);
  }

  private shadeApart({ batch, program, environment, quad, from, to }: Job): void {
    const { stamps, covered, primitives } = batch;
    const { first, fragments } = stamps;
    const kernel = program.kernels.fragment!;
    // The kernel runs over each unbroken series of covered fragments.
    let start = first[from];
    for (let stamp = from, primitive = -1; stamp < to; stamp++) {
      if (stamps.primitive[stamp] !== primitive) this.begin(batch, program, (primitive = stamps.primitive[stamp]));
      for (let i = first[stamp]; i < first[stamp + 1]; i++) {
        if (covered.coverage[i] > 0) this.give(this.given, i * Given.Stride, kernel, fragments.x[i], fragments.y[i]);
        else {
          if (start < i) kernel.run(environment, quad, primitives.varyings, this.given, start, i, this.shaded);
          start = i + 1;
        }
      }
    }
    kernel.run(environment, quad, primitives.varyings, this.given, start, first[to], this.shaded);
  }

  private shadeQuads({ batch, program, environment, quad, from, to }: Job): void {
    const { stamps, covered, primitives } = batch;
    const { first } = stamps;
    const { x, y, capacity } = stamps.fragments;
    const { shaded, stride, quadGiven } = this;
    const kernel = program.kernels.fragment!;
    const results = shaded.subarray(capacity * stride);
    const shadePixel = (pixel: number): void =>
      kernel.run(environment, quad, primitives.varyings, quadGiven, pixel, pixel + 1, results);
    for (let stamp = from, primitive = -1, current = -1; stamp < to; stamp++) {
      if (stamps.primitive[stamp] !== primitive) {
        this.begin(batch, program, (primitive = stamps.primitive[stamp]));
        current = -1;
      }
      for (let i = first[stamp]; i < first[stamp + 1]; i++) {
        if (covered.coverage[i] === 0) continue;
        if (current !== quadOf(x[i], y[i])) {
          current = quadOf(x[i], y[i]);
          for (let pixel = 0; pixel < 4; pixel++)
            this.give(quadGiven, pixel * Given.Stride, kernel, (x[i] & ~1) + (pixel & 1), (y[i] & ~1) + (pixel >> 1));
          quad.settle(shadePixel);
        }
        const at = (2 * (y[i] & 1) + (x[i] & 1)) * stride;
        for (let index = 0; index < stride; index++) shaded[i * stride + index] = results[at + index];
      }
    }
  }

  private begin({ sized, primitives }: ResolvedBatch, program: BoundProgram, primitive: number): void {
    const { common } = this;
    const kind = sized.kind[primitive];
    const start = primitives.varyingsAt[primitive];
    const count = program.kernels.fragment!.varyings.length;
    const isPoint = !isLine(kind) && !isTriangle(kind);
    this.weights.set(sized, primitive);
    common[Given.First] = start;
    common[Given.Second] = isPoint ? start : start + count;
    common[Given.Third] = isTriangle(kind) ? start + 2 * count : start;
    common[Given.FragCoord + 1] = primitives.surface.height;
    common[Given.FrontFacing] = primitives.flags[primitive] & PrimitiveFlag.BackFacing ? 0 : 1;
    common[Given.PrimitiveId] = primitives.number[primitive];
    common[Given.Replaces] = isSprite(kind) ? program.replacesCoords : 0;
    // The slopes of `gl_PointCoord`. Many programs read it without asking for sprites, and drivers let them.
    common[Given.PointCoord] = isPoint ? 1 / sized.size[primitive] : 0;
    common[Given.PointCoord + 1] = common[Given.PointCoord] * (program.spriteOriginIsLower ? 1 : -1);
    common[Given.Stride] = sized.x[2 * primitive] - 0.5;
    common[Given.Stride + 1] = sized.y[2 * primitive] - 0.5;
  }

  private give(given: Float64Array, at: number, kernel: FragmentKernel, x: number, y: number): void {
    const { common, weights } = this;
    const centre = kernel.centresAreWhole ? 0 : 0.5;
    weights.at(x, y);
    given[at + Given.First] = common[Given.First];
    given[at + Given.Second] = common[Given.Second];
    given[at + Given.Third] = common[Given.Third];
    given[at + Given.Weights] = weights.b;
    given[at + Given.Weights + 1] = weights.c;
    given[at + Given.LinearWeights] = weights.linearB;
    given[at + Given.LinearWeights + 1] = weights.linearC;
    given[at + Given.FragCoord] = x + centre;
    given[at + Given.FragCoord + 1] = (kernel.originIsUpperLeft ? common[Given.FragCoord + 1] - 1 - y : y) + centre;
    given[at + Given.FragCoord + 2] = weights.depth;
    given[at + Given.FragCoord + 3] = weights.inverseW;
    given[at + Given.PointCoord] = 0.5 + (x - common[Given.Stride]) * common[Given.PointCoord];
    given[at + Given.PointCoord + 1] = 0.5 + (y - common[Given.Stride + 1]) * common[Given.PointCoord + 1];
    given[at + Given.FrontFacing] = common[Given.FrontFacing];
    given[at + Given.PrimitiveId] = common[Given.PrimitiveId];
    given[at + Given.Replaces] = common[Given.Replaces];
  }

  private takeResults(
    { stamps, covered, sized, beats, access }: ResolvedBatch,
    kernel: FragmentKernel,
    from: number,
    to: number,
  ): void {
    const { shaded, stride } = this;
    const { first, fragments } = stamps;
    const { z, r, g, b, a } = fragments.values();
    const { coverage } = covered;
    const { writesDepth, colors } = kernel;
    for (let stamp = from, i = first[from], at = i * stride; stamp < to; stamp++) {
      let lookups = 0;
      const fade = sized.fade[stamps.primitive[stamp]];
      for (const end = first[stamp + 1]; i < end; i++, at += stride) {
        if (coverage[i] === 0) continue;
        if (shaded[at + Shaded.Lookups] > lookups) lookups = shaded[at + Shaded.Lookups];
        if (writesDepth) z[i] = saturate(shaded[at + Shaded.Depth]);
        if (shaded[at + Shaded.Discarded] !== 0) {
          z[i] = DISCARDED;
          access[i] = 0;
        }
        if (colors === 0) {
          // GL leaves the colour undefined. It must not be what an earlier draw left in the columns.
          r[i] = g[i] = b[i] = 0;
          a[i] = 1;
          continue;
        }
        r[i] = saturate(shaded[at + Shaded.Colors]);
        g[i] = saturate(shaded[at + Shaded.Colors + 1]);
        b[i] = saturate(shaded[at + Shaded.Colors + 2]);
        a[i] = saturate(shaded[at + Shaded.Colors + 3]) * fade;
      }
      beats.textureLookups[stamp] = Math.min(lookups, 0xffff);
    }
  }
}

/** A number for the aligned 2×2 quad that a pixel is in. */
export const quadOf = (x: number, y: number): number => ((y >> 1) << 13) | (x >> 1);
