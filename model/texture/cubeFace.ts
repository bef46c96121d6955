/** Where a direction meets a cube map (GL 2.1, table 3.19). */
export class CubeFace {
  /** Within the face of the latest `choose`, from 0 to 1. */
  s = 0.5;
  t = 0.5;

  /** Returns the face, counted from +x. */
  choose(x: number, y: number, z: number): number {
    const [ax, ay, az] = [Math.abs(x), Math.abs(y), Math.abs(z)];
    const axis = az >= ax && az >= ay ? 2 : Number(ay >= ax);
    const face = 2 * axis + Number([x, y, z][axis] < 0);
    this.project(face, x, y, z);
    return face;
  }

  /** How far a step in the direction moves on its face. */
  slope(x: number, y: number, z: number, dx: number, dy: number, dz: number): number {
    const face = this.choose(x, y, z);
    const { s, t } = this;
    this.project(face, x + dx, y + dy, z + dz);
    return Math.hypot(this.s - s, this.t - t);
  }

  private project(face: number, x: number, y: number, z: number): void {
    const major = Math.abs([x, y, z][face >> 1]);
    this.s = ([-z, z, x, x, x, -x][face] / major + 1) / 2;
    this.t = ([-y, -y, z, -z, -y, -y][face] / major + 1) / 2;
  }
}
