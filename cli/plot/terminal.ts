/** Draws with braille characters, each of which is two dots wide and four high. */
import { type Figure, needsLegend, type Panel } from "./panel.ts";
import { axesOf, type Axis, dotsOf, spansOf, strokesOf } from "./scale.ts";
import { clip } from "./text.ts";

export interface Screen {
  readonly columns: number;
  readonly rows: number;
  readonly colour: boolean;
}

/** The bit of each dot of a character, by its row and column. */
const DOTS = [[0x01, 0x08], [0x02, 0x10], [0x04, 0x20], [0x40, 0x80]];
/** From the 256-colour table: mid tones, which read on light and on dark terminals. */
const COLOURS = [33, 208, 35, 167, 135, 37, 169, 137, 142, 245];
const FAINT_COLOUR = 243;
const BAND_COLOURS = [167, 135, 142, 37, 35, 208, 33, 169, 137, 245];
const BAND_SHADES = "▒░▓█▄▀▚▞▌▐";
/** What tells clouds of points apart where colour can't. */
const MARKERS = "ox+*#@%&=~";

function paint(text: string, colour: number | undefined, screen: Screen): string {
  return screen.colour && colour !== undefined ? `\x1b[38;5;${colour}m${text}\x1b[39m` : text;
}

function colourOf(series: number): number {
  return COLOURS[series % COLOURS.length];
}

/** `strip`, with the shade of a band in place of each `#`. */
function shaded(strip: string, band: number, screen: Screen): string {
  const text = strip.replaceAll("#", BAND_SHADES[band % BAND_SHADES.length]);
  return paint(text, BAND_COLOURS[band % BAND_COLOURS.length], screen);
}

/** Without colour, a faint line could not be told from its series. */
function faintOf(panel: Panel, screen: Screen): Panel["faint"] {
  return screen.colour ? panel.faint : [];
}

function markerOf(panel: Panel, series: number, screen: Screen): string | undefined {
  return !screen.colour && needsLegend(panel) ? MARKERS[series % MARKERS.length] : undefined;
}

/** The lines of the plotting area. A character has the colour of the last series to touch it. */
function canvas(
  panel: Panel,
  axes: [Axis, Axis],
  [width, height]: readonly number[],
  screen: Screen,
): string[] {
  const bits = new Uint8Array(width * height);
  const owners = new Uint32Array(bits.length);
  const faint = faintOf(panel, screen);
  const lines = [...faint, ...panel.series];
  const colours = lines.map(({ colour }, i) => i < faint.length ? FAINT_COLOUR : colourOf(colour));
  lines.forEach((series, owner) => {
    const strokes = panel.scatter ? dotsOf(series, axes) : strokesOf(series, axes, width * 2);
    for (const stroke of strokes) {
      const dots = stroke.map(([x, y]) => [x * (width * 2 - 1), (1 - y) * (height * 4 - 1)]);
      dots.forEach(([x, y], i) => {
        const [fromX, fromY] = dots[i - 1] ?? dots[i];
        const count = Math.ceil(Math.max(1, Math.abs(x - fromX), Math.abs(y - fromY)));
        for (let step = 1; step <= count; step++) {
          const column = Math.round(fromX + (x - fromX) * step / count);
          const row = Math.round(fromY + (y - fromY) * step / count);
          const cell = (row >> 2) * width + (column >> 1);
          bits[cell] |= DOTS[row & 3][column & 1];
          owners[cell] = owner;
        }
      });
    }
  });
  const character = (cell: number): string =>
    markerOf(panel, owners[cell], screen) ??
      paint(String.fromCharCode(0x2800 + bits[cell]), colours[owners[cell]], screen);
  return Array.from({ length: height }, (_, row) => {
    const first = row * width;
    const cells = Array.from(bits.subarray(first, first + width));
    return cells.map((dots, column) => dots ? character(first + column) : " ").join("");
  });
}

function heading(panel: Panel, screen: Screen): string[] {
  const room = screen.columns - 2;
  const title = clip(panel.title, room);
  const named = needsLegend(panel) ? panel.series : [];
  const entries = [
    ...named.map(({ label, colour }, i) => ({
      key: markerOf(panel, i, screen) ?? paint(panel.scatter ? "•" : "━", colourOf(colour), screen),
      label,
    })),
    ...faintOf(panel, screen).slice(0, 1)
      .map(({ label }) => ({ key: paint("─", FAINT_COLOUR, screen), label })),
    ...panel.bands.map(({ label, colour }) => ({ key: shaded("#", colour, screen), label })),
  ];
  const lines = [title];
  let used = title.length;
  for (const { key, label } of entries) {
    const text = clip(label, room - 4);
    const width = text.length + 5;
    if (used + width > screen.columns) {
      lines.push("");
      used = 0;
    }
    lines[lines.length - 1] += `   ${key} ${text}`;
    used += width;
  }
  return lines;
}

/** The axis under a panel, and its labels, which start `margin` from the left. */
function ruler({ ticks }: Axis, width: number, margin: number): string[] {
  const line = Array<string>(width).fill("─");
  let labels = "";
  for (const { at, label } of ticks) {
    const column = Math.round(at * (width * 2 - 1)) >> 1;
    const centred = Math.min(column - (label.length >> 1), width - label.length);
    const start = Math.max(1, margin + centred);
    line[column] = "┬";
    if (start > labels.length) labels = labels.padEnd(start) + label;
  }
  return [`${"└".padStart(margin)}${line.join("")}`, labels];
}

function draw(panel: Panel, margin: number, height: number, screen: Screen): string[] {
  const width = Math.max(10, screen.columns - margin - 1);
  const axes = axesOf(panel, width / 12, height / 3);
  const [across, up] = axes;
  const labels = new Map(
    up.ticks.map(({ at, label }) => [Math.round((1 - at) * (height * 4 - 1)) >> 2, label]),
  );
  const area = canvas(panel, axes, [width, height], screen).map((line, row) => {
    const edge = labels.has(row) ? `${labels.get(row)} ┤` : "│";
    return edge.padStart(margin) + line;
  });
  const strips = panel.bands.map((band) => {
    const strip = Array<string>(width).fill(" ");
    for (const [from, to] of spansOf(band, across, width * 2)) {
      const first = Math.min(width - 1, Math.floor(from * width));
      strip.fill("#", first, Math.max(first + 1, Math.ceil(to * width)));
    }
    return "│".padStart(margin) + shaded(strip.join("").trimEnd(), band.colour, screen);
  });
  return [...heading(panel, screen), ...area, ...strips, ...ruler(across, width, margin)];
}

/** Without colour, lines that share a panel can't be told apart, so each gets its own. */
function separate(panel: Panel): Panel[] {
  if (panel.scatter || !needsLegend(panel)) return [panel];
  return panel.series.map((series) => {
    const [, field] = /^(.*)\[\d+\]$/.exec(series.label) ?? [];
    const title = field !== undefined && panel.title.startsWith(field)
      ? series.label + panel.title.slice(field.length)
      : `${panel.title}, ${series.label}`;
    return { ...panel, title, series: [series], faint: [] };
  });
}

export function renderTerminal(figure: Figure, screen: Screen): string {
  const panels = screen.colour ? figure.panels : figure.panels.flatMap(separate);
  const rowsPerPanel = Math.floor((screen.rows - 3) / panels.length);
  const height = Math.max(5, Math.min(18, rowsPerPanel - 4));
  const labels = panels.flatMap((panel) => axesOf(panel, 3, height / 3)[1].ticks);
  const margin = 2 + Math.max(...labels.map(({ label }) => label.length));
  const xLabel = clip(panels[0].xLabel, screen.columns - margin);
  return [
    clip(`${figure.title} (${figure.notes.join("; ")})`, screen.columns),
    ...panels.flatMap((panel) => ["", ...draw(panel, margin, height, screen)]),
    xLabel.padStart((screen.columns + margin + xLabel.length) / 2),
  ].map((line) => line.trimEnd()).join("\n");
}
