/** Answers tests/icsweb/office/test_reading_agrees.py, a line of JSON for a line. */

import { createInterface } from "node:readline";
import { definitionFor } from "../src/catalogue/adapted.ts";
import { display } from "../src/catalogue/display.ts";
import { digestFor } from "../src/catalogue/signing.ts";
import { shownValue } from "../src/catalogue/totals.ts";
import { isRows } from "../src/catalogue/values.ts";

for await (const line of createInterface({ input: process.stdin })) {
  const [form, fields, values, paths] = JSON.parse(line);
  const definition = definitionFor(form, { adaptations: [{ form, agency: "", fields }] });
  const words = definition.fields
    .filter(({ key }) => !isRows(values[key]))
    .map((field) => [field.key, display(field, shownValue(field, definition.fields, values))]);
  const answer = {
    blocks: definition.blocks.slice(0, -1).map(({ number }) => number),
    digests: paths.map((path) => digestFor(definition, values, path)),
    words: Object.fromEntries(words),
  };
  process.stdout.write(`${JSON.stringify(answer)}\n`);
}
