// deno task picture: draws docs/series.svg, a made-up series with gaps and glitches, filled and
// smoothed by our functions.

import { interpolate, movingMedian, nanmax, nanmin } from "../../mod.ts";
import { seededRandom } from "../support/random.ts";

const N = 288;
const [WIDTH, HEIGHT, MARGIN, TOP] = [820, 250, 16, 48];
const COLOURS = { reading: "#8793a0", filled: "#d9730d", smoothed: "#1f6fb2" };

const random = seededRandom();
const readings = Array.from({ length: N }, (_, i) => {
  const noise = random() - 0.5, isLost = (i >= 62 && i < 80) || (i >= 196 && i < 222);
  if (isLost || random() < 0.06) return null;
  return 18 + 3 * Math.sin(i / 30) + Math.sin(i / 11) + 1.5 * noise + (i % 67 === 40 ? 5 : 0);
});
const filled = interpolate(readings);
const smoothed = movingMedian(filled, 13, { center: true });

const [low, high] = [nanmin(filled), nanmax(filled)];
const xOf = (i: number): number => Math.round(10 * (MARGIN + (WIDTH - 2 * MARGIN) * i / N)) / 10;
const yOf = (value: number): number =>
  Math.round(10 * (TOP + (HEIGHT - TOP - MARGIN) * (high - value) / (high - low))) / 10;

/** Dots, as the round ends of lines of no length. */
function dots(colour: string, isShown: (i: number) => boolean): string {
  const moves = Array.from(filled, (value, i) => isShown(i) ? `M${xOf(i)} ${yOf(value)}h0` : "");
  return `<path d="${moves.join("")}" stroke="${colour}" stroke-width="4" stroke-linecap="round"/>`;
}

const line = Array.from(smoothed, (value, i) => `${xOf(i)},${yOf(value)}`).join(" ");
const label = (x: number, colour: string, words: string): string =>
  `<text x="${x}" y="26" fill="${colour}">${words}</text>`;

await Deno.writeTextFile(
  new URL("../../docs/series.svg", import.meta.url),
  [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${HEIGHT}" width="${WIDTH}" font-family="monospace" font-size="14">`,
    '<rect width="100%" height="100%" fill="#fff"/>',
    label(MARGIN, "#5d6873", "● readings"),
    label(150, COLOURS.filled, "● interpolate(readings)"),
    label(400, COLOURS.smoothed, "━ movingMedian(filled, 13, { center: true })"),
    dots(COLOURS.reading, (i) => readings[i] !== null),
    dots(COLOURS.filled, (i) => readings[i] === null && !Number.isNaN(filled[i])),
    `<polyline points="${line}" fill="none" stroke="${COLOURS.smoothed}" stroke-width="2"/>`,
    "</svg>\n",
  ].join("\n"),
);
