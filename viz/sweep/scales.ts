/** Scales and tick labels that the charts share. */
import { extent, format, scaleLinear, scaleLog, scalePoint, type ScaleContinuousNumeric } from 'd3';
import type { KeyValue } from '../../model/arch/architecture.js';
import type { Axis, Values } from '../../traces/pages/sweepData.js';
import type { Measure } from './points.js';

export type Range = readonly [number, number];

export interface Scale<Value> {
  readonly at: (value: Value) => number;
  readonly ticks: readonly Value[];
  readonly label: (value: Value) => string;
}

/** Figures that span more than this ratio get a logarithmic scale. */
const LOG_RATIO = 10;

function tickLabel(measure: Measure | 'area'): (value: number) => string {
  if (measure === 'coverageError') return format('.3~%');
  return (value) => format(value >= 1e4 ? '.6~s' : '.6~r')(value);
}

function thinned<T>(items: readonly T[], most: number): T[] {
  const step = Math.ceil(items.length / Math.max(2, Math.floor(most)));
  return items.filter((_, index) => index % step === 0);
}

export function measureScale(
  measure: Measure | 'area',
  values: readonly number[],
  range: Range,
  tickCount: number,
): Scale<number> & { readonly isLog: boolean } {
  const [low = 0, high = 1] = extent(values);
  const isLog = low > 0 && high / low > LOG_RATIO;
  const margin = (high - low || high || 1) * 0.04;
  const scale: ScaleContinuousNumeric<number, number> = isLog
    ? scaleLog([low / 1.15, high * 1.15], range)
    : scaleLinear([Math.max(0, low - margin), high + margin], range);
  const isRound = (tick: number): boolean => /^[125]e/.test(tick.toExponential());
  const ticks = isLog ? thinned(scale.ticks().filter(isRound), tickCount + 2) : scale.ticks(tickCount);
  return { at: scale, ticks, label: tickLabel(measure), isLog };
}

/** Numbers in rising order, and words as they were given. */
export function inOrder({ values }: Axis): KeyValue[] {
  return values.toSorted((a, b) => (typeof a === 'number' && typeof b === 'number' ? a - b : 0));
}

/** A key's values, evenly spaced, so that doublings and steps both read well. */
export function keyScale(axis: Axis, range: Range, tickCount: number): Scale<KeyValue> {
  const values = inOrder(axis);
  const scale = scalePoint(values.map(String), range).padding(0.15);
  return { at: (value) => scale(String(value))!, ticks: thinned(values, tickCount), label: String };
}

export function describeValues(values: Values): string[] {
  return Object.entries(values).map(([key, value]) => `${key} = ${value}`);
}

/** The end of a path, which is usually enough to tell workloads apart. */
export function shortName(workload: string, all: readonly string[]): string {
  const end = (name: string): string => name.slice(name.lastIndexOf('/') + 1);
  return all.filter((name) => end(name) === end(workload)).length > 1 ? workload : end(workload);
}
