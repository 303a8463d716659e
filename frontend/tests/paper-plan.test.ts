import { expect, test } from "vitest";
import { definitionOf } from "../src/catalogue/index.ts";
import { digestFor } from "../src/catalogue/signing.ts";
import type { Values } from "../src/catalogue/values.ts";
import {
  approvalOf,
  contentsOf,
  faultsOf,
  includedIn,
  lackingIn,
  type PlanForm,
} from "../src/plan/contents.ts";
import { planPages } from "../src/plan/cover.ts";
import { periodsOf } from "../src/plan/fit.ts";
import { INCIDENT, NO_PHOTOS, PERIOD, SIGNATURE, textsOn } from "./paper-samples.ts";

const NEXT = { from: "2026-05-15T06:00", to: "2026-05-15T18:00" };

const held = (id: string, values: Values = {}, more: Partial<PlanForm> = {}): PlanForm => ({
  id,
  definition: definitionOf(id.split(" ")[0] ?? ""),
  values: { period: PERIOD, ...values },
  reference: "7K3M9QXD",
  isDraft: false,
  conflicts: 0,
  changed: "",
  ...more,
});

const included = (forms: PlanForm[], chosen: [string, boolean][] = []) =>
  includedIn(contentsOf(forms, PERIOD, new Map(chosen))).map(({ id }) => id);

const notes = (form: PlanForm) =>
  contentsOf([form], PERIOD, new Map()).flatMap(({ lines }) =>
    lines.flatMap((line) => line.notes.map(({ words }) => words)),
  );

test("a plan has its own period's forms, in order, with a 204 for each division", () => {
  const forms = [
    held("220"),
    held("204 b", { division: "Division 10" }),
    held("204 a", { division: "Division 9" }),
    held("203", { period: NEXT }),
    held("202"),
  ];
  expect(included(forms)).toEqual(["202", "204 a", "204 b", "220"]);
  expect(faultsOf(contentsOf(forms, PERIOD, new Map()))).toEqual([
    "Missing: 203, 205, 205A, 206.",
    "Not approved: 202, 204 (Division 9), 204 (Division 10).",
  ]);
});

test("only what the next period lacks is carried to it", () => {
  const forms = [
    held("202"),
    held("203"),
    held("203 next", { period: NEXT }),
    held("204 a", { division: "A" }),
    held("204 b", { division: "B" }),
    held("204 b next", { division: "B", period: NEXT }),
    held("204 unnamed"),
    held("204 unnamed next", { period: NEXT }),
    held("205", { period: { from: PERIOD.from, to: NEXT.to } }),
  ];
  const lacking = lackingIn(NEXT, forms, contentsOf(forms, PERIOD, new Map()));
  expect(lacking.map(({ id }) => id)).toEqual(["202", "204 a"]);
});

test("of two for one place, the latest that was sent goes in, unless the user chooses", () => {
  const forms = [held("205 draft", {}, { isDraft: true }), held("205 late"), held("205 early")];
  expect(included(forms)).toEqual(["205 late"]);
  expect(
    included(forms, [
      ["205 late", false],
      ["205 early", true],
    ]),
  ).toEqual(["205 early"]);
  expect(
    included([held("204 late", { division: "a" }), held("204 early", { division: "A " })]),
  ).toEqual(["204 late"]);
});

test("a form for the day, or for longer, stands in for an exact one and says so", () => {
  const day = held("205 day", { period: { from: "2026-05-14" } });
  const week = held("205 week", { period: { from: "2026-05-10", to: "2026-05-15" } });
  expect([included([day]), included([week]), included([week, day, held("205")])]).toEqual([
    ["205 day"],
    ["205 week"],
    ["205"],
  ]);
  expect([notes(day), notes(week)]).toEqual([
    ["Period is only: From 2026-05-14"],
    ["For a longer period: 2026-05-10 to 2026-05-15"],
  ]);
});

test.each([undefined, "tonight"])(
  "a form whose period is %s is offered, and left out",
  (period) => {
    const form = held("205", { period });
    expect([included([form]), notes(form)]).toEqual([[], ["No period given"]]);
    expect(included([form], [["205", true]])).toEqual(["205"]);
  },
);

test("a division whose only 204 is left out is pointed out", () => {
  const forms = [
    held("204 a", { division: "A" }),
    held("204 old", { division: "A" }),
    held("204 b", { division: "B", period: null }),
  ];
  expect(faultsOf(contentsOf(forms, PERIOD, new Map()))).toContain("Left out: 204 (B).");
});

test("approval takes a name, and a signature for the form as it is", () => {
  const named = { period: PERIOD, approved_by: "Ray" };
  const of = digestFor(definitionOf("202"), named, "approved_signature");
  const signed = { ...named, approved_signature: { ...SIGNATURE, of } };
  const states = [
    {},
    named,
    { approved_signature: SIGNATURE },
    signed,
    { ...signed, weather: "Rain" },
  ];
  expect(states.map((values) => approvalOf(held("202", values))?.words)).toEqual([
    "Not approved",
    "Not approved: no signature",
    "Not approved: no name",
    "Approved",
    "Not approved: signed for an earlier revision",
  ]);
  expect(approvalOf(held("203"))).toBeUndefined();
});

test("the current period is first, and a day that a known period starts on is no further one", () => {
  const named = [NEXT, PERIOD, { from: "2026-05-14" }, { from: "2026-05-01" }];
  expect(periodsOf([PERIOD], named, "2026-05-14T20:00")).toEqual([
    PERIOD,
    NEXT,
    { from: "2026-05-01" },
  ]);
});

test("a cover of several pages gives each form's true page", () => {
  const forms = Array.from({ length: 40 }, (_, index) =>
    held(`204 ${index}`, { division: `D${index}` }, { conflicts: 2 }),
  );
  const plan = {
    incident: INCIDENT,
    period: PERIOD,
    contents: contentsOf(forms, PERIOD, new Map()),
    at: "",
  };
  const pages = planPages(plan, NO_PHOTOS, "Letter").map(textsOn);
  const last = pages.flat().indexOf("Assignment List: D39");
  expect(pages.length).toBeGreaterThan(41);
  expect(pages.flat().slice(last + 2, last + 5)).toEqual([
    String(pages.length),
    "Not approved",
    "2 conflicts",
  ]);
  expect(pages.at(-1)).toEqual(
    expect.arrayContaining(["D39", `Page ${pages.length} of ${pages.length}`]),
  );
});
