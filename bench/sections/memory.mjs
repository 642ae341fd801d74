// Resident memory after garbage collection: over many short runs, and around one huge call.
import { probe } from '../probe.mjs';
import { grouped, table } from '../tables.mjs';

const RUN_MARKS = [1000, 5000, 10_000, 15_000, 20_000];
const HUGE_POINTS = 3_000_000;

export default function measure({ isQuick }, targets) {
  const scale = isQuick ? 0.1 : 1;
  const marks = RUN_MARKS.map((mark) => mark * scale);
  const job = { task: 'ranks', objectives: 3, points: HUGE_POINTS * scale };
  const { before, peak, after } = probe('hugeCall', { job });
  targets.atMost(
    'memory after a huge call, as a share of what it took',
    (100 * (after - before)) / (peak - before),
    10,
    '%',
  );
  return [
    table(
      ['Short runs so far', ...marks.map(grouped)],
      [['Resident MB', ...probe('shortRuns', { marks }).map(Math.round)]],
    ),
    table(
      [`Ranks of ${grouped(job.points)} points`, 'Before', 'Peak', 'After'],
      [['Resident MB', ...[before, peak, after].map(Math.round)]],
    ),
  ].join('\n\n');
}
