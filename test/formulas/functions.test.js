import fc from 'fast-check';
import { expect, test } from 'vitest';
import { compile, uniform } from './support.js';

const UNARY =
  `sqrt cbrt abs exp expm1 log log1p log2 log10 sin cos tan asin acos atan sinh cosh tanh asinh acosh
  atanh floor ceil round trunc sign`.split(/\s+/);
const BINARY = ['atan2', 'hypot', 'min', 'max'];
const EDGES = [0, 0.5, 1, 1.5, 2, 3, 5e-324, 1e-310, 1e-160, 1e6, 1e6 + 0.1, 2 ** 53 - 1, 2 ** 53, 1e160]
  .concat(709.7, 710.4, 711, 745, Math.PI / 2, Math.PI, Number.MAX_VALUE, Infinity)
  .flatMap((value) => [value, -value])
  .concat(NaN);
const TOLERANCE = 2e-15;

const magnitudes = fc.oneof(
  uniform(0, 1.2),
  uniform(0, 40),
  uniform(-16, 0).chain((exponent) => fc.constantFrom(1 - 10 ** exponent, 1 + 10 ** exponent)),
  uniform(0, 1e6).map((turns) => (Math.round(turns) * Math.PI) / 2),
  uniform(-10, 10).map((exponent) => 10 ** exponent),
  uniform(-323, 308).map((exponent) => 10 ** exponent),
);
const numbers = fc.tuple(magnitudes, fc.boolean()).map(([size, isNegative]) => (isNegative ? -size : size));
const SAMPLES = fc.sample(numbers, { seed: 1, numRuns: 4000 });
const PAIRS = [
  ...EDGES.flatMap((x) => EDGES.map((y) => [x, y])),
  ...SAMPLES.map((x, i) => [x, SAMPLES.at(i - 1)]),
];

/** Zeros, with their signs, infinities and NaN must be the same. */
function isClose(actual, expected, tolerance) {
  if (expected === 0 || !Number.isFinite(expected)) return Object.is(actual, expected);
  return Math.abs(actual - expected) <= tolerance * Math.abs(expected) + Number.MIN_VALUE;
}

test.each(UNARY)('%s agrees with Math, from the smallest number to the largest', (name) => {
  const f = compile(`${name}(x)`, ['x']);
  expect([...EDGES, ...SAMPLES].filter((x) => !isClose(f({ x }), Math[name](x), TOLERANCE))).toEqual([]);
});

test.each(BINARY)('%s agrees with Math in every quadrant', (name) => {
  const f = compile(`${name}(x, y)`, ['x', 'y']);
  expect(PAIRS.filter(([x, y]) => !isClose(f({ x, y }), Math[name](x, y), TOLERANCE))).toEqual([]);
});

test.each(['x ^ y', 'x ** y', 'pow(x, y)'])('%s agrees with Math.pow, for negative bases too', (formula) => {
  const f = compile(formula, ['x', 'y']);
  const halves = SAMPLES.map((x, i) => [x, ((i % 141) - 70) / 2]);
  const isWrong = ([x, y]) => !isClose(f({ x, y }), x ** y, 1e-15 * Math.max(1, Math.abs(y) / 2));
  expect([...PAIRS, ...halves].filter(isWrong)).toEqual([]);
});

// Rounded from mpmath 1.3.0 at 1,500 bits. The second angle is the number nearest to a multiple of π/2.
test.each([
  ['sin(1e22)', -0.8522008497671888],
  ['cos(5.319372648326541e255)', -4.687165924254628e-19],
  ['tan(1.7976931348623157e308)', -0.004962015874444895],
  ['sin(pi)', 1.2246467991473532e-16],
])('%s is %d', (formula, expected) => {
  expect(Math.abs(compile(formula)() / expected - 1)).toBeLessThan(TOLERANCE);
});

test.each([
  ['3^2', 9],
  ['(-2)^3', -8],
  ['10^22', 1e22],
  ['10^-5', 1e-5],
  ['100^1.5', 1000],
  ['cbrt(-27)', -3],
  ['hypot(3, 4, 12)', 13],
  ['sin(pi / 2)', 1],
  ['cos(pi)', -1],
  ['4 * atan(1)', Math.PI],
  ['acos(-1)', Math.PI],
  ['ln(1)', 0],
  ['min(3, 1, 2) + max(3, 5, 4)', 6],
])('%s is exactly %d', (formula, expected) => {
  expect(compile(formula)()).toBe(expected);
});

test('log10, log2 and cbrt are whole where they should be', () => {
  const [log10, log2, cbrt] = ['log10', 'log2', 'cbrt'].map((name) => compile(`${name}(x)`, ['x']));
  const wholes = Array.from({ length: 601 }, (_, i) => i - 300);
  expect(wholes.map((n) => log10({ x: Number(`1e${n}`) }))).toEqual(wholes);
  expect(wholes.map((n) => log2({ x: 2 ** n }))).toEqual(wholes);
  expect(wholes.map((n) => cbrt({ x: n * n * n }))).toEqual(wholes);
});

test('sin, cos and tanh never pass 1, so that their inverses take them', () => {
  const f = compile('max(abs(sin(x)), abs(cos(x)), abs(tanh(x)))', ['x']);
  expect(SAMPLES.filter((x) => !(f({ x }) <= 1))).toEqual([]);
});
