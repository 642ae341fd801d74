// Finds the trade-offs of cantilever.mjs, and picks one design among them.
//   node constrained-design.mjs
import { optimize, pickCompromise } from 'pareto-swarm';
import problem from './cantilever.mjs';

const result = optimize({ problem, evaluations: 20_000, seed: 1 });
console.log(`${result.designs.length} designs, feasible: ${result.feasible}`);

// Mass matters twice as much as stiffness.
const choice = result.designs[pickCompromise(result.f, { weights: [2, 1], maximize: result.maximize })];
for (const [name, value] of Object.entries(choice)) console.log(`${name.padEnd(13)}${value.toFixed(1)}`);
