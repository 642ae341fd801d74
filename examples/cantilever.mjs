// A problem module, for scripts and for the command line: a rectangular steel tube, light and stiff.
//   npx pareto-swarm run --problem ./cantilever.mjs --evaluations 20000 --plot cantilever.svg
const LENGTH = 1000; // mm
const LOAD = 5000; // N, at the tip
const YOUNG_MODULUS = 210_000; // N/mm²
const DENSITY = 7.85e-6; // kg/mm³

export default {
  name: 'cantilever',
  variables: {
    width: { lower: 30, upper: 120 }, // mm
    height: { lower: 30, upper: 200 },
    wall: { type: 'integer', lower: 2, upper: 10 },
  },
  objectives: { mass: 'min', stiffness: 'max' }, // kg, N/mm
  constraints: {
    stress: { max: 160 }, // N/mm²
    slenderness: { max: 40 }, // against local buckling
  },
  evaluate({ width, height, wall }) {
    const [innerWidth, innerHeight] = [width - 2 * wall, height - 2 * wall];
    const inertia = (width * height ** 3 - innerWidth * innerHeight ** 3) / 12;
    return {
      mass: DENSITY * (width * height - innerWidth * innerHeight) * LENGTH,
      stiffness: (3 * YOUNG_MODULUS * inertia) / LENGTH ** 3,
      stress: (LOAD * LENGTH * height) / (2 * inertia),
      slenderness: height / wall,
    };
  },
};
