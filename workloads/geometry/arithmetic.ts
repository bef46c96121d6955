/** LASzip's adaptive arithmetic code, as far as a LAZ file's table of chunks needs it. laz-perf keeps its own to itself. */

const LEAST_RANGE = 2 ** 24;

/** How often each symbol has come. The shares that the code uses follow the counts at growing intervals. */
class Symbols {
  /** Where each symbol's share starts, in units of 2⁻¹⁵. */
  readonly starts: number[] = [];
  private counts: number[];
  private interval = 0;
  private untilUpdate = 0;

  constructor(size: number) {
    this.counts = new Array<number>(size).fill(1);
    this.update();
    this.untilUpdate = this.interval = (size + 6) >> 1;
  }

  count(symbol: number): void {
    this.counts[symbol]++;
    if (--this.untilUpdate === 0) this.update();
  }

  private update(): void {
    const total = (): number => this.counts.reduce((sum, count) => sum + count);
    if (total() > 2 ** 15) this.counts = this.counts.map((count) => (count + 1) >> 1);
    const scale = Math.floor(2 ** 31 / total());
    let before = 0;
    this.counts.forEach((count, symbol) => {
      this.starts[symbol] = (scale * before) >>> 16;
      before += count;
    });
    this.untilUpdate = this.interval = Math.min((5 * this.interval) >> 2, 8 * (this.counts.length + 6));
  }
}

/** The same for a bit, with the share of 0 in units of 2⁻¹³. */
class Bits {
  share = 2 ** 12;
  private zeros = 1;
  private total = 2;
  private interval = 4;
  private untilUpdate = 4;

  count(bit: number): void {
    this.zeros += 1 - bit;
    this.total++;
    if (--this.untilUpdate > 0) return;
    if (this.total > 2 ** 13) {
      this.zeros = (this.zeros + 1) >> 1;
      this.total = Math.max((this.total + 1) >> 1, this.zeros + 1);
    }
    this.share = (this.zeros * Math.floor(2 ** 31 / this.total)) >>> 18;
    this.untilUpdate = this.interval = Math.min((5 * this.interval) >> 2, 64);
  }
}

/** Reads 32-bit differences. Each is coded as its length in bits, in one of two contexts, and then as its place among those of that length. */
export class DifferenceDecoder {
  private at = 0;
  private value = 0;
  private range = 2 ** 32 - 1;
  private readonly lengths = [new Symbols(33), new Symbols(33)];
  private readonly shortest = new Bits();
  private readonly places: Symbols[] = [];

  constructor(private readonly bytes: Uint8Array) {
    for (let i = 0; i < 4; i++) this.shift();
  }

  next(context: 0 | 1): number {
    const length = this.symbol(this.lengths[context]);
    if (length === 0) return this.bit(this.shortest);
    if (length === 32) return -(2 ** 31);
    // Only the top eight bits are modelled.
    const low = Math.max(0, length - 8);
    const place = this.symbol((this.places[length] ??= new Symbols(2 ** (length - low)))) * 2 ** low + this.raw(low);
    return place >= 2 ** (length - 1) ? place + 1 : place - (2 ** length - 1);
  }

  private symbol(model: Symbols): number {
    const unit = this.range >>> 15;
    const symbol = model.starts.findLastIndex((start) => start * unit <= this.value);
    const isLast = symbol === model.starts.length - 1;
    this.narrow(model.starts[symbol] * unit, isLast ? this.range : model.starts[symbol + 1] * unit);
    model.count(symbol);
    return symbol;
  }

  private bit(model: Bits): number {
    const split = model.share * (this.range >>> 13);
    const bit = Number(this.value >= split);
    this.narrow(bit * split, bit ? this.range : split);
    model.count(bit);
    return bit;
  }

  private raw(bits: number): number {
    if (bits === 0) return 0;
    if (bits > 19) return this.raw(16) + this.raw(bits - 16) * 2 ** 16;
    const unit = this.range >>> bits;
    const value = Math.floor(this.value / unit);
    this.narrow(value * unit, (value + 1) * unit);
    return value;
  }

  private narrow(from: number, to: number): void {
    this.value -= from;
    for (this.range = to - from; this.range < LEAST_RANGE; this.range *= 256) this.shift();
  }

  private shift(): void {
    this.value = (this.value * 256 + (this.bytes[this.at++] ?? 0)) >>> 0;
  }
}
