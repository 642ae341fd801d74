// You own the loop: ask for designs, evaluate them anywhere, and tell their outputs.
//   node ask-tell.mjs
import { createRun, hypervolume, resumeRun } from 'pareto-swarm';

// Where to put a depot between two towns: the squared distance to each.
const distances = ({ east, north }) => ({
  first: east ** 2 + north ** 2,
  second: (east - 3) ** 2 + (north - 4) ** 2,
});

function complete(run) {
  while (!run.done) run.tell(run.ask().map(distances));
  const { evaluations, f } = run.result();
  console.log(
    `${evaluations} evaluations: hypervolume ${hypervolume(f, { reference: [25, 25] }).toFixed(2)}`,
  );
}

const run = createRun({
  problem: {
    variables: { east: { lower: -50, upper: 50 }, north: { lower: -50, upper: 50 } },
    objectives: { first: 'min', second: 'min' },
  },
  evaluations: 1000,
  seed: 1,
});
complete(run);

// A checkpoint is a string. Any process can resume it, here with a larger budget.
complete(resumeRun(run.save(), { evaluations: 10_000 }));
