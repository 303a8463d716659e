import { expect, test } from "vitest";
import { definitionOf } from "../src/catalogue/index.ts";
import { changesSince } from "../src/send/changes.ts";
import { erasures } from "../src/send/erasures.ts";
import { voiceScript } from "../src/send/voice.ts";

const log = (...ids) => ({
  name: "Crew",
  activities: ids.map((id, index) => ({ id, order: index + 1, activity: `Entry ${id}` })),
});

function changes(values, ...earlier) {
  const held = { revisions: earlier.map((touched) => ({ body: { number: 2, changes: touched } })) };
  return changesSince({ tag: "", number: 1, values: log("1", "2") }, held, {
    copy: { values },
    revision: { number: 3, changes: {} },
  });
}

test("a log that grew goes as its new row", () => {
  expect(changes(log("1", "2", "3"))).toEqual({
    base: { tag: "", number: 1 },
    values: { activities: [log("1", "2", "3").activities[2]] },
  });
});

test("a value that was changed and changed back goes too", () => {
  expect(changes(log("1", "2"), { name: "Slip" }).values).toEqual({ name: "Crew" });
});

test.each([[["2", "1"]], [["1", "3", "2"]], [["1", "2"]]])("rows %s go whole", (ids) => {
  expect(changes(log(...ids))).toBeUndefined();
});

test.each([
  ["Wind 15-20 at -5", "Wind mixed group one five dash two zero at minus figures five"],
  [
    "40% of 1,500 at 154.265",
    "figures four zero percent of figures one five zero zero at figures one five four decimal two six five",
  ],
  ["Call the EOC", "Call the EOC, I spell: Echo Oscar Charlie"],
  ["Do NOT cross", "Do NOT, I spell: November Oscar Tango, cross"],
  ["STOP", "STOP, I spell: Sierra Tango Oscar Papa"],
  ["Then STOP.", "Then STOP, I spell: Sierra Tango Oscar Papa."],
  ["1,5 m", "figures one comma five m"],
  ["0,500 m", "figures zero comma five zero zero m"],
  [".5 mg", "figures decimal five mg"],
  ["Low -.5", "Low minus figures decimal five"],
  ["Wait...5 more", "Wait...figures five more"],
  ["Engines 1,2,3", "Engines figures one comma two comma three"],
  ["101,102,103", "figures one zero one comma one zero two comma one zero three"],
  ["101,102", "figures one zero one comma one zero two"],
  ["250,000", "figures two five zero zero zero zero"],
  ["1,500-2,000", "mixed group one five zero zero dash two zero zero zero"],
  ["1:100", "figures one colon one zero zero"],
  ["Mix 1:10", "Mix figures one colon one zero"],
  ["14:30 or 2:30 pm", "figures one four three zero or figures two three zero pm"],
  ["-5 pumps\n -2 hoses", "dash figures five pumps\n dash figures two hoses"],
  ["10%-20%", "figures one zero percent dash figures two zero percent"],
  ["GO TO THE DIKE", "GO TO THE DIKE"],
])("%s is said as it should be", (message, words) => {
  expect(voiceScript(definitionOf("213"), { values: { message } })[1]).toEqual({
    heading: "Block 7, Message",
    words,
  });
});

test("a negative number in a block of its own is said with minus", () => {
  const fields = [{ key: "low", label: "Low", type: "integer" }];
  const [, line] = voiceScript({ ...definitionOf("213"), fields }, { values: { low: -5 } });
  expect(line.words).toBe("minus figures five");
});

const cleared = { id: "b", number: 2, changes: { name: null } };
const wentWith = (revisionId, values) => ({ revisionId, state: { values } });

test.each([
  ["waits to sync", "waiting", ["sync"], [], { names: 1, haveSynced: false }],
  ["has synced, unlike the hearer", "pulled", ["sync"], [], { names: 1, haveSynced: false }],
  [
    "has synced, as has the hearer",
    "pulled",
    ["sync", "radio"],
    [],
    { names: 1, haveSynced: true },
  ],
  [
    "has synced and was told of",
    "pulled",
    ["sync", "radio"],
    [wentWith("b", {})],
    { names: 0, haveSynced: true },
  ],
])("an erasure that %s", (_, stage, routes, later, expected) => {
  const held = { form: "214", server: { routes }, revisions: [{ stage, body: cleared }] };
  const prepared = { revision: { id: "c", number: 3, changes: {} }, copy: { values: {} } };
  const { names, haveSynced } = erasures(held, prepared, [
    ...later,
    wentWith("a", { name: "Crew" }),
  ]);
  expect({ names: names.length, haveSynced }).toEqual(expected);
});
