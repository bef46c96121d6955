/**
 * Writes the scheduler's loop for a hardware description: straight-line JavaScript that gives each beat of a tape its
 * issue cycle. Nothing ticks. An issue is the greatest of a few times that are known by then, because beats are
 * visited depth first.
 *
 * The only text from outside that reaches the source is whole numbers: a unit that a user named goes by its place.
 */
import { Miss, VertexFlag } from '../beats.js';
import { isCopied } from '../floorplan.js';
import { isOurUnit, type Hardware, type LinkSpec, type UnitSpec } from '../hardware.js';
import { asFunction, SCOPE, type Binding } from './localize.js';
import { DRAIN_ONLY } from './tape.js';
import { ringLength } from './fifo.js';

export interface SourceOptions {
  /** Tell a listener of each beat. */
  readonly logs: boolean;
  /** Note when each token arrives, for the FIFOs' histograms. */
  readonly notesArrivals: boolean;
  /**
   * Write latencies and credits as literals, and check each price. Without that, all hardware of one shape has the same
   * source, for prices that are known to be good.
   */
  readonly foldsConstants: boolean;
}

/** One beat, as expressions. */
interface Beat {
  readonly occupancy: string;
  /** The cycles of a bus that it needs as well, for a unit that is on one. */
  readonly bus?: string;
  /** Whether its occupancy is in cycles, even in a unit with several slots to a cycle. */
  readonly isWhole?: boolean;
  /** When its token arrives, when its tiles have too, and when nothing else holds it back. */
  readonly tokenAt: string;
  readonly dataAt?: string;
  readonly readyAt?: string;
  /** Statements that move `issue` on until the beat holds its credits. */
  readonly credits?: string;
  /** The link that its token came on. */
  readonly input?: LinkSpec;
  readonly emits: string;
  readonly primitive?: string;
  readonly stamp?: string;
}

const lines = (...parts: (string | false | undefined)[]): string => parts.filter(Boolean).join('\n');
const raise = (variable: string, time: string): string => `if (${time} > ${variable}) ${variable} = ${time};`;

/**
 * The body of a function of a `Scope`. It returns `run(scope)` for the beats of a tape, and `bulk(scope)` for its clear or
 * flush. They work on the arrays that the first scope had, and on the numbers of the one that they are given.
 */
export function schedulerSource(hardware: Hardware, options: SourceOptions): string {
  const writer = new LoopWriter(hardware, options);
  const run = asFunction(`run(${SCOPE})`, writer.run(), writer.bindings());
  const bulk = asFunction(`bulk(${SCOPE})`, writer.bulk(), writer.bindings());
  return `'use strict';\nconst ${SCOPE} = scope;\nconst run = ${run};\nconst bulk = ${bulk};\nreturn { run, bulk };\n`;
}

/** The statements of `run` as they are written, for wasm/ to translate. */
export function loopSource(hardware: Hardware, options: SourceOptions): { source: string; bindings: Binding[] } {
  const writer = new LoopWriter(hardware, options);
  return { source: writer.run(), bindings: writer.bindings() };
}

/** The same for any two that have the same source, and much quicker to make. */
export function sourceKey(hardware: Hardware, options: SourceOptions): string {
  const { rasterUnits, buses, units } = hardware;
  const shapes = units.map(({ name, beat, usesBus, width }) => [name, beat, usesBus, width > 1]);
  return JSON.stringify([options, options.foldsConstants ? hardware : [rasterUnits, buses, shapes]]);
}

class LoopWriter {
  constructor(
    private readonly hardware: Hardware,
    private readonly options: SourceOptions,
  ) {}

  /** What the names in the code stand for. */
  bindings(): Binding[] {
    const { hardware, options } = this;
    const bind = <Spec>(array: string, specs: readonly Spec[], isOwn: (spec: Spec) => boolean) => {
      const [shared, own] = [specs.filter((spec) => !isOwn(spec)), specs.filter(isOwn)];
      return (spec: Spec, name: string, constants: Record<string, number>): Binding => {
        const first = isOwn(spec) ? shared.length + own.indexOf(spec) : shared.indexOf(spec);
        const varies = isOwn(spec) && hardware.rasterUnits > 1;
        const value = varies ? `${array}[${first} + ${own.length} * rasterUnit]` : `${array}[${first}]`;
        const role = array === 'links' && options.notesArrivals ? 'log' : 'state';
        return { name, role, value, varies, constants: options.foldsConstants ? constants : {} };
      };
    };
    const unit = bind('units', hardware.units, ({ perRasterUnit }) => perRasterUnit);
    const link = bind('links', hardware.links, (spec) => isCopied(hardware, spec));
    return [
      { name: 'clock', role: 'state', value: 'clock' },
      { name: 'tape', role: 'tape', value: 'tape' },
      { name: 'results', role: 'result', value: 'results' },
      ...hardware.units.flatMap((spec, index): Binding[] => [
        unit(spec, this.id(spec.name), { latency: spec.latency, width: spec.width }),
        { name: `${this.id(spec.name)}Cost`, role: 'tape', value: `tape.units.get(names[${index}])` },
      ]),
      ...hardware.links.map((spec) => {
        // A ring that keeps arrivals grows with the tape.
        const mask = options.notesArrivals ? undefined : { mask: ringLength(spec.credits) - 1 };
        return link(spec, this.linkId(spec), { credits: spec.credits, ...mask });
      }),
    ];
  }

  /** One loop and no rare branch, because V8 compiles all of it again for each further loop and each surprise. */
  run(): string {
    const feeders = this.unitsOn('vertex');
    const vertex = feeders.pop()!;
    return `let beat = tape.firstBeat, row = 0, forked = -1, miss = 0, issue = 0, done = 0;
      while (row < tape.stamps || beat < tape.endBeat) {
        if (row === tape.stamps || (tape.fork[row] !== 0 && row !== forked)) {
          ${raise('clock.now', 'clock.primitiveEnd')}
          results.marks[2 * beat] = clock.now;
          ${this.drain(vertex)}
          results.marks[2 * beat + 1] = clock.now;
          ${lines(...feeders.map((unit) => this.feederBeat(unit)))}
          ${this.vertexBeat(vertex)}
          ${this.primitiveBeats()}
          if (row === tape.stamps) continue;
          forked = row;
        }
        ${this.eachOwn('tape.rasterUnit[row]')}
        done = clock.forkedAt;
        stamp: {
          ${lines(...this.unitsOn('stamp').map((unit) => this.stampBeat(unit)))}
        }
        ${raise('clock.primitiveEnd', 'done')}
        row++;
      }
      ${raise('clock.now', 'clock.primitiveEnd')}`;
  }

  /** In each raster unit, a beat of the unit before the port, once all else has completed, and then one of the port. */
  bulk(): string {
    const [port] = this.unitsOn('miss');
    if (port === undefined) return `throw new RangeError('a clear or a flush needs hardware with a memory system');`;
    const toPort = this.inputOf(port);
    const credits = `if (portCycles > 0) {\n${this.awaitCredit(toPort)}\n}`;
    return `const readyAt = clock.now, costs = tape.bulk;
      let issue = 0, done = 0;
      for (let index = 0; index < costs.length; index++) {
        ${this.eachOwn('index')}
        const { lookupCycles, portCycles } = costs[index];
        ${this.beat(this.named(toPort.producer), { occupancy: 'lookupCycles', tokenAt: 'readyAt', credits, emits: 'portCycles > 0' })}
        if (portCycles > 0) {
          ${this.push(toPort, 'done')}
          ${this.transfer(port, { occupancy: 'portCycles', tokenAt: 'done', emits: 'true' })}
        }
        ${raise('clock.now', 'done')}
      }`;
  }

  private drain(unit: UnitSpec): string {
    const beat = {
      occupancy: 'tape.drain[beat]',
      tokenAt: 'clock.frameStart',
      readyAt: 'clock.now',
      emits: 'false',
      isWhole: true,
    };
    return `if (tape.drain[beat] > 0) {
      clock.drains++;
      clock.drainCycles -= ${this.id(unit.name)}.freeAt;
      ${this.beat(unit, beat)}
      clock.drainCycles += ${this.id(unit.name)}.freeAt;
      clock.now = done;
      if (tape.flags[beat] & ${DRAIN_ONLY}) break;
    }`;
  }

  /** A unit ahead of the one that assembles primitives hands every beat on. */
  private feederBeat(unit: UnitSpec): string {
    const [output] = this.outputsOf(unit);
    const beat = {
      occupancy: `${this.id(unit.name)}Cost.occupancy[beat]`,
      ...(unit.usesBus && { bus: `${this.id(unit.name)}Cost.bus[beat]` }),
      ...this.vertexToken(unit),
      credits: this.awaitCredit(output),
      emits: 'true',
    };
    return lines(this.beat(unit, beat), this.push(output, 'done'));
  }

  /** The first unit has all of a frame's vertices from its start. */
  private vertexToken(unit: UnitSpec): Pick<Beat, 'tokenAt' | 'input'> {
    const input = this.inputOf(unit) as LinkSpec | undefined;
    return { tokenAt: input ? 'done' : 'clock.frameStart', input };
  }

  private vertexBeat(unit: UnitSpec): string {
    const [output] = this.outputsOf(unit);
    return `const emits = (tape.flags[beat] & ${VertexFlag.Emits}) !== 0;
      ${this.options.logs ? 'if (emits) clock.primitive = tape.id[tape.primitive[row]];' : ''}
      ${this.beat(unit, {
        occupancy: `${this.id(unit.name)}Cost.occupancy[beat++]`,
        ...this.vertexToken(unit),
        credits: `if (emits) {\n${this.awaitCredit(output)}\n}`,
        emits: 'emits',
        primitive: 'emits ? clock.primitive : -1',
      })}
      if (!emits) {
        ${raise('clock.now', 'done')}
        continue;
      }
      if (clock.primitiveStart >= 0) {
        results.latencies[clock.ended++] = clock.primitiveEnd - clock.primitiveStart;
      }
      clock.primitiveStart = issue;
      ${this.push(output, 'done')}`;
  }

  private primitiveBeats(): string {
    const beats = this.unitsOn('primitive').map((unit) => {
      const [output] = this.outputsOf(unit);
      return lines(
        this.beat(unit, {
          occupancy: `${this.id(unit.name)}Cost.occupancy[tape.primitive[row]]`,
          tokenAt: 'done',
          credits: this.toEach(output, this.awaitCredit(output)),
          input: this.inputOf(unit),
          emits: 'true',
          primitive: 'clock.primitive',
        }),
        this.toEach(output, this.push(output, 'done')),
      );
    });
    return lines(...beats, 'clock.primitiveEnd = clock.forkedAt = done;', raise('clock.now', 'done'));
  }

  private stampBeat(unit: UnitSpec): string {
    const id = this.id(unit.name);
    const [output, toPort] = this.outputsOf(unit);
    const ofStamp = { occupancy: `${id}Cost.occupancy[row]`, primitive: 'clock.primitive', stamp: 'row' };
    const beat = { ...ofStamp, tokenAt: 'done', input: this.inputOf(unit) };
    if (output === undefined) return this.lastBeat(unit, beat);
    if (unit.drops) {
      const credits = `if (${id}Sends) {\n${this.awaitCredit(output)}\n}`;
      return `const ${id}Sends = ${id}Cost.sends[row];
        ${this.beat(unit, { ...beat, credits, emits: `${id}Sends !== 0` })}
        if (!${id}Sends) break stamp;
        ${this.push(output, 'done')}`;
    }
    const credits = lines(
      this.awaitCredit(output),
      toPort && `if (tape.missCount[row] > 0) {\n${this.awaitCredit(toPort)}\n}`,
    );
    return lines(
      this.beat(unit, { ...beat, credits, emits: 'true' }),
      this.push(output, 'done'),
      toPort && this.misses(toPort, this.id(output.consumer!)),
    );
  }

  /** The port's beats on a stamp's misses. They leave `dataAt`: when the last tile that `writer` waits for arrives. */
  private misses(toPort: LinkSpec, writer: string): string {
    const port = this.named(toPort.consumer!);
    const id = this.id(port.name);
    const occupancy = `tape.misses[miss + ${Miss.Occupancy}]`;
    return `let dataAt = 0;
      if (tape.missCount[row] > 0) {
        const askedAt = done;
        let portCycles = 0;
        ${this.push(toPort, 'askedAt')}
        for (let left = tape.missCount[row]; left > 0; left--, miss += ${Miss.Stride}) {
          const ableAt = ${id}.freeAt > askedAt ? ${id}.freeAt : askedAt;
          ${this.completion('victimAt', writer, `tape.misses[miss + ${Miss.After}]`)}
          ${id}.orderWait += (victimAt > ableAt ? victimAt : ableAt) - ableAt;
          ${this.transfer(port, { occupancy, tokenAt: 'askedAt', readyAt: 'victimAt', emits: 'true', primitive: 'clock.primitive', stamp: 'row' })}
          if (tape.misses[miss + ${Miss.Fills}] > 0) {
            dataAt = done;
            portCycles = ableAt - askedAt + ${occupancy};
          }
        }
        ${raise('clock.now', 'done')}
        const wait = dataAt - (${writer}.freeAt > askedAt ? ${writer}.freeAt : askedAt);
        ${writer}.memoryWait += wait > 0 ? wait : 0;
        ${writer}.latencyWait += (wait > portCycles ? wait : portCycles) - portCycles;
        done = askedAt;
      }`;
  }

  /** A port's beat holds a slot from its issue until the cycle after it completes. */
  private transfer(port: UnitSpec, beat: Beat): string {
    const [slots] = this.outputsOf(port);
    const onBus = port.usesBus && { occupancy: '1', bus: beat.occupancy };
    const timed = this.beat(port, { ...beat, ...onBus, credits: this.awaitCredit(slots), input: this.inputOf(port) });
    return lines(timed, this.push(slots, 'issue'), this.release(slots, 'done'));
  }

  private lastBeat(unit: UnitSpec, beat: Omit<Beat, 'emits'>): string {
    const id = this.id(unit.name);
    const dataAt = this.unitsOn('miss').length > 0 ? 'dataAt' : undefined;
    return `${this.completion('hazardAt', id, 'tape.hazard[row]')}
      let ableAt = ${id}.freeAt;
      ${lines(raise('ableAt', 'done'), dataAt && raise('ableAt', dataAt))}
      ${id}.orderWait += (hazardAt > ableAt ? hazardAt : ableAt) - ableAt;
      ${this.beat(unit, { ...beat, dataAt, readyAt: 'hazardAt', emits: 'false' })}
      ${id}.completions[${id}.beats & ${id}.mask] = done;`;
  }

  /** Declares when the stamp that is `distance` back in a unit completes: 0 for none, or for one too far back to matter. */
  private completion(variable: string, id: string, distance: string): string {
    return `const back = ${distance} - 1;
      const ${variable} = back >= 0 && back <= ${id}.mask ? ${id}.completions[(${id}.beats - back) & ${id}.mask] : 0;`;
  }

  /** The timing contract. It leaves the beat's `issue`, and in `done` its completion. */
  private beat(unit: UnitSpec, beat: Beat): string {
    const id = this.id(unit.name);
    const times = [beat.tokenAt, beat.dataAt, beat.readyAt].filter((time) => time !== undefined);
    return lines(
      `{ // ${id}`,
      `let occupancy = ${beat.occupancy};`,
      this.options.foldsConstants &&
        `if (occupancy < 1) throw hooks.refusal(${this.hardware.units.indexOf(unit)}, occupancy);`,
      unit.width > 1 && !beat.isWhole && this.shareCycles(id),
      `issue = ${id}.freeAt;`,
      ...times.map((time) => time !== 'clock.frameStart' && raise('issue', time)),
      beat.credits,
      beat.bus && this.bookBus(unit, beat.bus),
      beat.input && this.release(beat.input, 'issue'),
      this.options.logs && this.log(id, beat),
      `${id}.beats++;`,
      `${id}.busy += occupancy;`,
      `${id}.freeAt = issue + occupancy;`,
      `done = ${id}.freeAt + (${id}.latency - 1);`,
      '}',
    );
  }

  /** Turns slots into cycles. The beat that fills a cycle's last slot pays for that cycle, and the others take none. */
  private shareCycles(id: string): string {
    return `${id}.slots += occupancy;
      occupancy = (${id}.slots / ${id}.width) | 0;
      ${id}.slots -= occupancy * ${id}.width;`;
  }

  /** A beat holds its unit until it has had its cycles of the bus. */
  private bookBus(unit: UnitSpec, cycles: string): string {
    const { buses } = this.hardware;
    const inTurn = unit.perRasterUnit ? 'rasterUnit' : `${this.id(unit.name)}.turn++ % ${buses}`;
    return `if (${cycles} > 0) {
      const held = hooks.book(${buses === 1 ? 0 : inTurn}, issue, ${cycles});
      ${raise('occupancy', 'held')}
    }`;
  }

  private log(
    id: string,
    { tokenAt, dataAt = '0', readyAt = '0', emits, primitive = '-1', stamp = '-1' }: Beat,
  ): string {
    const fields = {
      unit: `${id}.index`,
      issue: 'issue',
      occupancy: 'occupancy',
      emits,
      tokenAt,
      dataAt: `Math.max(${tokenAt}, ${dataAt})`,
      readyAt: `Math.max(${tokenAt}, ${dataAt}, ${readyAt})`,
      primitive,
      stamp,
    };
    const stores = Object.entries(fields).map(([field, value]) => `hooks.beat.${field} = ${value};`);
    return lines(...stores, 'hooks.listener.beat(hooks.beat);');
  }

  private awaitCredit(link: LinkSpec): string {
    const id = this.linkId(link);
    return `const ${id}At = ${id}.leftAt[(${id}.tokens - ${id}.credits) & ${id}.mask], ${id}Due = issue;
      ${raise('issue', `${id}At`)}
      ${this.id(link.producer)}.stalled += issue - ${id}Due;`;
  }

  private push(link: LinkSpec, time: string): string {
    const id = this.linkId(link);
    return lines(
      this.options.notesArrivals && `${id}.arrivedAt[${id}.tokens & ${id}.mask] = ${time};`,
      `${id}.tokens++;`,
    );
  }

  /** The newest token's credit is usable in the cycle after `time`. Of several releases, the last counts. */
  private release(link: LinkSpec, time: string): string {
    const id = this.linkId(link);
    return `${id}.leftAt[(${id}.tokens - 1) & ${id}.mask] = ${time} + 1;`;
  }

  /** At the fork, repeats statements for the link to each raster unit that the primitive goes to. */
  private toEach(link: LinkSpec, statements: string): string {
    if (this.hardware.rasterUnits === 1 || !isCopied(this.hardware, link)) return statements;
    return `for (let rest = tape.fork[row] >>> 0; rest !== 0; rest &= rest - 1) {
      ${this.eachOwn('31 - Math.clz32(rest & -rest)')}
      ${statements}
    }`;
  }

  /** Says which raster unit the rest of a block is about. */
  private eachOwn(index: string): string {
    return this.hardware.rasterUnits === 1 ? '' : `const rasterUnit = ${index};`;
  }

  private id(name: string): string {
    return isOurUnit(name) ? name : `unit${this.hardware.units.indexOf(this.named(name))}`;
  }

  private linkId({ producer, consumer }: LinkSpec): string {
    const end = consumer === null ? 'memory' : this.id(consumer);
    return `${this.id(producer)}To${end[0].toUpperCase()}${end.slice(1)}`;
  }

  private named(name: string): UnitSpec {
    return this.hardware.units.find((unit) => unit.name === name)!;
  }

  private unitsOn(kind: UnitSpec['beat']): UnitSpec[] {
    return this.hardware.units.filter(({ beat }) => beat === kind);
  }

  private inputOf({ name }: UnitSpec): LinkSpec {
    return this.hardware.links.find(({ consumer }) => consumer === name)!;
  }

  private outputsOf({ name }: UnitSpec): LinkSpec[] {
    return this.hardware.links.filter(({ producer }) => producer === name);
  }
}
