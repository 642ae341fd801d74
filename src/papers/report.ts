// A reproduction as tables: ours beside the published figure, one table per algorithm.

import { formatNumber, type Table } from '../analysis/table.js';
import { markdownTable } from '../study/report/markdown.js';
import { terminalTable } from '../study/report/terminal.js';
import { PAPERS, RULES } from './index.js';
import type { ReproducedCell, Reproduction } from './reproduce.js';

const PAPERS_RUNS = 30;

function formatMean(mean: number, { indicator }: Reproduction): string {
  return indicator === 'hypervolume' ? mean.toFixed(4) : formatNumber(mean, 3);
}

function describeCells(cells: ReproducedCell[], runs: number): string[] {
  const count = (verdict: string): number => cells.filter((cell) => cell.verdict === verdict).length;
  const notes = [
    `${count('met')} met, ${count('missed')} missed, ${count('erratum')} erratum; ${runs} ${runs === 1 ? 'run' : 'runs'} a cell.`,
  ];
  const samples = cells.find((cell) => cell.samples)?.samples;
  if (samples)
    notes.push(`≈ marks a hypervolume estimated from ${samples} samples a run; the others are exact.`);
  if (cells.some(({ published }) => published.sd === null)) {
    notes.push('Where the paper gives no sd, ours stands in for it in the limit.');
  }
  for (const erratum of new Set(cells.map((cell) => cell.erratum))) {
    const problems = new Set(cells.filter((cell) => cell.erratum === erratum).map(({ problem }) => problem));
    if (erratum) notes.push(`Erratum on ${[...problems].join(', ')}: ${erratum}`);
  }
  return notes;
}

function tablesOf(reproduction: Reproduction): Table[] {
  const figure = (mean: number, sd: number | null): string =>
    formatMean(mean, reproduction) + (sd === null || Number.isNaN(sd) ? '' : ` (${formatNumber(sd, 2)})`);
  return [...new Set(reproduction.cells.map(({ algorithm }) => algorithm))].map((algorithm) => {
    const cells = reproduction.cells.filter((cell) => cell.algorithm === algorithm);
    const rows = cells.map(({ problem, objectives, published, mean, sd, limit, verdict, samples }) => [
      problem,
      String(objectives),
      figure(published.mean, published.sd),
      figure(mean, sd) + (samples ? ' ≈' : ''),
      verdict === 'erratum' ? '' : formatMean(limit, reproduction),
      verdict,
    ]);
    return {
      title: algorithm,
      header: ['Problem', 'M', 'Published (sd)', 'Ours (sd)', 'Limit', 'Verdict'],
      rows: rows.map((texts) => texts.map((text) => ({ text }))),
      footer: [],
      notes: describeCells(cells, reproduction.runs),
    };
  });
}

function introduce({ paper, indicator, runs }: Reproduction): string[] {
  return [
    `${PAPERS[paper].citation}.`,
    PAPERS[paper].measure,
    `A cell is met when our mean, over seeds 1 to ${runs}, is ${RULES[indicator]}.`,
    ...(runs < PAPERS_RUNS
      ? [`The paper has ${PAPERS_RUNS} runs a cell; with fewer, a verdict may be chance.`]
      : []),
  ];
}

export function terminalReproduction(reproduction: Reproduction): string {
  const tables = tablesOf(reproduction).map((table) => terminalTable(table));
  return `${[introduce(reproduction).join('\n'), ...tables].join('\n\n')}\n`;
}

export function markdownReproduction(reproduction: Reproduction): string {
  const tables = tablesOf(reproduction).map((table) => `### ${table.title}\n\n${markdownTable(table)}`);
  return `${[introduce(reproduction).join('\n'), ...tables].join('\n\n')}\n`;
}
