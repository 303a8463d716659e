import "fake-indexeddb/auto";
import { expect, test } from "vitest";
import { definitionFor } from "../src/catalogue/adapted.ts";
import { allBoxes, chartOf } from "../src/catalogue/chart.ts";
import { definitionOf } from "../src/catalogue/index.ts";
import { digestFor } from "../src/catalogue/signing.ts";
import { shownValue } from "../src/catalogue/totals.ts";
import { forNextPeriod, nextPeriod } from "../src/derive/periods.ts";
import {
  assignmentsFrom,
  channelsFrom,
  channelsLeftOut,
  chartFrom,
} from "../src/derive/sources.ts";

const CHART = definitionOf("207").blocks.find(({ layout }) => layout);
const outline = (box) =>
  box.children.flatMap((child) => [`${box.title} > ${child.title}`, ...outline(child)]);

function total(form, key, values) {
  const { fields } = definitionOf(form);
  return shownValue(
    fields.find((field) => field.key === key),
    fields,
    values,
  );
}

const LIST = {
  incident_commander: "A",
  commander_agency: "Fire",
  deputy_commander: "B",
  unified_commanders: [{ name: "C", agency: "Police" }],
  operations_chief: "D",
  medical_unit: "E",
  branches: [
    { branch: "I", director: "F", divisions: [{ division: "A", supervisor: "G" }] },
    { divisions: [{ division: "Rescue Group", supervisor: "H" }] },
  ],
};

test("a 207 from a 203 has everyone, and a unit whose director is vacant hangs from its chief", () => {
  const root = chartOf(CHART, chartFrom(LIST));
  expect(root.people).toEqual([
    { name: "A", agency: "Fire", isDeputy: false },
    { name: "C", agency: "Police", isDeputy: false },
    { name: "B", agency: "", isDeputy: true },
  ]);
  expect(outline(root)).toEqual(
    expect.arrayContaining([
      "Operations Section Chief > Branch I",
      "Branch I > Division A",
      "Operations Section Chief > Rescue Group",
      "Logistics Section Chief > Medical Unit Leader",
    ]),
  );
});

test("boxes that report to each other, or to nobody known, are still drawn", () => {
  const organization = [
    ["X", "Y"],
    ["Y", "X"],
    ["Z", "Gone"],
    ["W", "W"],
  ].map(([position, reports_to]) => ({ position, reports_to }));
  const titles = allBoxes(chartOf(CHART, { organization })).map(({ title }) => title);
  expect(titles).toEqual(expect.arrayContaining(["X", "Y", "Z", "W"]));
});

test("each assignment of a 215 gives a 204, with its leaders from the 203", () => {
  const worksheet = {
    assignments: [
      {
        line: "1",
        branch: "Branch I",
        division: "Div A",
        work: "Dig",
        location: "Arena",
        arrival: "06:00",
      },
      { line: "2", division: "B" },
    ],
    resources: [
      { line: "1", kind: "Engine", required: 2 },
      { line: "2", kind: "Shovel", required: 50 },
    ],
  };
  const [first, second] = assignmentsFrom(worksheet, LIST);
  expect(first).toMatchObject({
    work_assignments: "Dig",
    operations_chief: "D",
    director: "F",
    supervisor: "G",
  });
  expect(first.resources).toEqual(
    Array(2).fill({ resource: "Engine (TBD)", remarks: "Report to Arena at 06:00" }),
  );
  expect([second.supervisor, second.resources[0].resource]).toEqual([
    undefined,
    "50 × Shovel (TBD)",
  ]);
});

test("a 204's channels are its division's and everyone's, with every digit", () => {
  const channels = [
    {
      channel: "CMD",
      assignment: "All",
      rx_frequency: "154.2800",
      tx_frequency: "159.0000",
      tx_tone: "100.0",
    },
    {
      channel: "TAC1",
      assignment: "Div A, Div C",
      rx_frequency: "154.265",
      tx_frequency: "154.265",
    },
    { channel: "TAC2", assignment: "Division AB" },
  ];
  expect(
    channelsFrom({ channels }, "A").map(({ channel, frequency }) => [channel, frequency]),
  ).toEqual([
    ["CMD", "RX 154.2800, TX 159.0000 tone 100.0"],
    ["TAC1", "154.265"],
  ]);
  expect(channelsLeftOut({ channels }, "A")).toEqual(["TAC2 (Division AB)"]);
});

test.each([
  ["Divisions A and B", ["A", "B"]],
  ["Divs. A, B, and D", ["A", "B", "D"]],
  ["Div A-C", ["A", "B", "C"]],
  ["Div B to Div D", ["B", "C", "D"]],
  ["A–C", ["A", "B", "C"]],
  ["Div A Tactical", ["A"]],
  ["Div A - Tactical", ["A"]],
  ["Tactical for div a/c", ["A", "C"]],
  ["Divisions 1-12", ["Div 2"]],
  ["Medical Group Tactical", ["Medical Group"]],
  ["A Tactical", ["A"]],
  ["A/B tac", ["A", "B"]],
  ["A - Tactical", ["A"]],
  ["Tac 2", []],
  ["A tactical spare", []],
  ["Air ops", []],
  ["Div AB", []],
  ["Div A-1", []],
  ["A spare for a crew", []],
  ["Div B and a medic", ["B"]],
  ["2 engines", []],
  ["Paramedical", []],
])("a channel assigned to %s is for %j", (assignment, divisions) => {
  const plan = { channels: [{ channel: "TAC1", assignment }] };
  const all = ["A", "B", "C", "D", "Div 2", "Medical Group"];
  expect(all.filter((division) => channelsFrom(plan, division).length)).toEqual(divisions);
});

test.each([
  [
    ["2026-05-01T06:00", "2026-05-01T18:00"],
    ["2026-05-01T18:00", "2026-05-02T06:00"],
  ],
  [
    ["2026-05-31T12:00", "2026-05-31T24:00"],
    ["2026-06-01T00:00", "2026-06-01T12:00"],
  ],
  [
    ["2026-05-01", "2026-05-01"],
    ["2026-05-02", "2026-05-02"],
  ],
])("after %s comes %s", ([from, to], next) => {
  expect(Object.values(nextPeriod({ from, to }, []))).toEqual(next);
});

test("the next period's copy keeps the content, and is neither signed nor approved", () => {
  const periods = [
    { from: "2026-05-01T06:00", to: "2026-05-01T18:00" },
    { from: "2026-05-02T06:00", to: "2026-05-02T20:00" },
  ];
  const old = {
    period: periods[0],
    objectives: "Hold",
    date: "2020-01-01",
    approved_by: "A",
    prepared_signature: { path: "M0 0" },
  };
  const next = forNextPeriod(definitionOf("202"), old, {
    name: "Flood",
    time_zone: "UTC",
    periods,
  });
  expect(next).toMatchObject({ period: periods[1], objectives: "Hold" });
  expect([next.approved_by, next.prepared_signature, next.date > "2025"]).toEqual([
    undefined,
    undefined,
    true,
  ]);
});

test("totals add up, and a term that is no number makes them doubtful", () => {
  const resources = [{ required: 5, have: 3 }, { required: 1, have: 4 }, { required: 2 }];
  expect(
    ["required", "have", "need"].map((key) => total("215", `total_${key}`, { resources })),
  ).toEqual([8, 7, 4]);
  expect(total("215", "total_need", { resources: [...resources, { required: "five" }] })).toBe("?");
  expect(total("215", "total_need", {})).toBe(null);
});

test("a signature outlasts a reply, another signer and a change of route, but no change of content", () => {
  const digest = (form, values, path) => digestFor(definitionOf(form), values, path);
  const message = { message: "Go", to_position: "Safety Officer", approved_by: "A" };
  const signed = digest("213", message, "approved_signature");
  expect(
    digest(
      "213",
      { reply: "Going", replied_by: "B", ...message, to_position: "SO" },
      "approved_signature",
    ),
  ).toBe(signed);
  expect(digest("213", { ...message, message: "No" }, "approved_signature")).not.toBe(signed);
  expect(digest("213", { ...message, approved_by: "B" }, "approved_signature")).not.toBe(signed);
  expect(digest("213", { reply: "Yes" }, "replied_signature")).not.toBe(
    digest("213", { reply: "No" }, "replied_signature"),
  );
  const log = (id) => ({ activities: [{ id, order: 1, activity: "Dug" }, { id: "9" }] });
  expect(digest("214", log("1"), "prepared_signature")).toBe(
    digest("214", log("AB3F-1"), "prepared_signature"),
  );
});

test("an agency's fields are numbered as the catalogue numbers them", () => {
  const field = (code, after_block) => ({
    code,
    after_block,
    label: "Own",
    type: "text",
    choices: [],
  });
  const adaptations = [
    { form: "214", agency: "SAR", fields: [field(900, "2"), field(901, ""), field(902, "2")] },
  ];
  const { blocks, adaptedFor } = definitionFor("214", { adaptations });
  expect([adaptedFor, blocks.map(({ number }) => number).join(" ")]).toEqual([
    "SAR",
    "1 2 2A 2B 3 4 5 6 7 8 9 10 ",
  ]);
});
