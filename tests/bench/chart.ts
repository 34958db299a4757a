// Draws our lead over each peer as bars on a logarithmic axis.

import type { Row } from "./bench.ts";

/** Series with gaps are what the library is for; a scan would end at the first one. */
const SHOWN = [
  "dasum n=1e5 plain",
  ...["dnanasum", "dnannsum", "nanmax", "nanrange", "nanmean", "nanvariance"]
    .map((name) => `${name} n=1e5 gaps`),
  "dcumax n=1e5 plain",
  ...["movingMin", "movingSum", "movingMean", "movingVariance", "movingMedian"]
    .map((name) => `${name} W=1000 n=1e6 gaps new`),
  "ewMean n=1e6 gaps new",
];
const [LEFT, TOP, PLOT, ROW, BAR] = [290, 76, 420, 34, 13];
const TICKS = [0.5, 1, 2, 5, 10, 20, 50];
const COLOURS = { other: "#1f6fb2", stdlib: "#a9b4bf" };

const xOf = (ratio: number) => LEFT + PLOT * Math.log(ratio / TICKS[0]) / Math.log(100);
const text = (x: number, y: number, words: string, attributes = "") =>
  `<text x="${x.toFixed(1)}" y="${y}" ${attributes}>${words}</text>`;

function bar({ name, ratio }: Row["peers"][number], y: number): string {
  const [from, to] = [xOf(Math.min(1, ratio)), xOf(Math.max(1, ratio))];
  const fill = name === "stdlib" ? COLOURS.stdlib : COLOURS.other;
  const size = `width="${(to - from).toFixed(1)}" height="${BAR}"`;
  return `<rect x="${from.toFixed(1)}" y="${y}" ${size} fill="${fill}"/>` +
    text(to + 5, y + BAR - 2, `${ratio.toPrecision(2)}× ${name}`, 'font-size="11"');
}

export function drawChart(rows: readonly Row[], machine: string): string {
  const groups = SHOWN.map((title, i) => {
    const row = rows.find((row) => row.title === title && ["peers", "moving"].includes(row.suite));
    if (!row) throw new Error(`Cannot draw the chart: "${title}" was not measured`);
    const [best] = row.peers.filter(({ name }) => !["stdlib", "read", "memcpy"].includes(name))
      .sort((a, b) => a.ratio - b.ratio);
    const peers = [best ?? [], row.peers.filter(({ name }) => name === "stdlib")].flat();
    const y = TOP + i * ROW;
    return text(LEFT - 10, y + 17, title.replace(" new", ""), 'text-anchor="end"') +
      peers.map((peer, k) => bar(peer, y + k * (BAR + 1) + (peers.length === 1 ? 6 : 0))).join("");
  });
  const bottom = TOP + SHOWN.length * ROW, width = LEFT + PLOT + 110;
  const grid = TICKS.map((tick) =>
    `<path d="M${xOf(tick).toFixed(1)} ${TOP - 6}V${bottom}" stroke="${
      tick === 1 ? "#333" : "#e3e7ea"
    }"/>` +
    text(xOf(tick), bottom + 16, `${tick}×`, 'text-anchor="middle"')
  );
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${width} ${
      bottom + 28
    }" width="${width}" ` +
    'font-family="sans-serif" font-size="13" fill="#222">',
    '<rect width="100%" height="100%" fill="#fff"/>',
    text(16, 28, "How many times as fast as the best native peer, and as stdlib", 'font-size="17"'),
    text(16, 48, `${machine}. "gaps" is 10% NaN.`, 'fill="#666"'),
    ...grid,
    ...groups,
    "</svg>\n",
  ].join("\n");
}
