// The pictures of the HTML report, as SVG that takes the page's colours.

import { INDICATOR_TITLES, largerIsBetter, type Samples } from '../../analysis/comparison.js';
import { boxPlotOption } from '../../plots/boxes.js';
import { boxPlots } from '../../plots/comparison-boxes.js';
import { curvesOption } from '../../plots/curves.js';
import type { Frame } from '../../plots/frame.js';
import { frontSvg, renderSvg } from '../../plots/svg.js';
import { createProblem } from '../../problems/index.js';
import { MAX_EXACT_CURVE_OBJECTIVES } from '../job.js';
import type { ProblemResults } from './gather.js';

export interface Figure {
  caption: string;
  /** Missing when there is nothing to draw; the caption then says why. */
  svg?: string;
}

const FRAME: Frame = { width: 560, height: 380, theme: 'inherit' };
const TRUE_FRONT_POINTS = 400;
/** Lines are heavier than markers, to draw and to read. */
const TRUE_FRONT_LINES = 50;

function curveFigure({ problem, cells }: ProblemResults, { indicator, algorithms }: Samples): Figure {
  const title = INDICATOR_TITLES[indicator];
  if (cells.every(({ curve }) => curve.length === 0)) {
    const field = indicator === 'hypervolume' ? 'reference' : 'front';
    return {
      caption: `No convergence curves: they need the problem's ${field} in the plan, and feasible points.`,
    };
  }
  const plot = {
    series: cells.map(({ curve }, column) => ({ name: algorithms[column], points: curve })),
    xName: 'Evaluations',
    yName: title,
    logarithmic: !largerIsBetter(indicator),
  };
  const isEstimated =
    indicator === 'hypervolume' && problem.objectiveNames.length > MAX_EXACT_CURVE_OBJECTIVES;
  return {
    caption: `Convergence: median ${isEstimated ? 'estimated ' : ''}${title} of the first runs`,
    svg: renderSvg(curvesOption(plot, FRAME), FRAME),
  };
}

function frontFigures({ problem, cells }: ProblemResults, { indicator, algorithms }: Samples): Figure[] {
  const { objectiveNames, benchmark, front } = problem;
  const series = cells.map((cell, column) => ({
    name: algorithms[column],
    points: cell.medianFront(),
    style: column,
  }));
  const drawable = series.filter(({ points }) => points.length > 0);
  if (drawable.length === 0) return [{ caption: 'No median run has a feasible point.' }];
  const hasLines = objectiveNames.length > 3;
  const trueFront =
    front ?? (benchmark && createProblem(benchmark).front(hasLines ? TRUE_FRONT_LINES : TRUE_FRONT_POINTS));
  // The lines of several fronts would hide each other.
  return (hasLines ? drawable.map((each) => [each]) : [series]).map((shown) => ({
    caption: `${shown.length > 1 ? 'Fronts of the median runs' : `Front of the median run of ${shown[0].name}`} by ${INDICATOR_TITLES[indicator]}`,
    svg: frontSvg({ series: shown, objectiveNames, trueFront }, FRAME),
  }));
}

/** For each problem: a box plot per indicator, the convergence curves and the fronts. */
export function drawFigures(results: ProblemResults[], samples: Samples[]): Figure[][] {
  const boxes = samples.map(boxPlots);
  return results.map((each, row) => {
    if (each.cells.every(({ seeds }) => seeds.length === 0)) return [{ caption: 'No run finished.' }];
    const boxFigures = boxes.map((plots) => ({
      caption: `${plots[row].valueName} of all runs`,
      svg: renderSvg(boxPlotOption({ ...plots[row], title: undefined }, FRAME), FRAME),
    }));
    return [...boxFigures, curveFigure(each, samples[0]), ...frontFigures(each, samples[0])];
  });
}
