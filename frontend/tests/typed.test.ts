import { expect, test } from "vitest";
import { localTime } from "../src/catalogue/clock.ts";
import { likelierYear, meaningsOf } from "../src/catalogue/typed.ts";

test.each([
  ["time", "1430", ["14:30"]],
  ["time", "830", ["08:30"]],
  ["time", "14:30", ["14:30"]],
  ["time", "14h30", ["14:30"]],
  ["time", "1430L", ["14:30"]],
  ["time", "1430 hrs", ["14:30"]],
  ["time", "2:30 pm", ["14:30"]],
  ["time", "12 AM", ["00:00"]],
  ["time", "2400", ["24:00"]],
  ["time", "1430Z", []],
  ["time", "14", []],
  ["time", "1475", []],
  ["time", "14:30 am", []],
  ["date", "2025-4-3", ["2025-04-03"]],
  ["date", "20250423", ["2025-04-23"]],
  ["date", "23/4/2025", ["2025-04-23"]],
  ["date", "4/23/2025", ["2025-04-23"]],
  ["date", "3/4/2025", ["2025-03-04", "2025-04-03"]],
  ["date", "April 3rd, 2025", ["2025-04-03"]],
  ["date", "23 Apr 25", ["2025-04-23"]],
  ["date", "25-04-23", ["2025-04-23", "2023-04-25"]],
  ["date", "2025-02-30", []],
  ["datetime", "2025-04-23 1430", ["2025-04-23T14:30"]],
  ["datetime", "23 Apr 2025 2:30 pm", ["2025-04-23T14:30"]],
  ["datetime", "23 Apr 2025", ["2025-04-23"]],
  ["datetime", "23 Apr 2015", ["2015-04-23", "2026-04-23T20:15"]],
  ["datetime", "23/4/2025", ["2025-04-23"]],
  ["datetime", "2025-04-23", ["2025-04-23"]],
  ["datetime", "2025-04-23T14:30", ["2025-04-23T14:30"]],
  ["datetime", "18 Dec 1430", ["2025-12-18T14:30"]],
  ["datetime", "12/18 1430", ["2025-12-18T14:30"]],
  ["datetime", "18 Dec 1930", ["2025-12-18T19:30"]],
  ["datetime", "18 Oct 2:30 pm", ["2025-10-18T14:30"]],
  ["datetime", "Jan 1st 0600", ["2026-01-01T06:00"]],
  ["datetime", "3/4 1430", ["2026-03-04T14:30", "2026-04-03T14:30"]],
  ["datetime", "Dec 18 2030", ["2030-12-18", "2025-12-18T20:30"]],
  ["datetime", "18 Dec 1475", []],
  ["datetime", "2:30 pm", ["2026-01-02T14:30"]],
  ["date", "18 Dec 1430", []],
  ["date", "18 Dec 1930", ["1930-12-18"]],
  ["datetime", "1430", ["2026-01-02T14:30"]],
  ["datetime", "3/4/2025 0600", ["2025-03-04T06:00", "2025-04-03T06:00"]],
  ["integer", "1,500", [1500]],
  ["integer", "1 500", [1500]],
  ["integer", "4 5", []],
  ["decimal", "2,5", [2.5]],
  ["decimal", "1,500", [1500, 1.5]],
  ["position", "safety officer", ["SO"]],
])("%s typed as %s", (type, typed, meanings) => {
  expect(meaningsOf({ type }, typed, { date: "2026-01-02", time: "12:00" })).toEqual(meanings);
});

const JUST_AFTER_MIDNIGHT = { date: "2026-01-01", time: "00:10" };

test("just after midnight, a late time is yesterday's, or is asked about if it may lie ahead", () => {
  const read = (fill, typed) => meaningsOf({ type: "datetime", fill }, typed, JUST_AFTER_MIDNIGHT);
  expect(read("now", "2350")).toEqual(["2025-12-31T23:50"]);
  expect(read("now", "0600")).toEqual(["2026-01-01T06:00"]);
  expect(read(undefined, "2350")).toEqual(["2025-12-31T23:50", "2026-01-01T23:50"]);
});

test.each([
  ["1430-04-23", "2026-04-23"],
  ["0226-04-23T14:30", "2026-04-23T14:30"],
  ["1998-04-23", undefined],
  ["1430", undefined],
])("the likelier year of %s", (typed, likelier) => {
  expect(likelierYear(typed, JUST_AFTER_MIDNIGHT)).toBe(likelier);
});

test("now is the incident's, whatever the device's zone", () => {
  const at = Date.parse("2026-07-01T03:05:00Z");
  expect(localTime("America/Vancouver", at)).toEqual({ date: "2026-06-30", time: "20:05" });
});
