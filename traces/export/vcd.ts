/** A value change dump (IEEE 1364), with a scope for each stage. A cycle is written as one nanosecond. */
import { STAGE_NAMES } from '../../model/arch/architecture.js';
import { VERSION } from '../../model/version.js';
import type { UnitActivity } from '../../pipeline/stats/timing.js';
import type { FrameDetail, Trace } from '../rtrace/index.js';
import { levelsOfFifo, spansOfUnit, type State } from './activity.js';
import { Agenda } from './agenda.js';
import type { Exporter } from './exporter.js';
import { cornerOf, escaped } from './labels.js';
import { traitsOf } from '../../pipeline/hardware.js';

/** `undefined` is x: there is no such value now, or the trace does not have it. */
type Value = number | undefined;

/** From `cycle` on, `signals[i]` is `values[i]`. */
interface Change {
  readonly cycle: number;
  readonly signals: readonly Signal[];
  readonly values: readonly Value[];
}

/** A `$` could end the comment that the text is in, and the format is ASCII. */
const UNSAFE = /[^ -~]|\$/gu;
const CODE_DIGITS = 'abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ';
/** Primitives are numbered through the whole run. */
const PRIMITIVE_BITS = 53;
const PIXEL_BITS = 16;

const bitsFor = (largest: number): number => Math.max(1, largest).toString(2).length;

/** A user's name for a unit, as the name of a scope. No two names give the same. */
function identifier(name: string): string {
  return name.replace(/^\d|[^a-zA-Z\d]/gu, (character) => `_${character.codePointAt(0)!.toString(16)}_`);
}

function codeOf(index: number): string {
  const { length } = CODE_DIGITS;
  return (index < length ? '' : codeOf(Math.floor(index / length) - 1)) + CODE_DIGITS[index % length];
}

class Signal {
  value: Value = undefined;
  written: Value = undefined;

  constructor(
    readonly name: string,
    readonly bits: number,
    readonly code: string,
  ) {}

  declaration(): string {
    const range = this.bits > 1 ? ` [${this.bits - 1}:0]` : '';
    return `$var wire ${this.bits} ${this.code} ${this.name}${range} $end\n`;
  }

  write(): string {
    const digits = (this.written = this.value)?.toString(2) ?? 'x';
    return this.bits > 1 ? `b${digits} ${this.code}\n` : `${digits}${this.code}\n`;
  }
}

class Scope {
  readonly signals: Signal[] = [];
  private readonly children = new Map<string, Scope>();

  child(name: string): Scope {
    if (!this.children.has(name)) this.children.set(name, new Scope());
    return this.children.get(name)!;
  }

  declaration(name: string): string {
    const signals = this.signals.map((signal) => signal.declaration());
    const children = [...this.children].map(([childName, child]) => child.declaration(childName));
    return `$scope module ${name} $end\n${[...signals, ...children].join('')}$upscope $end\n`;
  }
}

export class VcdExporter implements Exporter {
  private readonly top = new Scope();
  private readonly signals: Signal[] = [];
  private readonly frameSignal: Signal;
  private readonly unitSignals: Signal[][];
  private readonly fifoSignals: Signal[];
  /** The cycle whose changes are being gathered, so that each signal is written once in it. */
  private cycle: number | undefined = undefined;
  private readonly changed = new Set<Signal>();
  private dumped = false;

  constructor(private readonly trace: Trace) {
    const { units, fifos, frames } = trace.report;
    this.frameSignal = this.declare(this.top, 'frame', bitsFor(frames.length - 1));
    for (const stage of STAGE_NAMES) this.top.child(stage);
    this.unitSignals = units.map((unit) => this.declareUnit(unit));
    this.fifoSignals = trace.fifoEnds.map(({ producer, consumer }, fifo) => {
      const name = consumer === null ? 'outstanding' : 'inputTokens';
      return this.declare(this.scopeOf(units[consumer ?? producer]), name, bitsFor(fifos[fifo].capacity));
    });
  }

  *begin(): Iterable<string> {
    const { workload, arch } = this.trace.report;
    yield `$version rastersim ${VERSION} $end\n`;
    yield `$comment ${escaped(workload, UNSAFE)}. 1 ns is 1 cycle; the clock is ${arch.clockMHz} MHz. $end\n`;
    yield `$timescale 1 ns $end\n${this.top.declaration('rastersim')}$enddefinitions $end\n`;
  }

  *frame(frame: FrameDetail, shortfall: string | undefined): Iterable<string> {
    const agenda = new Agenda<{ change: Change; rest: Iterator<Change> }>();
    const pull = (rest: Iterator<Change>): void => {
      const next = rest.next();
      if (!next.done) agenda.add(next.value.cycle, { change: next.value, rest });
    };
    frame.beats.forEach((_, unit) => pull(this.changesOfUnit(frame, unit)));
    frame.fifos.forEach((_, fifo) => pull(this.changesOfFifo(frame, fifo)));

    yield this.apply({ cycle: frame.start, signals: [this.frameSignal], values: [frame.index] });
    if (shortfall) yield `$comment This file has ${shortfall}. $end\n`;
    for (const { item } of agenda.drain()) {
      yield this.apply(item.change);
      pull(item.rest);
    }
    // Nothing is known from here on, unless the next frame follows and overrules this in the same cycle.
    yield this.apply({ cycle: frame.start + frame.cycles, signals: this.signals, values: [] });
  }

  *end(): Iterable<string> {
    yield this.flush();
  }

  private declare(scope: Scope, name: string, bits = 1): Signal {
    const signal = new Signal(name, bits, codeOf(this.signals.length));
    this.signals.push(signal);
    scope.signals.push(signal);
    return signal;
  }

  private scopeOf({ role, rasterUnit }: UnitActivity): Scope {
    const { stage } = traitsOf(role);
    let scope = this.top.child(stage ?? identifier(role));
    if (rasterUnit !== null && this.trace.report.arch.rasterUnits > 1) scope = scope.child(`unit${rasterUnit}`);
    return stage === null || stage === role ? scope : scope.child(role);
  }

  /** In the order of the values in `changesOfUnit`. */
  private declareUnit(unit: UnitActivity): Signal[] {
    const scope = this.scopeOf(unit);
    const flags = ['issue', 'busy', 'stalled', 'starved', ...traitsOf(unit.role).waits.map((wait) => `${wait}Wait`)];
    const corner = unit.rasterUnit === null ? [] : ['stampX', 'stampY'];
    return [
      ...flags.map((name) => this.declare(scope, name)),
      this.declare(scope, 'primitive', PRIMITIVE_BITS),
      ...corner.map((name) => this.declare(scope, name, PIXEL_BITS)),
    ];
  }

  private *changesOfUnit(frame: FrameDetail, index: number): Iterator<Change> {
    const { report } = this.trace;
    const [unit, beats, signals] = [report.units[index], frame.beats[index], this.unitSignals[index]];
    for (const { state, start, end, beat } of spansOfUnit(beats, unit, frame)) {
      const values: Value[] = state === 'unknown' ? [] : flagsOf(state, unit);
      if (state === 'busy' && beats.primitive[beat] >= 0) values.push(frame.primitives.id[beats.primitive[beat]]);
      if (state === 'busy' && beats.stamp[beat] >= 0) {
        const { x, y } = cornerOf(frame, beats.stamp[beat], report);
        values.push(x, y);
      }
      yield { cycle: start, signals, values };
      // `issue` is high for a beat's first cycle only.
      if (state === 'busy' && end > start + 1) yield { cycle: start + 1, signals: [signals[0]], values: [0] };
    }
  }

  private *changesOfFifo(frame: FrameDetail, fifo: number): Iterator<Change> {
    const signals = [this.fifoSignals[fifo]];
    for (const { cycle, tokens } of levelsOfFifo(frame.fifos[fifo], frame)) yield { cycle, signals, values: [tokens] };
  }

  /** Returns the text of the cycle before, if this change is the first of a later one. */
  private apply({ cycle, signals, values }: Change): string {
    const text = cycle === this.cycle ? '' : this.flush();
    this.cycle = cycle;
    signals.forEach((signal, index) => {
      signal.value = values[index];
      if (signal.value !== signal.written) this.changed.add(signal);
    });
    return text;
  }

  private flush(): string {
    if (this.cycle === undefined) return '';
    let text = '';
    if (this.dumped) for (const signal of this.changed) text += signal.value === signal.written ? '' : signal.write();
    else text = `$dumpvars\n${this.signals.map((signal) => signal.write()).join('')}$end\n`;
    this.dumped = true;
    this.changed.clear();
    return text && `#${this.cycle}\n${text}`;
  }
}

/** A wait is a kind of starving, so it raises both flags. */
function flagsOf(state: State, { role }: UnitActivity): number[] {
  const [busy, stalled] = [Number(state === 'busy'), Number(state === 'stalled')];
  const flags = [busy, busy, stalled, 1 - busy - stalled];
  for (const wait of traitsOf(role).waits) flags.push(Number(wait === state));
  return flags;
}
