/** A description with its raster units spelt out. These are the units and FIFOs of a report and a trace, in their order. */
import type { Hardware, LinkSpec, UnitSpec } from './hardware.js';

export interface PlacedUnit {
  /** Such as `coverage`, or `coverage[2]` with several raster units. */
  readonly name: string;
  readonly spec: UnitSpec;
  /** Null ahead of the fork. */
  readonly rasterUnit: number | null;
}

export interface PlacedLink {
  readonly name: string;
  readonly spec: LinkSpec;
  /** Indexes into the units. */
  readonly producer: number;
  readonly consumer: number | null;
}

export interface Floorplan {
  readonly units: readonly PlacedUnit[];
  readonly links: readonly PlacedLink[];
}

/** Whether each raster unit has its own copy of a link, as it has of the one from the fork. */
export function isCopied({ units }: Hardware, { producer, consumer }: LinkSpec): boolean {
  return units.some(({ name, perRasterUnit }) => perRasterUnit && name === (consumer ?? producer));
}

/** What is shared comes first, and then each raster unit's own. */
export function floorplan(hardware: Hardware): Floorplan {
  const places = [null, ...Array.from({ length: hardware.rasterUnits }, (_, index) => index)];
  const units = places.flatMap((rasterUnit) => {
    const suffix = rasterUnit === null || hardware.rasterUnits === 1 ? '' : `[${rasterUnit}]`;
    const specs = hardware.units.filter(({ perRasterUnit }) => perRasterUnit === (rasterUnit !== null));
    return specs.map((spec) => ({ name: spec.name + suffix, spec, rasterUnit }));
  });
  const links = places.flatMap((place) => {
    const indexOf = (name: string): number =>
      units.findIndex(({ spec, rasterUnit }) => spec.name === name && (rasterUnit ?? place) === place);
    return hardware.links
      .filter((spec) => isCopied(hardware, spec) === (place !== null))
      .map((spec) => {
        const [producer, consumer] = [indexOf(spec.producer), spec.consumer === null ? null : indexOf(spec.consumer)];
        const name = `${units[producer].name} → ${consumer === null ? 'memory' : units[consumer].name}`;
        return { name, spec, producer, consumer };
      });
  });
  return { units, links };
}
