// A comparison as rows of plain text. The terminal, Markdown, LaTeX, the HTML report and the lab all draw this.
import {
  type Comparison,
  type ComparisonCell,
  INDICATOR_TITLES,
  largerIsBetter,
  type Mark,
} from './comparison.js';

export interface TableCell {
  text: string;
  best?: boolean;
}

/** Every string is unescaped and may be a user's. */
export interface Table {
  title: string;
  header: string[];
  /** The first cell of a row names it. */
  rows: TableCell[][];
  footer: TableCell[][];
  notes: string[];
}

export const STATISTICS = ['mean', 'median'] as const;
export type Statistic = (typeof STATISTICS)[number];

const MARK_SIGNS: Record<Mark, string> = { '+': '+', '=': '=', '-': '−' };
const TEST_TITLES = { wilcoxon: 'Wilcoxon rank-sum test', welch: "Welch's t-test" };

export function formatNumber(value: number, digits = 4): string {
  if (Number.isNaN(value)) return 'n/a';
  return Number.isFinite(value) ? value.toExponential(digits - 1) : 'inf';
}

function describeCell(cell: ComparisonCell, statistic: Statistic): TableCell {
  if (cell.runs === 0) return { text: 'no runs' };
  const [centre, spread, best] =
    statistic === 'mean' ? [cell.mean, cell.sd, cell.bestMean] : [cell.median, cell.iqr, cell.bestMedian];
  const mark = cell.mark ? ` ${MARK_SIGNS[cell.mark]}` : '';
  return { text: `${formatNumber(centre)} (${formatNumber(spread, 2)})${mark}`, best };
}

function markTotals({ algorithms, control, rows }: Comparison): TableCell[] {
  const totals = algorithms.map((algorithm, column) => {
    const counts = Object.keys(MARK_SIGNS).map(
      (mark) => rows.filter(({ cells }) => cells[column].mark === mark).length,
    );
    return { text: algorithm === control ? 'control' : counts.join(' / ') };
  });
  return [{ text: Object.values(MARK_SIGNS).join(' / ') }, ...totals];
}

export function comparisonTable(comparison: Comparison, statistic: Statistic = 'mean'): Table {
  const { indicator, algorithms, control, test, alpha, friedman } = comparison;
  const footer: TableCell[][] = [];
  const notes: string[] = [];
  if (algorithms.length > 1) {
    footer.push(markTotals(comparison));
    notes.push(
      `+ better than, = not told apart from, − worse than ${control}: ${TEST_TITLES[test]} at ${alpha}, with Holm's correction within each problem.`,
    );
  }
  if (friedman) {
    const bestRank = Math.min(...friedman.meanRanks);
    const ranks = friedman.meanRanks.map((rank) => ({ text: rank.toFixed(2), best: rank === bestRank }));
    footer.push([{ text: 'Friedman rank' }, ...ranks]);
    if (friedman.statistic !== null && friedman.p !== null) {
      notes.push(
        `Friedman test on the means: chi-square ${friedman.statistic.toFixed(2)}, df ${friedman.df}, p = ${friedman.p.toPrecision(3)}.`,
      );
    }
  }
  const shown = statistic === 'mean' ? 'mean (sd)' : 'median (IQR)';
  return {
    title: `${INDICATOR_TITLES[indicator]}, ${shown}; ${largerIsBetter(indicator) ? 'larger' : 'smaller'} is better`,
    header: ['Problem', ...algorithms],
    rows: comparison.rows.map(({ problem, cells }) => [
      { text: problem },
      ...cells.map((cell) => describeCell(cell, statistic)),
    ]),
    footer,
    notes,
  };
}
