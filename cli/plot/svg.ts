import { type Figure, needsLegend, type Panel } from "./panel.ts";
import { axesOf, dotsOf, type Point, spansOf, strokesOf } from "./scale.ts";
import { clip } from "./text.ts";

const WIDTH = 860;
const MARGIN = 20;
const LINE = 20;
/** A generous width for a character at 12 pixels, since the viewer picks the font. */
const CHARACTER = 7;
/** Mid tones, which read on the light and on the dark background. */
const COLOURS = "#3b82f6 #f28e2b #2fa66a #e15759 #9d6fe0 #17a2b8 #d4609f #a98467 #b5a018 #8490a0"
  .split(" ");
const BAND_COLOURS =
  "#e15759 #9d6fe0 #e0c000 #17a2b8 #2fa66a #f28e2b #3b82f6 #d4609f #a98467 #8490a0"
    .split(" ");
const FAINT = { "stroke-opacity": "0.4" };
const DARK = "@media (prefers-color-scheme: dark) { .paper { fill: #0d1117 } " +
  "text { fill: #c9d1d9 } .grid { stroke: #262c36 } .axis { stroke: #6e7681 } }";

type Attributes = Readonly<Record<string, string | number>>;

function round(value: number): number {
  return Math.round(value * 10) / 10;
}

/** `content` is markup; the attributes are never a user's text. */
function tag(name: string, attributes: Attributes, content?: string): string {
  const pairs = Object.entries(attributes)
    .map(([key, value]) => ` ${key}="${typeof value === "number" ? round(value) : value}"`);
  return `<${name}${pairs.join("")}${content === undefined ? "/>" : `>${content}</${name}>`}`;
}

function escape(text: string): string {
  return text.replace(/[&<>]/g, (character) => `&#${character.charCodeAt(0)};`);
}

function label(x: number, y: number, text: string, style: Attributes = {}): string {
  return tag("text", { x, y, ...style }, escape(text));
}

function shade(index: number): Attributes {
  return { fill: BAND_COLOURS[index % BAND_COLOURS.length], "fill-opacity": "0.22" };
}

function pen(index: number, width: string): Attributes {
  return { fill: "none", stroke: COLOURS[index % COLOURS.length], "stroke-width": width };
}

/** The title, and the legend beside it, which may wrap. Returns the last baseline too. */
function heading(panel: Panel, left: number, top: number): [markup: string[], bottom: number] {
  const title = clip(panel.title, 60);
  const markup = [label(left, top, title, { "font-weight": 600 })];
  let x = left + title.length * (CHARACTER + 1) + 24;
  let y = top;
  const entry = (name: string, swatch: () => string): void => {
    const text = clip(name, 40);
    const width = 34 + text.length * CHARACTER;
    if (x + width > WIDTH - MARGIN) {
      x = left;
      y += LINE;
    }
    markup.push(swatch(), label(x + 20, y, text));
    x += width;
  };
  const named = needsLegend(panel) ? panel.series : [];
  const dots = panel.scatter;
  for (const { label, colour } of named) {
    entry(label, () =>
      tag("path", {
        d: dots ? `M${x + 9} ${y - 4}h0` : `M${x} ${y - 4}h14`,
        ...pen(colour, dots ? "8" : "3"),
      }));
  }
  for (const { label, colour } of panel.faint.slice(0, 1)) {
    entry(label, () => tag("path", { d: `M${x} ${y - 4}h14`, ...pen(colour, "1"), ...FAINT }));
  }
  for (const { label, colour } of panel.bands) {
    entry(label, () => tag("rect", { x, y: y - 10, width: 14, height: 12, ...shade(colour) }));
  }
  return [markup, y];
}

/** The middle of `text`, moved from `x` if it would leave the picture. */
function centred(x: number, text: string): number {
  const half = text.length * CHARACTER / 2 + 4;
  return Math.max(half, Math.min(WIDTH - half, x));
}

/** Draws a panel from `y` down, and says where it ends. */
function draw(panel: Panel, left: number, y: number, height: number): [string[], number] {
  const [markup, baseline] = heading(panel, left, y);
  const top = baseline + 16;
  const width = WIDTH - MARGIN - 10 - left;
  const bottom = top + height;
  const axes = axesOf(panel, 8, height / 34);
  const [across, up] = axes;
  const toX = (at: number): number => round(left + at * width);
  const toY = (at: number): number => round(bottom - at * height);
  const edge = left - 6;
  const floor = bottom + 6;
  const grid = up.ticks.map(({ at }) => `M${edge} ${toY(at)}H${left + width}`).join("");
  const marks = across.ticks.map(({ at }) => `M${toX(at)} ${floor}v4`).join("");
  markup.push(
    tag("path", { class: "grid", d: grid, stroke: "#e6e8eb" }),
    tag("path", {
      class: "axis",
      d: `M${edge} ${top - 6}V${floor}H${left + width}${marks}`,
      fill: "none",
      stroke: "#8c959f",
    }),
    ...up.ticks.map((tick) =>
      label(edge - 6, toY(tick.at) + 4, tick.label, { "text-anchor": "end" })
    ),
    ...across.ticks.map((tick) =>
      label(centred(toX(tick.at), tick.label), floor + 18, tick.label, { "text-anchor": "middle" })
    ),
  );
  panel.bands.forEach((band) => {
    const d = spansOf(band, across, width).map(([from, to]) =>
      `M${toX(from)} ${top - 6}h${round(Math.max(1.5, (to - from) * width))}V${floor}H${toX(from)}z`
    );
    if (d.length) markup.push(tag("path", { d: d.join(""), ...shade(band.colour) }));
  });
  const path = (stroke: readonly Point[]): string =>
    `M${stroke.map(([x, y]) => `${toX(x)} ${toY(y)}`).join(" ")}${stroke.length > 1 ? "" : "h0"}`;
  for (const series of panel.faint) {
    const d = strokesOf(series, axes, width).map(path).join("");
    if (d) markup.push(tag("path", { d, ...pen(series.colour, "1"), ...FAINT }));
  }
  panel.series.forEach((series) => {
    const strokes = panel.scatter ? dotsOf(series, axes) : strokesOf(series, axes, width);
    const lineWidth = series.y.length > width / 2 ? "1" : "1.5";
    // A lone value between two gaps is a dot, which needs a wider pen to be seen.
    const dotSize = panel.scatter ? "5" : "3";
    const lines = strokes.filter((stroke) => stroke.length > 1);
    const dots = strokes.filter((stroke) => stroke.length === 1);
    for (const [group, size] of [[lines, lineWidth], [dots, dotSize]] as const) {
      const d = group.map(path).join("");
      if (d) markup.push(tag("path", { d, ...pen(series.colour, size), "stroke-opacity": "0.9" }));
    }
  });
  return [markup, floor + 18];
}

function panelHeight(panels: readonly Panel[]): number {
  if (panels[0].scatter) return 420;
  return panels.length > 1 ? 130 : 270;
}

/** The figure's title, followed by its notes in smaller type. */
function titleLine(title: string, notes: readonly string[]): string {
  const noteText = escape(clip(notes.join("; "), 60));
  const subtitle = tag("tspan", { dx: 12, "font-size": 12, "font-weight": 400 }, noteText);
  const content = escape(clip(title, 44)) + subtitle;
  return tag("text", { x: MARGIN, y: 30, "font-size": 15, "font-weight": 600 }, content);
}

export function renderSvg({ title, notes, panels }: Figure): string {
  const height = panelHeight(panels);
  const labels = panels.flatMap((panel) => axesOf(panel, 8, height / 34)[1].ticks);
  const left = MARGIN + 12 + CHARACTER * Math.max(...labels.map(({ label }) => label.length));
  const markup = [titleLine(title, notes)];
  let y = 30;
  for (const panel of panels) {
    const [parts, bottom] = draw(panel, left, y + 30, height);
    markup.push(...parts);
    y = bottom;
  }
  y += LINE;
  const middle = (left + WIDTH - MARGIN) / 2;
  markup.push(label(middle, y, clip(panels[0].xLabel, 60), { "text-anchor": "middle" }));
  const size = { width: WIDTH, height: y + 16 };
  const content = [
    tag("title", {}, escape(title)),
    tag("style", {}, DARK),
    tag("rect", { class: "paper", ...size, rx: 6, fill: "#fff" }),
    ...markup,
  ];
  return tag("svg", {
    xmlns: "http://www.w3.org/2000/svg",
    ...size,
    viewBox: `0 0 ${size.width} ${size.height}`,
    role: "img",
    fill: "#30363d",
    "font-family": "system-ui, 'Segoe UI', Helvetica, Arial, sans-serif",
    "font-size": 12,
    "stroke-linecap": "round",
    "stroke-linejoin": "round",
  }, `\n${content.join("\n")}\n`) + "\n";
}
