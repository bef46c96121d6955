/** Deals a program's beats out to the units of a hardware description. Both twins are fed these lists. They hold no times. */
import { floorplan } from '../../pipeline/floorplan.js';
import type { Hardware } from '../../pipeline/hardware.js';
import type { Program, Stamp, Step } from './program.js';

export interface Beat {
  /** The place in program order of its drain, vertex, clear or flush. */
  step: number;
  /** The first step of its frame. */
  frameStart: number;
  /** 0 for a beat that shares its cycle with the next. */
  occupancy: number;
  /** The bus of which it needs some cycles, and its place among all beats that do. */
  bus?: { index: number; cycles: number; order: number };
  /** Whether it works on a token, and whether it is the last to do so. */
  takes: boolean;
  ends: boolean;
  /** The links that get a token, or a port's slots. */
  sends: number[];
  /** It waits until all the steps before its own have completed. */
  barrier?: 'drain' | 'bulk';
  /** The number of the primitive whose latency it counts towards. Write-backs happen behind a primitive's back. */
  primitive?: number;
  /** For a port: the beat that last used the victim line, as an index into the list of the unit that waits for fills. */
  victimUser?: number;
  isFill?: boolean;
  /** For that unit: its fills, as indexes into the port's list; the beat that it overlaps; and the stamp itself. */
  fills?: number[];
  overlaps?: number;
  stamp?: Stamp;
}

export class BeatLists {
  readonly plan;
  readonly lists: Beat[][];
  /** By frame: the step after its last. */
  readonly frameEnds: number[] = [];
  private step = 0;
  private primitives = 0;
  private requests = 0;
  /** By unit, so far in the frame: its slots, and its beats that needed a bus. */
  private slots: number[] = [];
  private turns: number[] = [];

  constructor(
    private readonly described: Hardware,
    program: Program,
  ) {
    this.plan = floorplan(described);
    this.lists = this.plan.units.map(() => []);
    for (const steps of program) {
      [this.slots, this.turns] = [this.lists.map(() => 0), this.lists.map(() => 0)];
      for (const step of steps) this.load(step);
      this.frameEnds.push(this.step);
    }
  }

  /** The unit on the other side of the memory: a raster unit's port for its last unit, and the reverse. */
  peerOf(unit: number): number | undefined {
    const { spec, rasterUnit } = this.plan.units[unit];
    const [port] = this.unitsOn('miss', rasterUnit);
    const last = this.unitsOn('stamp', rasterUnit).at(-1);
    if (port === undefined) return undefined;
    if (spec.beat === 'miss') return last;
    return unit === last ? port : undefined;
  }

  private readonly found = new Map<string, number[]>();

  private remembered(key: string, list: object[], matches): number[] {
    if (!this.found.has(key))
      this.found.set(
        key,
        list.flatMap((item, index) => (matches(item) ? [index] : [])),
      );
    return this.found.get(key)!;
  }

  private unitsOn(kind: string, place: number | null = null): number[] {
    return this.remembered(
      kind + place,
      this.plan.units,
      ({ spec, rasterUnit }) => spec.beat === kind && rasterUnit === place,
    );
  }

  outputsOf(unit: number): number[] {
    return this.remembered(`${unit}`, this.plan.links, ({ producer }) => producer === unit);
  }

  private add(unit: number, cost: number, rest: Partial<Beat>, busCycles = 0): void {
    const [step, frameStart] = [this.step, this.frameEnds.at(-1) ?? 0];
    const { spec, rasterUnit } = this.plan.units[unit];
    let occupancy = cost;
    if (spec.usesBus && spec.beat === 'miss') [occupancy, busCycles] = [1, cost];
    if (spec.width > 1 && !rest.barrier) {
      occupancy = 0;
      for (let slot = 0; slot < cost; slot++) if (++this.slots[unit] % spec.width === 0) occupancy++;
    }
    if (spec.usesBus && busCycles > 0) {
      const index = (rasterUnit ?? this.turns[unit]++) % this.described.buses;
      [occupancy, rest] = [occupancy || 1, { ...rest, bus: { index, cycles: busCycles, order: this.requests++ } }];
    }
    this.lists[unit].push({
      step,
      frameStart,
      occupancy,
      takes: true,
      ends: true,
      sends: this.outputsOf(unit),
      ...rest,
    });
  }

  private load(step: Step): void {
    const { units, links } = this.plan;
    const unfed = { takes: false, ends: false };
    if (step.op === 'bulk') {
      step.costs.forEach(({ lookupCycles, portCycles }, rasterUnit) => {
        const [port] = this.unitsOn('miss', rasterUnit);
        const toPort = links.findIndex(({ consumer }) => consumer === port);
        this.add(links[toPort].producer, lookupCycles, {
          ...unfed,
          barrier: 'bulk',
          sends: portCycles > 0 ? [toPort] : [],
        });
        if (portCycles > 0) this.add(port, portCycles, {});
      });
      this.step++;
      return;
    }
    const { drain, costs, stamps } = step;
    const vertex = this.unitsOn('vertex').at(-1)!;
    const feeders = this.unitsOn('vertex').slice(0, -1);
    if (drain > 0) {
      this.add(vertex, drain, { ...unfed, barrier: 'drain', sends: [] });
      this.step++;
    }
    const primitive = stamps && this.primitives++;
    for (const unit of feeders) {
      const { name } = units[unit].spec;
      this.add(unit, costs[name], unit === feeders[0] ? unfed : {}, step.bus?.[name]);
    }
    this.add(vertex, costs.vertex, { ...(feeders.length === 0 && unfed), primitive, ...(!stamps && { sends: [] }) });
    if (stamps) {
      const lastOfUnit = new Map(stamps.map(({ unit }, index) => [unit, index]));
      const goesTo = (link: number) => lastOfUnit.has(units[links[link].consumer].rasterUnit ?? stamps[0].unit);
      for (const unit of this.unitsOn('primitive')) {
        this.add(unit, costs[units[unit].spec.name], { primitive, sends: this.outputsOf(unit).filter(goesTo) });
      }
      stamps.forEach((stamp, index) => this.loadStamp(stamp, primitive!, lastOfUnit.get(stamp.unit) === index));
    }
    this.step++;
  }

  private loadStamp(stamp: Stamp, primitive: number, isLast: boolean): void {
    const chain = this.unitsOn('stamp', stamp.unit);
    const [port] = this.unitsOn('miss', stamp.unit);
    const written = this.lists[chain.at(-1)!].length;
    const back = (distance: number) => (distance > 0 && distance <= written ? written - distance : undefined);
    for (const unit of chain) {
      const { name } = this.plan.units[unit].spec;
      const sends = this.outputsOf(unit).slice(0, stamp.misses.length > 0 ? 2 : 1);
      const beat: Partial<Beat> = {
        primitive,
        ends: isLast || unit !== chain[0],
        sends: stamp.droppedBy === name ? [] : sends,
      };
      if (unit === chain.at(-1)) {
        const fills = stamp.misses.flatMap(({ occupancy, after, fills: isFill }, index) => {
          this.add(port, occupancy, { ends: index === stamp.misses.length - 1, victimUser: back(after), isFill });
          return isFill ? [this.lists[port].length - 1] : [];
        });
        Object.assign(beat, { fills, overlaps: back(stamp.hazard), stamp });
      }
      this.add(unit, stamp.costs[name], beat);
      if (stamp.droppedBy === name) return;
    }
  }
}
