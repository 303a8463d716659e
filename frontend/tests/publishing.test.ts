import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { OnCore } from "../src/dashboard/Publishing.tsx";
import { followPublishing, type Standing } from "../src/dashboard/publishing.ts";

const { GET, POST } = vi.hoisted(() => ({ GET: vi.fn(), POST: vi.fn() }));
vi.mock("openapi-fetch", () => ({ default: () => ({ GET, POST }) }));

const IN_STEP: Standing = {
  core: "County",
  state: "in_step",
  label: "In step",
  reason: "",
  is_sound: true,
  is_retrying: false,
  in_step_at: "2026-03-07T15:22:00Z",
};
const DOWN: Standing = {
  ...IN_STEP,
  state: "unreachable",
  label: "Unreachable",
  reason: "Nothing answers.",
  is_sound: false,
};
const RETRYING = { ...DOWN, is_retrying: true };

const page = { hidden: false };
const answers = (...data: Standing[]) => GET.mockResolvedValue({ data });
const pass = (seconds: number) => vi.advanceTimersByTimeAsync(1000 * seconds);

beforeEach(() => {
  vi.useFakeTimers();
  vi.stubGlobal("document", Object.assign(page, { hidden: false }));
});
afterEach(() => {
  vi.clearAllTimers();
  vi.resetAllMocks();
});

test.each([
  ["no core", [], 2],
  ["a core in step", [IN_STEP], 4],
  ["a retry under way", [RETRYING], 21],
])("with %s, it asks as often in a minute as that deserves", async (_, standings, times) => {
  answers(...standings);
  followPublishing("flood");
  await pass(60);
  expect(GET).toHaveBeenCalledTimes(times);
});

test("in step is not shown once the server stops answering, and comes back with it", async () => {
  answers(IN_STEP);
  const { standings } = followPublishing("flood");
  await pass(0);
  expect(standings.value).toEqual([IN_STEP]);
  GET.mockRejectedValue(new TypeError("Failed to fetch"));
  await pass(20);
  expect(standings.value).toEqual([]);
  answers(DOWN);
  await pass(20);
  expect(standings.value).toEqual([DOWN]);
});

test("an answer from before a retry does not replace the retry's own", async () => {
  GET.mockReturnValueOnce(new Promise((give) => setTimeout(give, 1000, { data: [DOWN] })));
  POST.mockResolvedValue({ data: [RETRYING] });
  const { standings, retry } = followPublishing("flood");
  await retry();
  answers(IN_STEP);
  await pass(2);
  expect(standings.value).toEqual([RETRYING]);
  await pass(1);
  expect(standings.value).toEqual([IN_STEP]);
});

test("nothing is asked while the page is hidden, nor after the dashboard is left", async () => {
  answers(IN_STEP);
  page.hidden = true;
  const { stop } = followPublishing("flood");
  await pass(60);
  page.hidden = false;
  await pass(3);
  stop();
  await pass(600);
  expect(GET).toHaveBeenCalledTimes(1);
});

function wordsIn(drawn: unknown): string {
  if (Array.isArray(drawn)) return drawn.map(wordsIn).join("");
  if (typeof drawn === "string") return drawn;
  return drawn ? wordsIn((drawn as { props: { children?: unknown } }).props.children) : "";
}

test("trouble gives its reason, and a retry only to those who may ask for one", () => {
  const said = (standing: Standing, role: "radio" | "command") =>
    wordsIn(OnCore({ standing, incident: { role, time_zone: "America/Regina" }, onRetry() {} }));
  const trouble =
    "Publishing to County: unreachable. Nothing answers. Last in step at 2026-03-07 09:22.";
  expect(said(IN_STEP, "command")).toBe("County: in step");
  expect(said(DOWN, "radio")).toBe(trouble);
  expect(said(DOWN, "command")).toBe(`${trouble}Retry`);
  expect(said(RETRYING, "command")).toBe(`${trouble}Retrying…`);
});
