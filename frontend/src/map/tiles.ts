/** Tiles from our own server. An <img> cannot send the device's token, so each is fetched. */

import { type Coords, type DoneCallback, GridLayer, type TileEvent } from "leaflet";
import type { Schemas } from "../store/database.ts";
import { withToken } from "../sync/server.ts";
import { beside } from "./globe.ts";

export type Tiles = Schemas["MapTiles"];

/** A browser opens six connections to a server, and slow tiles must leave some for forms. */
const AT_ONCE = 3;
const PATIENCE = 30_000;
/** Further out than its first level, a background is shrunk: four times the tiles for each step. */
const SHRUNK_LEVELS = 2;

const OUT_OF_REACH = "The server is out of reach.";

interface Square {
  coords: Coords;
  leaving: AbortController;
  state: "waiting" | "shown" | "blank";
  trouble: string;
}

function isCovered({ bounds }: Tiles, { x, y, z }: Coords): boolean {
  if (!bounds) return true;
  const [west = 0, south = 0, east = 0, north = 0] = bounds;
  const lat = (row: number) =>
    (Math.atan(Math.sinh(Math.PI * (1 - (2 * row) / 2 ** z))) * 180) / Math.PI;
  const half = (east - west + (east < west ? 360 : 0)) / 2;
  const apart = beside(0, ((x + 0.5) / 2 ** z) * 360 - 180 - (west + half));
  return Math.abs(apart) < half + 180 / 2 ** z && lat(y) > south && lat(y + 1) < north;
}

/** `levels` says how much coarser the picture is than the square, which shows its own part of it. */
async function pictureOf(blob: Blob, { x, y }: Coords, levels: number): Promise<HTMLElement> {
  const [picture, times] = [new Image(), 2 ** levels];
  picture.alt = "";
  picture.src = URL.createObjectURL(blob);
  await picture.decode().finally(() => URL.revokeObjectURL(picture.src));
  picture.style.transform = `translate(${-100 * (x % times)}%, ${-100 * (y % times)}%) scale(${times})`;
  return picture;
}

export class BackgroundLayer extends GridLayer {
  readonly #address: string;
  readonly #tiles: Tiles;
  readonly #squares = new Map<HTMLElement, Square>();
  readonly #queue: (() => Promise<void>)[] = [];
  #running = 0;

  constructor(incidentId: string, tiles: Tiles) {
    super({
      minNativeZoom: tiles.min_zoom,
      maxNativeZoom: tiles.max_zoom,
      minZoom: tiles.min_zoom - SHRUNK_LEVELS,
      className: "map-tiles",
    });
    this.#address = `/api/v1/incidents/${incidentId}/map`;
    this.#tiles = tiles;
    this.on("tileunload", ({ tile }: TileEvent) => {
      this.#squares.get(tile)?.leaving.abort();
      this.#squares.delete(tile);
    });
  }

  /** What to tell the user, or undefined while tiles are still coming. */
  get note(): string | undefined {
    if (this._map.getZoom() < this.#tiles.min_zoom - SHRUNK_LEVELS - 0.5) {
      return "The background shows only closer in.";
    }
    const squares = [...this.#squares.values()];
    if (squares.some((each) => each.state === "waiting")) return undefined;
    const isShown = squares.some((each) => each.state === "shown");
    const trouble = squares.find((each) => each.trouble)?.trouble;
    if (trouble) return `${isShown ? "Some background is missing" : "No background"}. ${trouble}`;
    return isShown ? "" : "The background does not cover this place.";
  }

  retry(): void {
    for (const [element, square] of this.#squares) if (square.trouble) this.#ask(element, square);
  }

  protected override createTile(coords: Coords, done: DoneCallback): HTMLElement {
    const element = document.createElement("div");
    const square: Square = {
      coords,
      leaving: new AbortController(),
      state: "waiting",
      trouble: "",
    };
    this.#squares.set(element, square);
    this.#ask(element, square, () => done(undefined, element));
    return element;
  }

  #ask(element: HTMLElement, square: Square, done?: () => void): void {
    this.#queue.push(async () => {
      if (square.leaving.signal.aborted) return;
      square.trouble = await this.#fill(element, square).catch(() => OUT_OF_REACH);
      if (square.leaving.signal.aborted) return;
      square.state = element.firstChild ? "shown" : "blank";
      done?.();
      this.fire("settled");
    });
    if (this.#running < AT_ONCE) void this.#work();
  }

  async #work(): Promise<void> {
    this.#running++;
    while (this.#queue.length) await this.#queue.shift()?.();
    this.#running--;
  }

  /** Gives the trouble, if there is any. */
  async #fill(element: HTMLElement, { coords, leaving }: Square): Promise<string> {
    if (!isCovered(this.#tiles, coords)) return "";
    const { x, y, z } = coords;
    const request = new Request(`${this.#address}/${z}/${x}/${y}?version=${this.#tiles.version}`);
    const ending = new AbortController();
    for (const signal of [leaving.signal, AbortSignal.timeout(PATIENCE)]) {
      signal.addEventListener("abort", () => ending.abort());
    }
    const response = await withToken(request, ending.signal);
    if (!response.ok) return "The server refused it.";
    const zoom = response.headers.get("Tile-Zoom");
    if (zoom) {
      const blob = await response.blob();
      const picture = await pictureOf(blob, coords, z - Number(zoom)).catch(() => undefined);
      if (!picture) return "A tile is damaged.";
      element.replaceChildren(picture);
    } else if (response.status !== 204) return OUT_OF_REACH;
    return decodeURIComponent(response.headers.get("Tile-Trouble") ?? "");
  }
}
