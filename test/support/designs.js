import seedrandom from 'seedrandom';

/** A CSV file of designs with three objectives. Every other row lies on a sphere, and the next one behind it. */
export function designsCsv(rows) {
  const random = seedrandom('designs');
  const lines = ['x:metal,x:a,x:b,x:c,x:d,x:e,x:f,min:mass,min:cost,max:life'];
  let point;
  for (let row = 0; row < rows; row++) {
    const x = Array.from({ length: 6 }, random);
    const radius = Math.hypot(...x.slice(0, 3));
    point =
      row % 2 === 0 ? x.slice(0, 3).map((value) => value / radius) : point.map((value) => value + x[3] / 4);
    lines.push(
      [['steel', 'brass', 'zinc'][Math.floor(3 * x[5])], ...x, point[0], point[1], 2 - point[2]].join(),
    );
  }
  return `${lines.join('\n')}\n`;
}
