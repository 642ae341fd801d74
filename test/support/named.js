const DENSITY = { steel: 3, aluminium: 1, oak: 2 };

/** One variable of each kind. The front has aluminium, three ribs, a coat and a damping of 0.001, at any thickness. */
export const mixed = {
  variables: {
    thickness: { lower: 0.5, upper: 5, step: 0.25 },
    damping: { lower: 1e-6, upper: 1, scale: 'log' },
    ribs: { type: 'integer', lower: 1, upper: 8 },
    material: { values: ['steel', 'aluminium', 'oak'] },
    coated: { type: 'boolean' },
    width: { lower: 0, upper: 1 },
  },
  objectives: { cost: 'min', life: 'max' },
  constraints: { stress: { max: 250 } },
  evaluate({ thickness, damping, ribs, material, coated, width }) {
    const waste =
      (Math.log10(damping) + 3) ** 2 / 4 +
      Math.abs(ribs - 3) / 4 +
      (DENSITY[material] - 1) +
      (coated ? 0 : 1);
    const size = thickness + width / 4;
    return {
      cost: size + waste,
      life: Math.sqrt(size) - waste / 4,
      stress: 250 / thickness,
      mesh: `${material}-${ribs}.vtk`,
    };
  },
};

export const mixedFront = () => Array.from({ length: 426 }, (_, i) => [1 + i / 100, Math.sqrt(1 + i / 100)]);

/** 3 × 2 × 11 = 66 designs. */
export const finite = {
  variables: {
    size: { values: [10, 20, 40], ordered: true },
    heavy: { type: 'boolean' },
    share: { lower: 0, upper: 1, step: 0.1 },
  },
  objectives: { a: 'min', b: 'max' },
  evaluate: ({ size, heavy, share }) => ({
    a: size * share + (heavy ? 3 : 0),
    b: size + 7 * share + (heavy ? 1 : 0),
  }),
};

export const variablesOf = (problem, design) =>
  Object.fromEntries(Object.keys(problem.variables).map((name) => [name, design[name]]));

/** The problem, and the list of what it was asked to evaluate. */
export function recording(problem) {
  const seen = [];
  const evaluate = (design) => {
    seen.push(structuredClone(design));
    return problem.evaluate(design);
  };
  return [{ ...problem, evaluate }, seen];
}

/** A user's algorithm that keeps copies, and all of its state in `save`. */
export const hillClimber = {
  name: 'climber',
  defaults: { population: 20, rate: 0.4 },
  create({ options, tools, saved }) {
    let kept = saved ?? [];
    const next = () =>
      kept.length === 0
        ? tools.randomPoint()
        : tools.mutate(tools.pick(kept).x, { rate: options.rate, index: 3 });
    return {
      ask: () => Array.from({ length: options.population }, next),
      tell(solutions) {
        kept = tools.archive([...kept, ...structuredClone(solutions)], 50);
      },
      solutions: () => kept,
      save: () => kept,
    };
  },
};
