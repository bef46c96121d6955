import type { OperatorFunction } from 'rxjs';
import type { Architecture } from '../../model/arch/architecture.js';
import { Kind, kindOf, multisamples } from '../../model/raster/kind.js';
import { attenuatedSize, isAttenuated, Sizing } from '../../model/raster/size.js';
import type { RasterState } from '../../model/state.js';
import { PrimitiveFlag, SizedBatch, type PrimitiveBatch } from '../batches.js';
import { priceClampRound, priceVertex } from '../costs.js';
import { stageOperator } from '../operator.js';
import { Binner } from './binning.js';
import { batchLoop } from '../perBatch.js';

/**
 * The second stage: attenuates, clamps, fades and rounds each primitive's size, and snaps its ends to the nearest
 * subpixel (halves up). One beat is a primitive. Each batch in gives one batch out, unless binning sorts them by tile.
 */
export function clampRound(arch: Architecture): OperatorFunction<PrimitiveBatch, SizedBatch> {
  return stageOperator((first, emit) => {
    let batch = new SizedBatch(first);
    const sizing = new Sizing(arch.limits);
    const settled = (sized: SizedBatch): SizedBatch => {
      settleSizes(sized, sizing);
      snapEnds(sized, 2 ** arch.subpixelBits);
      priceClampRound(sized, arch);
      return sized;
    };
    const sendBinned = (binned: SizedBatch): void => {
      priceVertex(binned.primitives, arch);
      emit(settled(binned));
    };
    const binner = arch.binning.tileSize > 0 ? new Binner(arch, first, sendBinned) : undefined;
    return {
      next(primitives): void {
        if (primitives !== batch.primitives) batch = new SizedBatch(primitives);
        if (binner) binner.add(settled(batch));
        else emit(settled(batch));
      },
    };
  });
}

const settleSizes = batchLoop((sized: SizedBatch) => (sizing: Sizing): void => {
  const batch = sized;
  const { primitives } = batch;
  let state: RasterState | undefined;
  let kind = Kind.AliasedPoint;
  let attenuated = false;
  let asked = 0;
  let shape = 0;
  for (let i = 0; i < primitives.count; i++) {
    const flags = primitives.flags[i] & (PrimitiveFlag.Line | PrimitiveFlag.Triangle | PrimitiveFlag.OwnSize);
    const next = primitives.stateOf(i);
    if (flags & PrimitiveFlag.Triangle) {
      settleTriangle(batch, i);
      continue;
    }
    // Without attenuation or a shader, a run of like primitives has one size.
    if (
      attenuated ||
      next !== state ||
      flags !== shape ||
      (flags & PrimitiveFlag.OwnSize && primitives.pointSize[i] !== asked)
    ) {
      state = next;
      shape = flags;
      kind = kindOf(flags === PrimitiveFlag.Line, state, primitives.surface);
      attenuated = flags === 0 && isAttenuated(state);
      asked = flags === PrimitiveFlag.Line ? state.lineWidth : state.pointSize;
      if (flags === PrimitiveFlag.OwnSize) asked = primitives.pointSize[i];
      if (attenuated) asked = attenuatedSize(state, primitives.eyeDistance[i]);
      sizing.set(kind, asked, state);
    }
    batch.kind[i] = kind;
    batch.askedSize[i] = asked;
    batch.clampedSize[i] = sizing.clamped;
    batch.size[i] = sizing.drawn;
    batch.fade[i] = sizing.fade;
    batch.beats.attenuated[i] = attenuated ? 1 : 0;
    if (Number.isNaN(asked)) dropUnsized(batch, i);
  }
});

function settleTriangle(batch: SizedBatch, index: number): void {
  const { primitives } = batch;
  const { raster, isPixels } = primitives.draws[primitives.draw[index]];
  const polygon = multisamples(raster, primitives.surface) ? Kind.MultisamplePolygon : Kind.Polygon;
  batch.kind[index] = isPixels ? Kind.PixelRectangle : polygon;
  batch.askedSize[index] = batch.clampedSize[index] = batch.size[index] = batch.fade[index] = 1;
  batch.beats.attenuated[index] = 0;
}

function dropUnsized({ primitives, size }: SizedBatch, index: number): void {
  size[index] = 0;
  const { dropped, draws, draw, id } = primitives;
  dropped.countNotFinite(id[index], draws[draw[index]].call);
}

const snapEnds = batchLoop((batch: SizedBatch) => (steps: number): void => {
  const { primitives, x, y, thirdX, thirdY } = batch;
  const step = 1 / steps;
  for (let end = 0; end < 2 * primitives.count; end++) {
    x[end] = Math.floor(primitives.x[end] * steps + 0.5) * step;
    y[end] = Math.floor(primitives.y[end] * steps + 0.5) * step;
  }
  for (let i = 0; i < primitives.count; i++) {
    if ((primitives.flags[i] & PrimitiveFlag.Triangle) === 0) continue;
    thirdX[i] = Math.floor(primitives.third.x[i] * steps + 0.5) * step;
    thirdY[i] = Math.floor(primitives.third.y[i] * steps + 0.5) * step;
  }
});
