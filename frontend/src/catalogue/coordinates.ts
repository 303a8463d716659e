/** Positions as people type them: decimal degrees, degrees and minutes, DMS, UTM or MGRS. WGS 84. */

import Mgrs, { LatLon, Utm } from "geodesy/mgrs.js";

export interface Point {
  lat: number;
  lon: number;
}

/** Eight degrees each, from 80° south. */
const BANDS = "CDEFGHJKLMNPQRSTUVWX";
const MGRS = /^(?:MGRS\s*)?(\d\d?)\s*([C-HJ-NP-X])\s*([A-HJ-NP-Z])([A-HJ-NP-V])\s*(\d+)\s*(\d*)$/;
const UTM =
  /^(?:UTM\s*)?(?:ZONE\s*)?(\d\d?)\s*([C-HJ-NP-X])[\s,]+(\d{6,7}(?:\.\d+)?)\s*M?E?[\s,]+(\d{1,8}(?:\.\d+)?)\s*M?N?$/;
const DEGREE_WORDS = /[NSEW]|[-+]?(?:\d+(?:\.\d+)?|\.\d+)/g;

const rounded = ({ lat, lon }: Point): Point => ({
  lat: Number(lat.toFixed(6)) + 0,
  lon: Number(lon.toFixed(6)) + 0,
});

function isInBand({ lat }: Point, band: string): boolean {
  const south = BANDS.indexOf(band) * 8 - 80;
  return lat >= south - 0.5 && lat <= south + (band === "X" ? 12 : 8) + 0.5;
}

function fromMgrs([
  ,
  zone,
  band = "",
  column = "",
  row = "",
  first = "",
  second = "",
]: string[]): Point[] {
  const digits = first + second;
  if (digits.length % 2 || digits.length > 10 || (second && second.length !== first.length))
    return [];
  const [east, north] = [digits.slice(0, digits.length / 2), digits.slice(digits.length / 2)].map(
    (half) => Number(half.padEnd(5, "0")),
  );
  return [
    new Mgrs(Number(zone), band, column, row, east ?? 0, north ?? 0).toUtm().toLatLon(),
  ].filter((point) => isInBand(point, band));
}

function fromUtm([, zone, letter = "", east, north]: string[]): Point[] {
  const at = (hemisphere: "N" | "S") =>
    attempt(() => [new Utm(Number(zone), hemisphere, Number(east), Number(north)).toLatLon()]);
  if (letter === "N") return at("N");
  const inBand = at(letter > "N" ? "N" : "S").filter((point) => isInBand(point, letter));
  // S is a band of the northern hemisphere, and also how many write the southern one.
  return letter === "S" ? [...inBand, ...at("S")] : inBand;
}

function attempt(read: () => Point[]): Point[] {
  try {
    return read();
  } catch {
    // geodesy refuses a zone, square or distance that does not exist.
    return [];
  }
}

/** One angle: up to three numbers, and the letter or sign that came with them. */
function angle(words: string[]): { degrees: number; letter?: string } | null {
  const [letters, numbers] = [
    words.filter((word) => /[A-Z]/.test(word)),
    words.filter((word) => !/[A-Z]/.test(word)),
  ];
  const [whole = "", ...parts] = numbers;
  const isSound =
    parts.every((part) => /^\d/.test(part) && Number(part) < 60) &&
    numbers.slice(0, -1).every((each) => !each.includes("."));
  const [letter] = letters;
  const isNegative = whole.startsWith("-");
  if (
    !whole ||
    parts.length > 2 ||
    letters.length > 1 ||
    !isSound ||
    (isNegative && /[NE]/.test(letter ?? ""))
  )
    return null;
  const size = Math.abs(Number(whole)) + Number(parts[0] ?? 0) / 60 + Number(parts[1] ?? 0) / 3600;
  return { degrees: isNegative || /[SW]/.test(letter ?? "") ? -size : size, letter };
}

function fromDegrees(typed: string): Point[] {
  // With no full stop, a comma between digits is a decimal comma, unless it is the only comma.
  const hasDecimalCommas = !typed.includes(".") && (typed.match(/\d,\d/g)?.length ?? 0) === 2;
  const text = (hasDecimalCommas ? typed.replace(/(\d),(\d)/g, "$1.$2") : typed).replace(
    /[−–]/g,
    "-",
  );
  if (/[^-+\d\s.,;/NSEW°º˚'"′″’”:]/.test(text)) return [];
  // A sign or point that belongs to no number, or to either of two, could move the place if dropped.
  if (/[-+.]/.test(text.replace(DEGREE_WORDS, "")) || /[NSEW]\.|\.\d+\./.test(text)) return [];
  const words: string[] = text.match(DEGREE_WORDS) ?? [];
  const halves = [words.slice(0, words.length / 2), words.slice(words.length / 2)];
  const [one, other] = words.length % 2 ? [] : halves.map(angle);
  if (!one || !other) return [];
  const [lat, lon] = /[EW]/.test(one.letter ?? "") ? [other, one] : [one, other];
  if (/[EW]/.test(lat.letter ?? "") || /[NS]/.test(lon.letter ?? "")) return [];
  const point = { lat: lat.degrees, lon: lon.degrees };
  // A western longitude is often given without its minus sign, so none at all is a question.
  const points =
    /[-+EW]/.test(text) || !point.lon ? [point] : [{ ...point, lon: -point.lon }, point];
  return points.filter((each) => Math.abs(each.lat) <= 90 && Math.abs(each.lon) <= 180);
}

/** Every position that the text could mean. */
export function pointsIn(typed: string): Point[] {
  const text = typed.trim().toUpperCase();
  const [mgrs, utm] = [MGRS.exec(text), UTM.exec(text)];
  return attempt(() => (mgrs ? fromMgrs(mgrs) : utm ? fromUtm(utm) : fromDegrees(text))).map(
    rounded,
  );
}

/** Degrees and minutes first; then UTM and MGRS, which stop short of the poles. */
export function spellingsOf({ lat, lon }: Point): string[] {
  const point = new LatLon(lat, lon);
  const degrees = point.toString("dm", 3);
  if (lat < -80 || lat > 84) return [degrees];
  const [utm, mgrs] = [point.toUtm(), point.toUtm().toMgrs()];
  const [east, north] = [utm.easting, utm.northing].map(Math.floor);
  return [degrees, `UTM ${utm.zone}${mgrs.band} ${east} ${north}`, `MGRS ${mgrs.toString()}`];
}
