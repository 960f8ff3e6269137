/** Fills the feeds of each tile from the files. */
import { allocateRows } from "../../engine/runner.ts";
import { type Feeds, Session } from "../../engine/session.ts";
import { numbersOf } from "../../formats/table/cells.ts";
import { encode } from "../../graph/mod.ts";
import { fromValues, type Tensor } from "../../tensor/tensor.ts";
import { feedName } from "../index/tracks.ts";
import { type FedProgram, LENGTH, type Outline } from "./compile.ts";
import { fillPlaces } from "./index.ts";
import { copyInto, Shelf } from "./shelf.ts";
import { featuresOf, type ValueFeed, type WindowFeeds } from "./views.ts";

/** Series that rows go round and round are held in memory, up to this many values. */
const MOST_KEPT = 2 ** 23;

export class Feeder {
  readonly #shelves = new Map<string, Shelf>();

  private constructor(
    private readonly outline: Outline,
    private readonly fed: FedProgram,
    /** Draws the series and the start of each window. */
    private readonly picker?: Session,
  ) {}

  static open(outline: Outline, fed: FedProgram): Feeder {
    const picks = fed.windows.flatMap(({ series, start }) => [series, start]);
    return new Feeder(outline, fed, picks.length ? Session.open(encode(picks)) : undefined);
  }

  /** For the tile from `firstRow` on. Its rows outside `from` up to `to` repeat the nearest inside. */
  async feeds(firstRow: number, from: number, to: number): Promise<Feeds> {
    const feeds = new Map<string, Tensor>();
    if (this.outline.ownIndex) await this.#addRows(feeds, firstRow, from, to);
    const picks = this.picker?.run(undefined, firstRow).map(({ data }) => numbersOf(data)) ?? [];
    for (const [i, windows] of this.fed.windows.entries()) {
      await this.#addWindows(feeds, windows, picks[2 * i], picks[2 * i + 1]);
    }
    return feeds;
  }

  async close(): Promise<void> {
    this.picker?.close();
    for (const shelf of this.#shelves.values()) await shelf.close();
  }

  #shelf({ source: { file }, dtype }: ValueFeed, keeps: boolean): Shelf {
    const key = [this.outline.sources.findIndex((x) => x.file === file), dtype, keeps].join();
    if (!this.#shelves.has(key)) this.#shelves.set(key, new Shelf(file, dtype, keeps));
    return this.#shelves.get(key)!;
  }

  async #addRows(
    feeds: Map<string, Tensor>,
    firstRow: number,
    from: number,
    to: number,
  ): Promise<void> {
    const { ownIndex, isOpen, own: [source] } = this.outline;
    const { values, program: { drawnRows } } = this.fed;
    const { lengths } = source.file.axis;
    const keeps = isOpen && lengths.length * this.outline.steps * featuresOf(source) <= MOST_KEPT;
    const shelves = values.map((feed) => this.#shelf(feed, keeps));
    const tiles = allocateRows(values, drawnRows);
    const index = allocateRows(ownIndex!.index.columns, drawnRows);
    const rowLengths: number[] = [];
    for (let at = 0; at < drawnRows; at++) {
      const row = firstRow + Math.min(to - 1, Math.max(from, at));
      const number = row % lengths.length;
      rowLengths.push(lengths[number]);
      for (const [i, shelf] of shelves.entries()) {
        const series = await shelf.at(number);
        copyInto(tiles[i], at, series.values);
        if (i > 0) continue;
        ownIndex!.filled.forEach(({ fill }, j) => fill(index[j], at, { row, number, series }));
      }
    }
    values.forEach(({ name }, i) => feeds.set(name, tiles[i]));
    index.forEach((tensor, i) => feeds.set(feedName(i), tensor));
    feeds.set(LENGTH, fromValues(rowLengths, "int64"));
  }

  async #addWindows(
    feeds: Map<string, Tensor>,
    { values, places }: WindowFeeds,
    numbers: Float64Array,
    starts: Float64Array,
  ): Promise<void> {
    const [placed] = allocateRows([places], numbers.length);
    feeds.set(places.name, placed);
    for (const feed of values) {
      const shelf = this.#shelf(feed, true);
      const [tile] = allocateRows([feed], numbers.length);
      feeds.set(feed.name, tile);
      for (const [at, number] of numbers.entries()) {
        const series = await shelf.at(number);
        copyInto(tile, at, series.values, starts[at]);
        fillPlaces(placed, at, series.places, starts[at]);
      }
    }
  }
}
