// Runs compiled formulas. A program is a straight list of instructions on one array of numbers, the registers.
// Nothing has a side effect, so both branches of `? :` are computed and one is selected.
import { exp, log } from '../../kernels/math.js';
import {
  acosh,
  asinh,
  atanh,
  cbrt,
  cosh,
  expm1,
  hypot,
  log1p,
  log2,
  log10,
  power,
  sinh,
  tanh,
} from './exponentials.js';
import { acos, asin, atan, atan2, cos, sin, tan } from './trigonometry.js';

/** The operation, its target register, and three operands. */
const INSTRUCTION_LENGTH = 5;

/** An operation's code is its index here, or past the end for the functions of `CALLED`. */
const INLINE = ['+', '-', '*', '/', '^', '?', '<', '<=', '==', '!=', 'sqrt', 'abs', 'min', 'max'];

const { ceil, floor, round, sign, trunc } = Math;
const CALLED: Record<string, (a: number, b: number) => number> = {
  exp,
  expm1,
  log,
  ln: log,
  log10,
  log2,
  log1p,
  pow: power,
  cbrt,
  hypot,
  sin,
  cos,
  tan,
  asin,
  acos,
  atan,
  atan2,
  sinh,
  cosh,
  tanh,
  asinh,
  acosh,
  atanh,
  floor,
  ceil,
  round,
  trunc,
  sign,
  '%': (a, b) => a % b,
};
const CALLS = Object.values(CALLED);

export const OPERATIONS = [...INLINE, ...Object.keys(CALLED)];

/** The cases are literals in the order of `INLINE`: engines make a jump table only of those. */
export function execute(program: Int32Array, registers: Float64Array): void {
  for (let at = 0; at < program.length; at += INSTRUCTION_LENGTH) {
    const target = program[at + 1];
    const a = registers[program[at + 2]];
    const b = registers[program[at + 3]];
    // biome-ignore format: a table reads best with a row to a line
    switch (program[at]) {
      case 0: registers[target] = a + b; break;
      case 1: registers[target] = a - b; break;
      case 2: registers[target] = a * b; break;
      case 3: registers[target] = a / b; break;
      case 4: registers[target] = power(a, b); break;
      case 5: registers[target] = a ? b : registers[program[at + 4]]; break;
      case 6: registers[target] = a < b ? 1 : 0; break;
      case 7: registers[target] = a <= b ? 1 : 0; break;
      case 8: registers[target] = a === b ? 1 : 0; break;
      case 9: registers[target] = a !== b ? 1 : 0; break;
      case 10: registers[target] = Math.sqrt(a); break;
      case 11: registers[target] = Math.abs(a); break;
      case 12: registers[target] = Math.min(a, b); break;
      case 13: registers[target] = Math.max(a, b); break;
      default: registers[target] = CALLS[program[at] - INLINE.length](a, b);
    }
  }
}

/** Builds a program. What depends on constants alone is computed once, in `finish`. */
export class Assembler {
  private readonly initial: number[] = [];
  private readonly varies: boolean[] = [];
  private readonly setup: number[] = [];
  private readonly program: number[] = [];

  /** A new register, which holds `constant` or else changes with the design. */
  allocate(constant?: number): number {
    this.varies.push(constant === undefined);
    return this.initial.push(constant ?? 0) - 1;
  }

  /** Gives the register of the result. */
  emit(operation: string, [a, b = a, c = a]: number[]): number {
    const varies = this.varies[a] || this.varies[b] || this.varies[c];
    const target = this.allocate(varies ? undefined : 0);
    (varies ? this.program : this.setup).push(OPERATIONS.indexOf(operation), target, a, b, c);
    return target;
  }

  finish(): { program: Int32Array; registers: Float64Array } {
    const registers = Float64Array.from(this.initial);
    execute(Int32Array.from(this.setup), registers);
    return { program: Int32Array.from(this.program), registers };
  }
}
