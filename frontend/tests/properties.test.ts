import fc from "fast-check";
import { expect, test } from "vitest";
import { catalogue, POSITIONS } from "../src/catalogue/index.ts";
import { positionCode } from "../src/catalogue/scalars.ts";
import { isBlank } from "../src/catalogue/values.ts";
import { decode, encode } from "../src/des/index.ts";

fc.configureGlobal({ seed: 213, numRuns: 100 });

const marks = fc.constantFrom(
  ..."|~[]{}\\/:()<>n \n",
  "213{26~",
  "|3~",
  "22~[[",
  "]]",
  "\n> ",
  "51~7K3M9QXD",
);
const noise = fc.string({
  unit: fc.oneof(marks, fc.string({ unit: "binary", minLength: 1, maxLength: 1 })),
  maxLength: 20,
});
const text = noise.filter((each) => !isBlank(each) && !each.includes("\r"));
const instant = fc.date({
  min: new Date("0001-01-01"),
  max: new Date("9999-12-31"),
  noInvalidDate: true,
});
const part = (from, to) => instant.map((each) => each.toISOString().slice(from, to));
const moment = fc.oneof(part(0, 10), part(0, 16));
const some = (shape) =>
  fc.record(shape, { requiredKeys: [], noNullPrototype: true }).filter((each) => !isBlank(each));

const degrees = (most) =>
  fc.integer({ min: -most * 1e6, max: most * 1e6 }).map((each) => each / 1e6);

const SCALARS = {
  text,
  paragraph: text,
  position: fc.oneof(
    fc.constantFrom(...POSITIONS.keys()),
    text.filter((each) => !positionCode(each)),
  ),
  date: part(0, 10),
  time: part(11, 16),
  datetime: moment,
  period: some({ from: moment, to: moment }),
  integer: fc.nat(),
  decimal: fc.integer().map((number) => number / 1000),
  boolean: fc.boolean(),
  tick: fc.boolean(),
  coordinates: fc.record({ lat: degrees(90), lon: degrees(180) }),
};

function anyValue({ type, columns, options }) {
  if (type === "rows") return fc.array(anyValues(columns), { minLength: 1, maxLength: 3 });
  const choices = options?.map(({ value }) => value);
  if (type === "choices") return fc.subarray(choices, { minLength: 1 });
  return choices ? fc.constantFrom(...choices) : SCALARS[type];
}

const anyValues = (fields) =>
  some(
    Object.fromEntries(
      fields.filter(({ code }) => code).map((field) => [field.key, anyValue(field)]),
    ),
  );

test.each([...catalogue.values()])(
  "any valid $form survives the full profile",
  ({ form, fields }) => {
    fc.assert(
      fc.property(anyValues(fields), (values) => {
        const { string } = encode({ form, values });
        expect(decode(string)).toEqual([
          {
            span: [0, string.length],
            digest: expect.any(String),
            text: string,
            copy: { form, values },
            warnings: [],
            isAltered: false,
          },
        ]);
      }),
    );
  },
);

test("any text gives forms or located faults, and none of it is lost", () => {
  fc.assert(
    fc.property(fc.array(fc.oneof(noise, fc.constant("\ud83d"))), (pieces) => {
      const readings = decode(pieces.join(""));
      expect(readings.map((reading) => reading.text).join("")).toBe(pieces.join(""));
      for (const { fault, copy } of readings) {
        expect(fault ? fault.line >= 1 && fault.column >= 1 : catalogue.has(copy.form)).toBe(true);
      }
    }),
    { numRuns: 3000 },
  );
});
