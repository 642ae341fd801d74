// What a section's figures should reach. The benchmark prints the verdicts; the docs hold only the figures.

const THREE_DIGITS = { minimumSignificantDigits: 3, maximumSignificantDigits: 3 };

export class Targets {
  verdicts = [];

  atLeast(what, value, least, unit = '×') {
    this.#record(value >= least, what, value, `at least ${least}`, unit);
  }

  atMost(what, value, most, unit = '×') {
    this.#record(value <= most, what, value, `at most ${most}`, unit);
  }

  #record(isMet, what, value, bound, unit) {
    this.verdicts.push({
      isMet,
      text: `${what}: ${value.toLocaleString('en-US', THREE_DIGITS)}${unit} (${bound}${unit})`,
    });
  }
}
