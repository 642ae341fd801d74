// Problems whose variables are coupled: each objective is a function of y = R(x - c), with its own rotation and centre.

export const fromOne = (length, make) => Array.from({ length }, (_, index) => make(index + 1));

export function sum(values, term = (value) => value) {
  let total = 0;
  for (let i = 0; i < values.length; i++) total += term(values[i], i);
  return total;
}

function rotation(variables, k) {
  const rows = [];
  for (let i = 1; i <= variables; i++) {
    let row = fromOne(variables, (j) => Math.sin(k + i * i * j + 7 * i * j * j));
    for (const earlier of rows) {
      const overlap = sum(row, (value, j) => value * earlier[j]);
      row = row.map((value, j) => value - overlap * earlier[j]);
    }
    const length = Math.hypot(...row);
    rows.push(row.map((value) => value / length));
  }
  return rows;
}

export function rotated(variables, functions) {
  const centres = fromOne(functions.length, (k) => fromOne(variables, (i) => 3 * Math.sin(1.7 * k * i + k)));
  const rotations = fromOne(functions.length, (k) => rotation(variables, k));
  const y = new Float64Array(variables);
  const evaluate = (x) =>
    functions.map((objective, k) => {
      const centre = centres[k];
      for (let i = 0; i < variables; i++) {
        const row = rotations[k][i];
        let total = 0;
        for (let j = 0; j < variables; j++) total += row[j] * (x[j] - centre[j]);
        y[i] = total;
      }
      return objective(y);
    });
  const atCentres = centres.map(evaluate);
  return {
    problem: {
      variables: fromOne(variables, () => ({ lower: -5, upper: 5 })),
      objectives: functions.length,
      evaluate,
    },
    ideal: functions.map(() => 0),
    nadir: functions.map((_, k) => Math.max(...atCentres.map((f) => f[k]))),
  };
}

export function ellipsoids(variables, conditions) {
  return rotated(
    variables,
    conditions.map((condition) => {
      const weights = fromOne(variables, (i) => condition ** ((i - 1) / (variables - 1)));
      return (y) => sum(y, (value, i) => weights[i] * value * value);
    }),
  );
}

const sphere = (y) => sum(y, (value) => value * value);
const rastrigin = (y) => sum(y, (value) => value * value + 10 - 10 * Math.cos(2 * Math.PI * value));
const ridge = (y) => y[0] ** 2 + 100 * Math.sqrt(sphere(y.subarray(1)));
const rosenbrock = (y) =>
  sum(y.subarray(1), (next, i) => 100 * (next + 1 - (y[i] + 1) ** 2) ** 2 + y[i] ** 2);

export const ROTATED = {
  spheres: () => ellipsoids(10, [1, 1]),
  ell5: () => ellipsoids(5, [1, 1e6]),
  ell10: () => ellipsoids(10, [1e4, 1e4]),
  ell20: () => ellipsoids(20, [100, 100]),
  rastrigin: () => rotated(5, [sphere, rastrigin]),
  ridge: () => rotated(10, [ridge, rosenbrock]),
  'ell8-3': () => ellipsoids(8, [1e3, 1e3, 1e3]),
  'ell6-6': () => ellipsoids(6, Array(6).fill(10)),
};
