// Fronts of three objectives, by a sweep along the first (Kung, Luccio and Preparata, 1975).
//
// The rows of a front that have been swept form a staircase in the other two objectives. A row's step is its
// place, from 1, in the order of the second objective, and its height is the third. The front dominates a
// row if the nearest step to the left is no higher. Each front keeps its steps in a linked list and in a
// 64-ary tree of bits, which finds that neighbour in a few instructions; step 0 is always set and stops the
// search. A row's front is found by bisection. Time O(N log F), memory N / 8 bytes per front, for F fronts.
// The first front, often all that is wanted or all there is, has a faster way in prefix-minima.ts.
import { resetScratch, scratchMark, takeScratch } from '../scratch';
import { Floats, Ints } from '../views';
import { markByPrefixMinima } from './prefix-minima';
import { sortIndices } from './sort';
import { Longs } from './views';

/** Bounds the memory of the trees. */
const MAX_FRONTS = 384;

// A tree has four levels, the root first, which is enough for 2^24 steps.
let thirdLevel = 0;
let fourthLevel = 0;
const SECOND_LEVEL = 1;

function bit(index: i32): u64 {
  return (<u64>1) << index;
}

function highestBit(word: u64): i32 {
  return 63 - <i32>clz(word);
}

function addStep(tree: Longs, step: i32): void {
  tree[fourthLevel + (step >> 6)] |= bit(step);
  tree[thirdLevel + (step >> 12)] |= bit(step >> 6);
  tree[SECOND_LEVEL + (step >> 18)] |= bit(step >> 12);
  tree[0] |= bit(step >> 18);
}

function clearBit(tree: Longs, level: i32, index: i32): bool {
  const word = tree[level + (index >> 6)] & ~bit(index);
  tree[level + (index >> 6)] = word;
  return word === 0;
}

function removeStep(tree: Longs, step: i32): void {
  if (!inline.always(clearBit(tree, fourthLevel, step))) return;
  if (!inline.always(clearBit(tree, thirdLevel, step >> 6))) return;
  if (inline.always(clearBit(tree, SECOND_LEVEL, step >> 12))) tree[0] &= ~bit(step >> 18);
}

function bitsBefore(tree: Longs, level: i32, index: i32): u64 {
  return tree[level + (index >> 6)] & (bit(index) - 1);
}

function lastChild(tree: Longs, level: i32, parent: i32): i32 {
  return (parent << 6) | highestBit(tree[level + parent]);
}

function stepBefore(tree: Longs, step: i32): i32 {
  let word = inline.always(bitsBefore(tree, fourthLevel, step));
  if (word !== 0) return (step & ~63) | highestBit(word);
  let node = step >> 6;
  word = inline.always(bitsBefore(tree, thirdLevel, node));
  if (word !== 0) node = (node & ~63) | highestBit(word);
  else {
    node >>= 6;
    word = inline.always(bitsBefore(tree, SECOND_LEVEL, node));
    if (word !== 0) node = (node & ~63) | highestBit(word);
    else node = lastChild(tree, SECOND_LEVEL, highestBit(bitsBefore(tree, 0, node >> 6)));
    node = inline.always(lastChild(tree, thirdLevel, node));
  }
  return inline.always(lastChild(tree, fourthLevel, node));
}

function treeOf(trees: Longs, front: i32, treeWords: i32): Longs {
  return changetype<Longs>(trees.address(front * treeWords));
}

/** Turns each 1 in `ranks` into that row's front. Returns false if the trees cannot hold the set. */
function rankLaterFronts(steps: Ints, sweptHeights: Floats, count: i32, ranks: Ints): bool {
  const mostFronts = min(count, MAX_FRONTS);
  // next[step] is the step to the right, or 0. The lists' heads follow the steps.
  const next = takeScratch<Ints>(count + 1 + mostFronts, 4);
  const heights = takeScratch<Floats>(count + 1, 8);
  // No comparison with NaN holds, so step 0 neither dominates nor is dominated.
  heights[0] = NaN;

  thirdLevel = SECOND_LEVEL + (count >> 18) + 1;
  fourthLevel = thirdLevel + (count >> 12) + 1;
  const treeWords = fourthLevel + (count >> 6) + 1;
  const trees = takeScratch<Longs>(mostFronts * treeWords, 8);
  let fronts = 0;
  for (let i = 0; i < count; i++) {
    if (ranks[i] === 0) continue;
    const step = steps[i];
    const height = sweptHeights[i];
    heights[step] = height;
    let front = 0;
    let left = 0;
    for (let end = fronts; front < end; ) {
      const middle = (front + end) >> 1;
      const neighbour = inline.always(stepBefore(treeOf(trees, middle, treeWords), step));
      if (heights[neighbour] <= height) front = middle + 1;
      else {
        end = middle;
        left = neighbour;
      }
    }
    ranks[i] = front + 1;
    const tree = treeOf(trees, front, treeWords);
    const head = count + 1 + front;
    if (front === fronts) {
      if (fronts === mostFronts) return false;
      fronts++;
      memory.fill(tree.address(0), 0, treeWords * 8);
      addStep(tree, 0);
      next[head] = 0;
    }
    if (left === 0) left = head;
    let right = next[left];
    for (; heights[right] >= height; right = next[right]) inline.always(removeStep(tree, right));
    next[left] = step;
    next[step] = right;
    inline.always(addStep(tree, step));
  }
  return true;
}

/** Visits each point once, as in a large set every visit misses the cache. Overwrites `spare`. */
function placeSteps(
  points: Floats,
  order: Ints,
  count: i32,
  spare: Ints,
  steps: Ints,
  heights: Floats,
): void {
  const mark = scratchMark();
  const seconds = takeScratch<Floats>(count, 8);
  for (let i = 0; i < count; i++) {
    const point = points.from(order[i] * 3);
    seconds[i] = point[1];
    heights[i] = point[2];
  }
  sortIndices(seconds, 0, 1, count, spare);
  for (let i = 0; i < count; i++) steps[spare[i]] = i + 1;
  resetScratch(mark);
}

/**
 * Sets ranks[row] for the rows in `order`, which is lexicographic. With `firstFrontOnly`, every later front
 * counts as 1. Returns false, with the ranks unfinished, if the trees cannot hold the set.
 */
export function rankByStaircases(
  points: Floats,
  order: Ints,
  count: i32,
  firstFrontOnly: bool,
  ranks: Ints,
): bool {
  if (count >= 1 << 24) return false;
  // These three are in the order of the sweep, which keeps cache misses out of it.
  const steps = takeScratch<Ints>(count, 4);
  const heights = takeScratch<Floats>(count, 8);
  const sweptRanks = takeScratch<Ints>(count, 4);
  placeSteps(points, order, count, sweptRanks, steps, heights);
  markByPrefixMinima(steps, heights, count, sweptRanks);
  if (!firstFrontOnly && !rankLaterFronts(steps, heights, count, sweptRanks)) return false;
  for (let i = 0; i < count; i++) ranks[order[i]] = sweptRanks[i];
  return true;
}
