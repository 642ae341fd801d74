import { join } from 'node:path';
import type { Command } from 'commander';
import type { StudyProgress } from '../study/run-study.js';
import { parseNumber } from './arguments.js';
import { type Progress, startProgress } from './progress.js';

interface StudyFlags {
  out: string;
  workers?: number;
  queue?: string;
  redo?: boolean;
  json?: boolean;
}

const EXAMPLES = `
A plan:
  { "problems": ["zdt1", { "name": "dtlz2", "objectives": 5 }, "./my-problem.mjs"],
    "algorithms": ["mmopso", "nsga2", { "name": "cmpso", "archive": 200 }],
    "runs": 30, "evaluations": 25000, "indicators": ["hypervolume", "igd"] }

Examples:
  pareto-swarm study plan.json --out results/
  pareto-swarm study plan.json --out results/ --queue redis://10.0.0.5:6379

Run the same command again to do only the runs that are missing.`;

async function study(planPath: string, { out, workers, queue, redo, json }: StudyFlags): Promise<void> {
  const { runStudy } = await import('../study/run-study.js');
  const { terminalReport } = await import('../study/report/terminal.js');
  let bar: Progress | undefined;
  function onProgress({ done, failed, total }: StudyProgress): void {
    if (bar === undefined) {
      const where = queue && done < total ? ' by the queue\'s "pareto-swarm worker" processes' : '';
      console.error(`${done} of ${total} runs are in ${out}; ${total - done} to do${where}`);
      bar = startProgress('runs', total, done);
    }
    bar.update(done + failed);
  }
  const report = await runStudy(planPath, { out, workers, queue, redo, onProgress }).finally(() =>
    bar?.stop(),
  );

  process.stdout.write(json ? `${JSON.stringify(report)}\n` : terminalReport(report, process.stdout.columns));
  console.error(`The report is ${join(out, 'report.html')}, and .md, .tex and .csv beside it.`);
  if (report.failed.length > 0) {
    console.error(
      `error: ${report.failed.length} of ${report.total} runs failed; the same command tries them again`,
    );
    process.exitCode = 1;
  }
}

export function addStudyCommand(program: Command): void {
  program
    .command('study')
    .description('run algorithms × problems × seeds from a plan, and report on them')
    .argument('<plan>', 'a JSON file')
    .requiredOption('--out <folder>', 'where the runs and the report go')
    .option('--workers <count>', 'threads (default: one per core)', parseNumber)
    .option('--queue <url>', 'leave the runs to "pareto-swarm worker" processes, through this Redis')
    .option('--redo', 'move stored runs that no longer fit to superseded/, and do them again')
    .option('--json', 'print the report as JSON')
    .addHelpText('after', EXAMPLES)
    .action(study);
}
