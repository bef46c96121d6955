/**
 * The walks of small boxes of pixels, worked out ahead. How a point falls on the stamps is too irregular to predict,
 * so a walk that decides as it goes spends most of its time on wrong guesses.
 */

export const MAX_SMALL_SIDE = 4;
const MAX_PIXELS = MAX_SMALL_SIDE ** 2;

/** The walk of a box that is at most `MAX_SMALL_SIDE` each way, by where it starts in its first stamp. */
export class SmallBoxes {
  // A walk takes `MAX_PIXELS` entries of each of these. By fragment, from the box's corner:
  readonly x = new Uint8Array(MAX_PIXELS ** 3);
  readonly y = new Uint8Array(MAX_PIXELS ** 3);
  // By stamp, from the first stamp; and the fragments up to its end:
  readonly column = new Uint8Array(MAX_PIXELS ** 3);
  readonly row = new Uint8Array(MAX_PIXELS ** 3);
  readonly end = new Uint8Array(MAX_PIXELS ** 3);
  // At a walk's first entry: its stamps, or 0 until it is known; and the most that a box of its size can have.
  readonly stamps = new Uint8Array(MAX_PIXELS ** 3);
  readonly most = new Uint8Array(MAX_PIXELS ** 3);

  constructor(
    private readonly stampWidth: number,
    private readonly stampHeight: number,
  ) {}

  /** The first entry of the walk of a box whose first stamp reaches so far to the right of its corner, and so far up. */
  find(width: number, height: number, reachX: number, reachY: number): number {
    const at = (((width - 1) * 4 + height - 1) * 16 + reachCode(reachX) * 4 + reachCode(reachY)) * MAX_PIXELS;
    if (this.stamps[at] === 0) this.add(at, width, height, reachX, reachY);
    return at;
  }

  private add(at: number, width: number, height: number, reachX: number, reachY: number): void {
    const { stampWidth, stampHeight } = this;
    let [stamp, fragment] = [at, at];
    for (let row = 0, bottom = 0; bottom < height; bottom = reachY + row++ * stampHeight) {
      for (let column = 0, left = 0; left < width; left = reachX + column++ * stampWidth) {
        for (let y = bottom; y < Math.min(height, reachY + row * stampHeight); y++) {
          for (let x = left; x < Math.min(width, reachX + column * stampWidth); x++, fragment++)
            [this.x[fragment], this.y[fragment]] = [x, y];
        }
        [this.column[stamp], this.row[stamp], this.end[stamp++]] = [column, row, fragment - at];
      }
    }
    this.stamps[at] = stamp - at;
    this.most[at] = (Math.ceil((width - 1) / stampWidth) + 1) * (Math.ceil((height - 1) / stampHeight) + 1);
  }
}

/** A reach of 1 to 4 or more, as 0 to 3. */
function reachCode(reach: number): number {
  return ((reach - 1) | ((MAX_SMALL_SIDE - reach) >> 31)) & 3;
}
