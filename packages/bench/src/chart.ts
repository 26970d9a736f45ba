import type { Figure } from "./figure.ts";

const WIDTH = 860;
const LABEL_END = 380;
const LEVEL = 590;
const PIXELS_PER_DOUBLING = 50;
const LONGEST_BAR = 160;
const TOP = 30;
const ROW_HEIGHT = 17;
const [AHEAD_COLOUR, BEHIND_COLOUR] = ["#2a7ab0", "#c8562b"];

/** An SVG with one bar for each figure that has a target against another product. */
export function chartOf(figures: readonly Figure[]): string {
  const shown = figures.filter(({ target, isAgainstItself }) => target && !isAgainstItself);
  const height = TOP + shown.length * ROW_HEIGHT + 10;
  const lines = [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${height}" width="${WIDTH}" font-family="sans-serif" font-size="11">`,
    "<title>How many times better or worse NexaCore is than each peer</title>",
    `<rect width="${WIDTH}" height="${height}" fill="#fff"/>`,
    text(LEVEL - 8, 18, "end", "behind the peer"),
    text(LEVEL + 8, 18, "start", "ahead of the peer (logarithmic)"),
    ...shown.flatMap((figure, row) => bar(figure, TOP + row * ROW_HEIGHT)),
    `<path d="M${LEVEL} 8V${height - 6}" stroke="#444"/>`,
    "</svg>",
  ];
  return `${lines.join("\n")}\n`;
}

function bar({ name, peerName, ratio, target }: Figure, y: number): string[] {
  const advantage = target && "atLeast" in target ? ratio.median : 1 / ratio.median;
  const isAhead = advantage >= 1;
  const factor = isAhead ? advantage : 1 / advantage;
  const length = Math.round(Math.min(Math.log2(factor) * PIXELS_PER_DOUBLING, LONGEST_BAR));
  const [x, colour] = isAhead ? [LEVEL, AHEAD_COLOUR] : [LEVEL - length, BEHIND_COLOUR];
  const times = `${factor.toFixed(2)}x`;
  return [
    text(LABEL_END, y + 10, "end", `${name}: ${peerName}`),
    `<rect x="${x}" y="${y}" width="${length}" height="12" fill="${colour}"/>`,
    isAhead ? text(x + length + 4, y + 10, "start", times) : text(x - 4, y + 10, "end", times),
  ];
}

function text(x: number, y: number, anchor: "start" | "end", content: string): string {
  const escaped = content.replaceAll("&", "&amp;").replaceAll("<", "&lt;");
  return `<text x="${x}" y="${y}" text-anchor="${anchor}">${escaped}</text>`;
}
