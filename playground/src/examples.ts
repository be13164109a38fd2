// What the page opens on. The data is made from formulas, as the files that a user would drop.

import { steps } from "./numbers";

export const ZIGZAG = [
  [80, 420],
  [160, 140],
  [280, 440],
  [420, 110],
  [500, 400],
  [640, 170],
  [730, 420],
];

const table = (rows: number[][], start = ""): string =>
  rows.map((row) => `${start}${row.map((x) => x.toFixed(3)).join(" ")}\n`).join("");

/** A NACA four-digit section of chord 1, from the trailing edge round to it again. */
function naca(camber: number, thickness: number): number[][] {
  return steps(81, 0, 2 * Math.PI).map((angle) => {
    const x = (1 + Math.cos(angle)) / 2;
    const half =
      5 * thickness * (0.2969 * Math.sqrt(x) - x * (0.126 + x * (0.3516 - x * (0.2843 - 0.1036 * x))));
    return [x, 4 * camber * x * (1 - x) + Math.sign(Math.sin(angle)) * half];
  });
}

function sections(): File[] {
  return [0, 1, 2, 3, 4].map((k) => {
    const [chord, twist] = [[150, 200, 170, 125, 70][k], 0.5 - 0.12 * k];
    const points = naca(0.04, 0.3 - 0.045 * k).map(([x, y]) => {
      const [along, up] = [chord * (x - 0.3), chord * y];
      return [
        along * Math.cos(twist) + up * Math.sin(twist),
        up * Math.cos(twist) - along * Math.sin(twist),
        110 * k,
      ];
    });
    return new File([table(points)], `section-${k + 1}.txt`);
  });
}

/** A mesh of a vase, with a little noise. */
function scan(): File[] {
  const [rows, columns] = [50, 72];
  const vertices = steps(rows).flatMap((z, row) =>
    steps(columns + 1, 0, 2 * Math.PI)
      .slice(1)
      .map((angle, column) => {
        const noise = 0.04 * Math.sin(78.2 * row * row + 12.9 * column * column);
        const radius = 38 + 13 * Math.sin(5.5 * z + 0.3) + 3 * Math.cos(3 * angle + 3 * z) + noise;
        return [radius * Math.cos(angle), radius * Math.sin(angle), 150 * z];
      }),
  );
  const faces = vertices.slice(columns).map((_, k) => {
    const next = k - (k % columns) + ((k + 1) % columns);
    return `f ${k + 1} ${next + 1} ${next + columns + 1} ${k + columns + 1}\n`;
  });
  return [new File([table(vertices, "v "), ...faces], "vase.obj")];
}

export const EXAMPLES: Record<string, () => { files: File[]; tolerance: string }> = {
  airfoil: () => {
    const points = naca(0.05, 0.16).map((point) => point.map((x) => 200 * x));
    return { files: [new File([`x y\n${table(points)}`], "airfoil.txt")], tolerance: "0.02" };
  },
  scan: () => ({ files: scan(), tolerance: "0.2" }),
  sections: () => ({ files: sections(), tolerance: "0.05" }),
};
