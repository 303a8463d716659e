import { expect, test } from "vitest";
import cellCases from "../../tests/vectors/sheet-cells.json" with { type: "json" };
import rowCases from "../../tests/vectors/sheet-rows.json" with { type: "json" };
import { catalogue, definitionOf } from "../src/catalogue/index.ts";
import { readingsOf } from "../src/sheets/cells.ts";
import { match, targetsOf } from "../src/sheets/columns.ts";
import { cellsOf, readPasted } from "../src/sheets/pasted.ts";

const tableOf = (form, key) => definitionOf(form).fields.find((field) => field.key === key);
const log = tableOf("214", "activities");

test.each(cellCases.cases)("the $type $text", ({ type, text, readings }) => {
  expect(readingsOf({ key: "cell", label: "", type }, text)).toEqual(readings);
});

test.each(rowCases.cases)("$name", ({ form, table, text, given, rows, asks = [] }) => {
  const pasted = readPasted(cellsOf(text), tableOf(form, table), { given });
  expect(pasted.rows).toEqual(rows);
  expect(pasted.questions.filter(({ answer }) => !answer).map(({ about }) => about)).toEqual(asks);
  expect(pasted.isInDoubt).toBe(true);
});

test("every table knows its own labels, in any order", () => {
  for (const table of [...catalogue.values()].flatMap(({ fields }) => fields)) {
    const targets = targetsOf(table).reverse();
    const labels = targets.map(({ label }) => label.toUpperCase());
    expect(match(labels, table).map(({ key }) => key)).toEqual(targets.map(({ key }) => key));
  }
});

test("cells with no header go in from the column that was pasted into", () => {
  const cells = cellsOf('2025-04-23\t"Go" was said\r\n\t5" hose\r\n');
  const pasted = readPasted(cells, log, { startKey: "date", choice: { has_headings: false } });
  expect(pasted.rows).toEqual([
    { date: "2025-04-23", activity: '"Go" was said' },
    { activity: '5" hose' },
  ]);
  expect(pasted.isInDoubt).toBe(false);
});

test.each([
  ["a cell that does not fit", "soon\t\tArrived"],
  ["more columns than the table has", "0800\t\tArrived\tLate"],
  ["an ambiguous date", "0800\t04/05/2025\tArrived"],
  ["a single column", "0800\n0900"],
])("%s is a doubt", (_, text) => {
  expect(readPasted(cellsOf(text), log).isInDoubt).toBe(true);
});
