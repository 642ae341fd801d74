// Which two points reach farthest along a ray from the reference point.
//
// `depths` says how far each point lies below the reference, in single precision. Points come in blocks of 16, and a
// block holds 16 values for each objective in turn. A place without a point holds zeros. A point reaches the least of
// depth × slowness over the objectives, so a ray costs points × objectives / 4 products and minima.
import { Ints } from '../views';

const BLOCK = 16;

function shorten(reach: v128, depths: v128, slowness: v128): v128 {
  return f32x4.pmin(reach, f32x4.mul(depths, slowness));
}

/**
 * Writes the places of the farthest point and the runner-up, the first on a tie, or -1 for one that reaches nowhere.
 * `depths` and `slowness` hold f32.
 */
export function castRay(depths: Ints, count: i32, objectives: i32, slowness: Ints, leaders: Ints): void {
  const reaches = memory.data(4 * BLOCK, 16);
  let farthest: f32 = 0;
  let runnerUp: f32 = 0;
  leaders[0] = -1;
  leaders[1] = -1;
  for (let start = 0; start < count; start += BLOCK) {
    let a = f32x4.splat(Infinity);
    let b = a;
    let c = a;
    let d = a;
    for (let m = 0; m < objectives; m++) {
      const factor = v128.load32_splat(slowness.address(m));
      a = shorten(a, depths.quad(0), factor);
      b = shorten(b, depths.quad(4), factor);
      c = shorten(c, depths.quad(8), factor);
      d = shorten(d, depths.quad(12), factor);
      depths = depths.from(BLOCK);
    }
    const best = f32x4.pmax(f32x4.pmax(a, b), f32x4.pmax(c, d));
    if (!v128.any_true(f32x4.gt(best, f32x4.splat(runnerUp)))) continue;
    v128.store(reaches, a);
    v128.store(reaches, b, 16);
    v128.store(reaches, c, 32);
    v128.store(reaches, d, 48);
    for (let i = 0; i < BLOCK; i++) {
      const reach = load<f32>(reaches + 4 * i);
      if (reach > farthest) {
        runnerUp = farthest;
        farthest = reach;
        leaders[1] = leaders[0];
        leaders[0] = start + i;
      } else if (reach > runnerUp) {
        runnerUp = reach;
        leaders[1] = start + i;
      }
    }
  }
}
