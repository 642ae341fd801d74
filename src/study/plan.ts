// A plan as its author writes it, and the check of its shape.
import * as v from 'valibot';
import { type ComparisonOptions, INDICATORS, type Indicator, TESTS } from '../analysis/comparison.js';
import { InputError, show, suggest } from '../input/errors.js';
import { check, finite, integer, list, oneOf, options, satisfying, text } from '../input/schema.js';

export interface PlanProblem {
  /** A built-in problem, with its sizes. */
  name?: string;
  objectives?: number;
  variables?: number;
  position?: number;
  /** In place of `name`: the path of a module whose default export is a problem. */
  module?: string;
  label?: string;
  evaluations?: number;
  /** Of the hypervolume, in the problem's own signs. */
  reference?: number[];
  /** Of the distance indicators: points, or the path of a file of points. */
  front?: string | number[][];
  /** With 'count', an `evaluate` that throws is a failed evaluation rather than a failed run. */
  onError?: 'throw' | 'count';
}

export interface PlanAlgorithm {
  name: string;
  label?: string;
  [option: string]: unknown;
}

export interface Plan extends ComparisonOptions {
  title?: string;
  problems: (string | PlanProblem)[];
  algorithms: (string | PlanAlgorithm)[];
  runs?: number;
  firstSeed?: number;
  evaluations?: number;
  indicators?: Indicator[];
  hypervolumeSamples?: number;
}

export interface CheckedPlan extends Required<ComparisonOptions> {
  title: string;
  problems: (PlanProblem & { label: string; evaluations: number })[];
  algorithms: (PlanAlgorithm & { label: string })[];
  runs: number;
  firstSeed: number;
  indicators: Indicator[];
  hypervolumeSamples?: number;
}

const MAX_RUNS = 1_000_000;
const MAX_LABEL_CHARACTERS = 80;
const MODULE_PATH = /[/\\]|\.[cm]?[jt]s$/;

const label = satisfying<string>(
  `one line of 1 to ${MAX_LABEL_CHARACTERS} characters`,
  (value) => typeof value === 'string' && /^\P{Cc}+$/u.test(value) && value.length <= MAX_LABEL_CHARACTERS,
);

function filledList<Item extends v.GenericSchema>(
  item: Item,
): v.GenericSchema<unknown, v.InferOutput<Item>[]> {
  return v.pipe(list(item), v.minLength(1, 'must not be empty'));
}

const isRecord = (value: unknown): boolean =>
  typeof value === 'object' && value !== null && !Array.isArray(value);
const entry = satisfying<string | object>(
  'a name or an object',
  (value) => typeof value === 'string' || isRecord(value),
);

const planSchema = options({
  title: v.optional(label, 'Study'),
  problems: filledList(entry),
  algorithms: filledList(entry),
  runs: v.optional(integer(1, MAX_RUNS), 30),
  firstSeed: v.optional(integer(0, 2 ** 32), 1),
  evaluations: v.optional(integer(1)),
  indicators: v.optional(filledList(oneOf(INDICATORS)), ['hypervolume', 'igd']),
  hypervolumeSamples: v.optional(integer(1000, 1e9)),
  control: v.optional(text),
  test: v.optional(oneOf(TESTS), 'wilcoxon'),
  alpha: v.optional(
    satisfying<number>('above 0 and below 1', (value) => typeof value === 'number' && value > 0 && value < 1),
    0.05,
  ),
});

const problemSchema = options({
  name: v.optional(text),
  objectives: v.optional(integer(1)),
  variables: v.optional(integer(1)),
  position: v.optional(integer(1)),
  module: v.optional(text),
  label: v.optional(label),
  evaluations: v.optional(integer(1)),
  onError: v.optional(oneOf(['throw', 'count'])),
  reference: v.optional(list(finite())),
  front: v.optional(v.lazy((value) => (Array.isArray(value) ? filledList(list(finite())) : text))),
});

/** The algorithm's own options are checked against each problem, by `resolveRun`. */
const algorithmSchema = v.looseObject({ name: text, label: v.optional(label) }, 'is required');

function labelWith(name: string, settings: object): string {
  const given = Object.entries(settings).filter(([, value]) => value !== undefined);
  return [name, ...given.map(([key, value]) => `${key}=${value}`)].join(' ');
}

function checkProblem(input: unknown, path: string, budget?: number): CheckedPlan['problems'][number] {
  const written =
    typeof input === 'string' ? { [MODULE_PATH.test(input) ? 'module' : 'name']: input } : input;
  const problem = check(problemSchema, written, path);
  const { name, module, objectives, variables, position, evaluations = budget } = problem;
  if (name === undefined && module === undefined) throw new InputError(`${path} needs a name or a module`);
  const [surplus] = Object.entries({ name, objectives, variables, position }).filter(([, value]) => value);
  if (module !== undefined && surplus) {
    throw new InputError(`${path}.${surplus[0]} is for built-in problems and cannot go with module`);
  }
  if (evaluations === undefined) throw new InputError('evaluations is required');
  const stem = name ?? String(module).replace(/^.*[/\\]|\.\w+$/g, '');
  const sizes = { M: objectives, n: variables, k: position };
  return { ...problem, evaluations, label: problem.label ?? labelWith(stem, sizes) };
}

function checkAlgorithm(input: unknown, path: string): CheckedPlan['algorithms'][number] {
  const { name, label, ...settings } = check(
    algorithmSchema,
    typeof input === 'string' ? { name: input } : input,
    path,
  );
  return { name, ...settings, label: label ?? labelWith(name, settings) };
}

function refuseRepeats(field: string, names: string[], advice = ''): void {
  const seen = new Map<string, number>();
  for (const [index, name] of names.entries()) {
    if (seen.has(name)) {
      throw new InputError(`${field}[${index}] repeats ${field}[${seen.get(name)}], ${show(name)}${advice}`);
    }
    seen.set(name, index);
  }
}

/** Fills in defaults and labels, or throws an InputError that starts with the path of the bad field. */
export function checkPlan(input: unknown): CheckedPlan {
  if (!isRecord(input)) throw new InputError(`the plan must be an object; received ${show(input)}`);
  const { evaluations, ...plan } = check(planSchema, input);
  const total = plan.runs * plan.problems.length * plan.algorithms.length;
  if (total > MAX_RUNS) {
    throw new InputError(`runs × problems × algorithms must be at most ${MAX_RUNS}; received ${total}`);
  }
  const problems = plan.problems.map((problem, index) =>
    checkProblem(problem, `problems[${index}]`, evaluations),
  );
  const algorithms = plan.algorithms.map((algorithm, index) =>
    checkAlgorithm(algorithm, `algorithms[${index}]`),
  );
  const [problemLabels, labels] = [problems, algorithms].map((entries) => entries.map((each) => each.label));
  refuseRepeats('problems', problemLabels, '; give one of them a label');
  refuseRepeats('algorithms', labels, '; give one of them a label');
  refuseRepeats('indicators', plan.indicators);
  const { control = labels[0] } = plan;
  if (!labels.includes(control)) {
    throw new InputError(`control ${show(control)} is not among the algorithms; ${suggest(control, labels)}`);
  }
  return { ...plan, problems, algorithms, control };
}
