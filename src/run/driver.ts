// The one loop under every way of running: propose a batch, take its values, count the budget.

import type { Algorithm, Search, Solutions, StateStore } from '../algorithms/algorithm.js';
import { definitionOf } from '../algorithms/catalogue.js';
import { createCandidates } from '../algorithms/parts/candidates.js';
import { createBox } from '../algorithms/parts/tables.js';
import { dominanceScratchBytes } from '../kernels/dominance-scratch.js';
import { POOL_SIZE, type Random } from '../kernels/random.js';
import type { Candidates } from '../kernels/records.js';
import { seedState } from '../kernels/seed.js';
import type { Workspace } from '../kernels/workspace.js';
import { Front } from './front.js';
import { archiveCapacityOf, type Setup } from './options.js';
import { searchBounds } from './positions.js';

export interface RunSpec extends Setup {
  seed: number | string;
  initial?: number[][];
}

const GENERATOR_WORDS = 16;
const MAX_COUNT = Number.MAX_SAFE_INTEGER;

export function createRandom(workspace: Workspace, seed: number | string): Random {
  const state = workspace.ints(GENERATOR_WORDS);
  seedState(state, String(seed));
  return workspace.record('Random', { state, pool: workspace.floats(POOL_SIZE), unused: workspace.ints(1) });
}

export class Driver {
  used = 0;
  generations = 0;
  failures = 0;
  /** Rows that were proposed and await their values. */
  pending = 0;
  /** False in the middle of a generation of several batches. */
  isGenerationComplete = true;
  /** Evaluates the pending rows of a built-in problem, in place. */
  readonly evaluateBenchmark?: () => void;
  private hasStarted = false;
  private readonly search: Search;
  private readonly algorithm: Algorithm;
  private readonly finalists: Candidates;

  constructor(
    readonly workspace: Workspace,
    readonly spec: RunSpec,
  ) {
    const { problem, algorithm: settings } = spec;
    const { objectives, constraints, variables } = problem;
    const rows = settings.population + archiveCapacityOf(spec);
    this.search = {
      workspace,
      kernels: workspace.kernels,
      random: createRandom(workspace, spec.seed),
      box: createBox(workspace, ...searchBounds(problem)),
      objectives,
      constraints,
      budget: spec.evaluations,
      integers: problem.integers,
      choices: [],
    };
    this.algorithm = definitionOf(settings.name).create(this.search, settings);
    this.finalists = createCandidates(this.search, this.algorithm.solutions().table, rows);
    const evaluate = problem.bind?.(workspace);
    if (evaluate)
      this.evaluateBenchmark = () => evaluate(this.batch.x, this.batch.f, this.batch.g, this.pending);
    const problemScratchBytes = 1024 + 64 * (variables + objectives);
    workspace.reserveScratch(dominanceScratchBytes(2 * rows, objectives) + problemScratchBytes);
  }

  /** Its first `pending` rows are the ones to evaluate. */
  get batch(): Solutions {
    return this.algorithm.batch;
  }

  get isSpent(): boolean {
    return this.used >= this.spec.evaluations;
  }

  /** Does nothing while a batch is pending. */
  propose(): void {
    if (this.pending > 0) return;
    const { evaluations } = this.spec;
    const left = evaluations - this.used;
    this.pending = this.hasStarted
      ? this.algorithm.propose(left, this.used / evaluations)
      : this.scatter(left);
    this.dropSpareRandomNumbers();
  }

  /** Takes the values in `batch`. `skipped` of the rows were never evaluated, and hold NaN. */
  accept(skipped = 0): void {
    const { algorithm, pending } = this;
    const unusable = this.search.kernels.assess(this.batch, pending);
    this.used += pending - skipped;
    this.failures += unusable - skipped;
    this.pending = 0;
    if (this.hasStarted) {
      if (this.isGenerationComplete) this.generations++;
      this.isGenerationComplete = algorithm.accept(pending);
    } else if (unusable < pending) {
      // Until one evaluation succeeds there is nothing to follow, and the first batch is drawn again.
      this.batch.violation.fill(Infinity, pending, this.spec.algorithm.population);
      algorithm.start?.();
      this.hasStarted = true;
    }
    this.dropSpareRandomNumbers();
  }

  /** A copy of the best solutions so far. */
  front(): Front {
    const { finalists } = this;
    const count = this.hasStarted ? this.algorithm.solutions().count : 0;
    for (let i = 0; i < count; i++) finalists.rows[i] = i;
    const kept = this.search.kernels.keepNondominated(finalists, count);
    return new Front(this.spec.problem, finalists.pool, count, finalists.rows.slice(0, kept));
  }

  exchangeState(store: StateStore): void {
    const { spec, search } = this;
    this.used = store.count('evaluations', this.used, spec.evaluations);
    this.generations = store.count('generations', this.generations, MAX_COUNT);
    this.failures = store.count('failures', this.failures, this.used);
    this.hasStarted = store.count('hasStarted', Number(this.hasStarted), 1) === 1;
    this.isGenerationComplete =
      store.count('isGenerationComplete', Number(this.isGenerationComplete), 1) === 1;
    const { buffer, byteOffset } = search.random.state;
    store.indices('generator', new Uint32Array(buffer, byteOffset, GENERATOR_WORDS), 2 ** 32);
    if (this.hasStarted) this.algorithm.exchangeState(store);
    this.pending = store.count(
      'pending',
      this.pending,
      Math.min(this.batch.violation.length, spec.evaluations - this.used),
    );
    const positions = this.hasStarted || this.pending === 0 ? this.pending : spec.algorithm.population;
    store.numbers('pendingPositions', this.batch.x.subarray(0, positions * spec.problem.variables));
  }

  private scatter(left: number): number {
    const { kernels, box, random } = this.search;
    const { population } = this.spec.algorithm;
    kernels.scatter(box, random, this.batch.x, population);
    if (this.used === 0 && this.spec.initial) this.batch.x.set(this.spec.initial.flat());
    return Math.min(left, population);
  }

  /** Leaves the generator's words as its whole state, so that a checkpoint needs nothing else. */
  private dropSpareRandomNumbers(): void {
    this.search.random.unused[0] = 0;
  }
}
