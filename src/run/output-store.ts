// The outputs of designs that may yet be returned. Algorithms carry only x, f and g, so the rest waits here.
import type { Solutions, StateStore } from '../algorithms/algorithm.js';
import { fingerprintOf } from '../kernels/fingerprint.js';
import type { Outputs } from '../problems/forms.js';
import type { Space } from '../problems/space.js';
import { visitState } from './checkpoint.js';
import type { Driver } from './driver.js';

/** The fewest new entries between two sweeps. */
const MIN_SWEEP_INTERVAL = 4096;

export class OutputStore {
  private entries = new Map<number, Outputs>();
  /** Those of known designs, which stay. */
  private readonly known = new Map<number, Outputs>();
  private sweepAt = MIN_SWEEP_INTERVAL;

  constructor(private readonly space: Space) {}

  addKnown(x: number[], outputs: Outputs): void {
    // A design that failed once and succeeded later comes first as the success.
    if (!this.known.has(fingerprintOf(x))) this.known.set(fingerprintOf(x), outputs);
  }

  add(x: number[], outputs: Outputs): void {
    this.entries.set(fingerprintOf(x), outputs);
  }

  /** A look-up for the designs held now, which later sweeps do not affect. */
  lookup(): (x: number[]) => Outputs | undefined {
    const { entries, known } = this;
    return (x) => entries.get(fingerprintOf(x)) ?? known.get(fingerprintOf(x));
  }

  /** Now and then forgets what the algorithm no longer holds. Call it between batches. */
  sweep(driver: Driver): void {
    if (this.entries.size < this.sweepAt) return;
    this.entries = this.heldBy(driver);
    this.sweepAt = 2 * this.entries.size + MIN_SWEEP_INTERVAL;
  }

  exchangeState(store: StateStore, driver: Driver): void {
    const stored = store.data('outputs', () => [...this.heldBy(driver)]);
    if (stored) this.entries = new Map(stored);
  }

  private heldBy(driver: Driver): Map<number, Outputs> {
    const held = new Map<number, Outputs>();
    const keep = (table: Solutions, count: number): void => {
      for (let row = 0; row < count; row++) {
        const fingerprint = fingerprintOf(this.space.decode(table.x, row));
        const outputs = this.entries.get(fingerprint);
        if (outputs) held.set(fingerprint, outputs);
      }
    };
    driver.exchangeState(visitState({ solutions: keep }));
    const { table, count } = driver.solutions(false);
    keep(table, count);
    keep(driver.batch, driver.pending);
    return held;
  }
}
