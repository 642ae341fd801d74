import { join } from 'node:path';
import { compare } from '../../analysis/comparison.js';
import { writeDurably } from '../../host/write.js';
import { countRuns, type Design } from '../design.js';
import type { CheckedPlan } from '../plan.js';
import type { RunLog } from '../run-log.js';
import { runsCsv, summaryCsv } from './csv.js';
import { drawFigures } from './figures.js';
import { gatherResults } from './gather.js';
import { htmlReport } from './html.js';
import { latexReport } from './latex.js';
import { markdownReport } from './markdown.js';
import { writeNotes } from './notes.js';
import type { FailedRun, StudyReport } from './types.js';

export function writeReport(
  folder: string,
  plan: CheckedPlan,
  design: Design,
  log: RunLog,
  failed: FailedRun[],
  notes: string[],
): StudyReport {
  const results = gatherResults(design, log);
  const samples = design.indicators.map((indicator, index) => ({
    indicator,
    problems: design.problems.map(({ label }) => label),
    algorithms: design.algorithms.map(({ label }) => label),
    values: results.map(({ cells }) => cells.map(({ values }) => values[index])),
  }));
  const report: StudyReport = {
    format: 'pareto-swarm-study-report',
    formatVersion: 1,
    title: plan.title,
    total: countRuns(design),
    done: log.count,
    failed,
    comparisons: samples.map((each) => compare(each, plan)),
    notes: [...writeNotes(design, results, failed), ...notes],
  };
  // They can be made again from the runs, so they need not wait for the disk.
  const write = (name: string, text: string): void => writeDurably(join(folder, name), text);
  write('runs.csv', runsCsv(design, results));
  write('report.csv', summaryCsv(report));
  write('report.md', markdownReport(report));
  write('report.tex', latexReport(report));
  write('report.html', htmlReport(report, drawFigures(results, samples)));
  return report;
}
