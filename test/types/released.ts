// Written against the types of 0.1.0, and must keep compiling.
import {
  type AlgorithmName,
  type AsyncUserProblem,
  createProblem,
  createRun,
  type GenerationState,
  type OptimizeOptions,
  optimize,
  optimizeAsync,
  type Result,
  type Run,
  resumeRun,
  type UserProblem,
} from 'pareto-swarm';
import { type Plan, runStudy, type StudyReport } from 'pareto-swarm/node';

const problem: UserProblem = {
  variables: [{ lower: 0, upper: 1 }],
  objectives: 2,
  evaluate: ([x]) => [x, 1 - x],
};
const slow: AsyncUserProblem = { ...problem, evaluate: async (x) => ({ f: x }) };
const options: OptimizeOptions = { problem, onGeneration: (state: GenerationState) => state.f.length < 9 };
const results: Result[] = [
  ...[options].map((each) => optimize(each)),
  optimize({
    problem: createProblem('zdt1'),
    algorithm: { name: 'cmpso', c1: 1 },
    initial: [new Float64Array(30)],
  }),
  optimize({
    problem: {
      variables: [{ lower: 0, upper: 1 }],
      objectives: [{}, { maximize: true }],
      evaluate: (x) => [x[0], x[0]],
    },
  }),
  optimize({
    problem: { variables: [{ lower: 0, upper: 1 }], objectives: 2, evaluateBatch: (x, f) => f.set(x) },
  }),
  await optimizeAsync({ problem: slow, concurrency: 2 }),
];
export const repeated: ReturnType<typeof optimize> = optimize(results[0].options);
export const name: AlgorithmName = results[0].options.algorithm.name;
export const population: number = results[0].options.algorithm.population;

const run: Run = resumeRun(createRun({ problem: { name: 'dtlz2', objectives: 3 } }).save(), {
  evaluations: 900,
});
run.tell(run.ask().map((x) => ({ f: x, g: [] })));

const plan: Plan = { problems: ['zdt1'], algorithms: ['cmpso'], runs: 2 };
export const report: StudyReport = await runStudy(plan, { out: 'results' });

// @ts-expect-error NSGA-II has no archive
optimize({ problem: 'zdt1', algorithm: { name: 'nsga2', archive: 5 } });
// @ts-expect-error only optimizeAsync awaits
optimize({ problem: slow });

const untyped = JSON.parse('{}');
const given: Parameters<typeof optimize>[0] = options;
export const others: Result[] = [
  optimize(untyped),
  optimize({ problem: untyped }),
  optimize(given),
  optimize({
    problem: { name: 'wfg4', objectives: 3, variables: 12 },
    initial: [[1]],
    onGeneration: ({ f }) => f[0][0] > 1,
  }),
  optimize({ problem: { ...problem, constraints: 1, evaluate: (x) => ({ f: x.map(Math.abs), g: [0] }) } }),
  await optimizeAsync({ problem: { ...problem, evaluate: async ([x]) => (x > 0 ? [x, x] : { f: [x, x] }) } }),
];
