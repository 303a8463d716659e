import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { definitionFor } from "../src/catalogue/adapted.ts";
import { catalogue, type Definition, define, definitionOf } from "../src/catalogue/index.ts";
import { digestFor, EARLIER_REVISION } from "../src/catalogue/signing.ts";
import type { Values } from "../src/catalogue/values.ts";
import type { Page } from "../src/paper/marks.ts";
import type { PaperSize } from "../src/paper/pages.ts";
import { formPages } from "../src/paper/printout.ts";
import { lackingOn, printable, widthOf } from "../src/paper/typeface.ts";
import {
  extracted,
  filled,
  INCIDENT,
  NO_PHOTOS,
  SIGNATURE,
  shownTexts,
  squeezed,
  textsOn,
} from "./paper-samples.ts";

const FORMS = [...catalogue.keys()];

const pagesOf = (form: string | Definition, values?: Values, size: PaperSize = "Letter") => {
  const definition = typeof form === "string" ? definitionOf(form) : form;
  return formPages({ definition, values, reference: "7K3M9QXD" }, INCIDENT, NO_PHOTOS, size);
};

const words = (count: number, stem = "word") =>
  Array.from({ length: count }, (_, index) => `${stem}${index}.`);

const rows = (count: number, row: (index: number) => Values) =>
  Array.from({ length: count }, (_, index) => ({ id: String(index + 1), ...row(index) }));

async function absent(pages: Page[], wanted: string[]): Promise<string[]> {
  const text = (await extracted(pages)).join("");
  return wanted.filter((each) => !text.includes(squeezed(each)));
}

/** Level lines of text that leave the margins or run into one another. */
function misplaced(pages: Page[]): string[] {
  return pages.flatMap(({ marks, width, height }) => {
    const lines = marks
      .flatMap((mark) => (mark.kind === "text" && !mark.angle && mark.text.trim() ? mark : []))
      .map((mark) => ({
        ...mark,
        right: mark.x + widthOf(mark.text, mark),
        top: mark.y - 0.7 * mark.size,
      }));
    return lines
      .filter(
        (one) =>
          !(one.x > 20 && one.right < width - 20 && one.top > 20 && one.y < height - 20) ||
          lines.some(
            (other) =>
              other !== one &&
              other.top < one.y &&
              one.top < other.y &&
              other.x < one.right - 0.1 &&
              one.x < other.right - 0.1,
          ),
      )
      .map(({ text }) => text);
  });
}

describe.each(FORMS)("the %s", (form) => {
  const definition = definitionOf(form);

  test.each(["Letter", "A4"] as const)("has every value in its text on %s", async (size) => {
    const values = filled(definition);
    const pages = pagesOf(form, values, size);
    expect(await absent(pages, shownTexts(definition.fields, values))).toEqual([]);
    expect(misplaced(pages)).toEqual([]);
  });

  test.each(["Letter", "A4"] as const)(
    "has as many pages as the paper when blank on %s",
    (size) => {
      const pages = pagesOf(form, undefined, size);
      expect(pages).toHaveLength(["201", "209"].includes(form) ? 4 : 1);
      expect(misplaced(pages)).toEqual([]);
    },
  );

  test("loses no letter when every text in it is long", () => {
    const long = (serial: number) =>
      `${serial} ${"Ж".repeat(300)} ${"ЖЖЖ ЖЖ ".repeat(serial % 7 ? 3 : 200)}`;
    const values = filled(definition, long);
    const pages = pagesOf(form, values);
    const letters = (texts: string[]) => texts.join("").replace(/[^Ж]/g, "").length;
    const printed = pages.flatMap(textsOn).filter((text) => !text.startsWith("ICS "));
    expect(letters(printed)).toBeGreaterThanOrEqual(letters(shownTexts(definition.fields, values)));
    expect(misplaced(pages)).toEqual([]);
  });

  test("prints without a layout of its own", async () => {
    const values = filled(definition);
    const pages = pagesOf(define({ ...definition, form: "999" }), values);
    expect(await absent(pages, shownTexts(definition.fields, values))).toEqual([]);
    expect(misplaced(pages)).toEqual([]);
  });

  test("prints words that stand where any other type belongs", async () => {
    const entered = definition.fields.filter(({ total }) => !total);
    const values = Object.fromEntries(entered.map(({ key }, index) => [key, `typed${index}.`]));
    expect(await absent(pagesOf(form, values), Object.values(values))).toEqual([]);
  });
});

test("whatever a form holds, it stays on its pages", () => {
  const holding = fc.constantFrom(...catalogue.values()).chain((definition) => {
    const keys = definition.fields.flatMap((field) => [field, ...(field.columns ?? [])]);
    const key = fc.constantFrom(...keys.map((field) => field.key), "code_77");
    const table = fc.array(fc.dictionary(key, fc.jsonValue({ maxDepth: 2 })), { maxLength: 4 });
    return fc.tuple(fc.constant(definition), fc.dictionary(key, fc.oneof(fc.jsonValue(), table)));
  });
  fc.assert(
    fc.property(holding, ([definition, values]) => {
      expect(misplaced(pagesOf(definition, structuredClone(values)))).toEqual([]);
    }),
    { seed: 1, numRuns: 300 },
  );
});

describe("long text", () => {
  test("a paragraph of ten pages flows on, under its heading", async () => {
    const message = words(9000);
    const pages = pagesOf("213", { message: message.join(" "), reply: "Understood" });
    expect(pages.length).toBeGreaterThan(10);
    expect(await absent(pages, [...message, "Understood"])).toEqual([]);
    expect(textsOn(pages[5] as Page)).toContain("7. Message (continued)");
  });

  test("a cell taller than a page flows on", async () => {
    const activity = words(2500);
    const activities = rows(2, (index) => ({ activity: index ? "After" : activity.join(" ") }));
    const pages = pagesOf("214", { activities });
    expect(await absent(pages, [...activity, "After"])).toEqual([]);
    expect(misplaced(pages)).toEqual([]);
  });

  test("500 rows are under the table's heading on every page, and the pages are numbered", async () => {
    const names = words(500, "Engine ");
    const text = await extracted(
      pagesOf("211", { check_ins: rows(500, (index) => ({ resource: names[index] })) }),
    );
    expect(text.join("").match(/Engine\d+\./g)).toEqual(names.map(squeezed));
    for (const [index, page] of text.entries()) {
      expect(page.includes(squeezed("Resource name or ID"))).toBe(page.includes("Engine"));
      for (const part of [
        `Page ${index + 1} of ${text.length}`,
        "EXERCISE",
        "Ref. 7K3M-9QXD",
        "Vancouver time",
        INCIDENT.name,
      ])
        expect(page).toContain(squeezed(part));
    }
  });

  test.each([
    ["wide", () => "IC"],
    ["deep", (index: number) => (index ? `Post ${index - 1}` : "OSC")],
    ["bushy", (index: number) => (index < 3 ? "OSC" : `Post ${Math.floor(index / 3) - 1}`)],
  ])("a %s chart has all its boxes", async (_, above) => {
    const names = words(120, "Person");
    const organization = rows(120, (index) => ({
      position: `Post ${index}`,
      name: names[index],
      reports_to: above(index),
    }));
    const pages = pagesOf("207", { organization });
    expect(await absent(pages, names)).toEqual([]);
    expect(misplaced(pages)).toEqual([]);
  });

  test("a worksheet has more kinds than fit across, each with its totals", async () => {
    const kinds = words(30, "Kind");
    const resources = rows(60, (index) => ({
      line: String(index % 2),
      kind: kinds[index >> 1],
      required: 500 + index,
    }));
    const pages = pagesOf("215", {
      assignments: rows(2, (index) => ({ line: String(index) })),
      resources,
    });
    const totals = kinds.map((_, index) => String(1001 + 4 * index));
    expect(await absent(pages, [...kinds, ...totals, "All kinds: 31770"])).toEqual([]);
  });
});

describe("characters", () => {
  test("accents, Greek and Cyrillic print, and are extracted as they were typed", async () => {
    const lines = [
      "Hélène’s naïve office staff: fjord",
      "Nguyễn Đức Việt",
      "Nguyễn Đức Việt".normalize("NFD"),
      "Sḵwx̱wú7mesh Tłı̨chǫ",
      "Πυρκαγιά στην Εύβοια; ἄλφα",
      "Пожежа біля Ґорґан, ёж",
      "a\u00adb-c µμ",
    ];
    const pages = pagesOf("213", { message: lines.join("\n") });
    expect(lackingOn(pages)).toEqual([]);
    expect(await absent(pages, lines)).toEqual([]);
  });

  test("every character that the fonts have is extracted as itself", async () => {
    const all = Array.from({ length: 0x2700 }, (_, code) => String.fromCodePoint(code));
    const lines = all
      .filter((each) => printable(each) === each && each.trim())
      .map((each) => `(${each})`);
    expect(lines.length).toBeGreaterThan(2000);
    expect(await absent(pagesOf("213", { message: lines.toReversed().join(" ") }), lines)).toEqual(
      [],
    );
  });

  test("what the fonts lack is named, and shows as a mark", () => {
    expect(lackingOn(pagesOf("213", { message: "火 ᐃ 火 ⚠️ ש \u0007" }))).toEqual([
      "火",
      "ᐃ",
      "⚠",
      "ש",
      "\u0007",
    ]);
    expect(printable("a火b🔥")).toBe("a\ufffdb\ufffd");
  });

  test("no form's own words lack any", () => {
    expect(FORMS.flatMap((form) => lackingOn(pagesOf(form)))).toEqual([]);
  });
});

describe("marks", () => {
  const texts = (...args: Parameters<typeof pagesOf>) => pagesOf(...args).flatMap(textsOn);

  test("a signature says so once the form has changed", () => {
    const of = digestFor(definitionOf("213"), { message: "Go" }, "approved_signature");
    const approved_signature = { ...SIGNATURE, of };
    expect(texts("213", { message: "Go", approved_signature })).not.toContain(EARLIER_REVISION);
    expect(texts("213", { message: "Stay", approved_signature })).toContain(EARLIER_REVISION);
  });

  test("only an exercise or a test is marked as one", () => {
    const marked = (mode: "actual" | "test") =>
      formPages({ definition: definitionOf("213") }, { ...INCIDENT, mode }, NO_PHOTOS, "A4")
        .flatMap(textsOn)
        .filter((text) => /^(TEST|EXERCISE|ACTUAL)$/.test(text));
    expect([marked("actual"), marked("test")]).toEqual([[], ["TEST", "TEST"]]);
  });

  test("a void draft is marked on every page, with the reason on the first", () => {
    const form = { definition: definitionOf("201"), values: { void: "Wrong fire" }, isDraft: true };
    const pages = formPages(form, INCIDENT, NO_PHOTOS, "A4").map(textsOn);
    expect(pages.map((page) => page.includes("VOID, DRAFT"))).toEqual([true, true, true, true]);
    expect(pages[0]).toContain("VOID. Reason for voiding: Wrong fire");
  });

  test("an added block stands after the one it follows, marked with its agency", () => {
    const added = { type: "text", choices: [], help: "", is_required: false, is_retired: false };
    const fields = [
      { ...added, code: 900, label: "Cost code", after_block: "4" },
      { ...added, code: 901, label: "Retired", after_block: "", is_retired: true },
    ];
    const definition = definitionFor("213", {
      adaptations: [{ form: "213", agency: "Cedar Fire", fields }],
    });
    const printed = texts(definition, { code_900: "CF-12" });
    const place = printed.indexOf("4A. Cost code [added for Cedar Fire]");
    expect(printed.slice(place + 1, place + 3)).toEqual(["CF-12", "7. Message"]);
    expect(printed).toContain("Adapted for Cedar Fire");
    expect(texts(definition).join()).not.toContain("Retired");
  });

  test.each([
    ["214", { code_77: "Top", activities: rows(1, () => ({ code_78: "Inner" })) }],
    ["207", { code_77: "Top", organization: rows(1, () => ({ code_78: "Inner" })) }],
    ["215", { code_77: "Top", resources: rows(1, () => ({ code_78: "Inner" })) }],
    [
      "209",
      {
        code_77: "Top",
        agencies: rows(1, () => ({ resources: rows(1, () => ({ code_78: "Inner" })) })),
      },
    ],
    ["998", { code_77: "Top", code_79: rows(1, () => ({ code_78: "Inner" })) }],
  ])("unknown codes print on a %s", (form, values) => {
    expect(texts(form, values)).toEqual(expect.arrayContaining(["Top", "Inner"]));
  });

  test("a photo that is not on the device is named as missing, with its caption", () => {
    const printed = texts("213", {
      photos: rows(1, () => ({ photo: "gone", caption: "The dike" })),
    });
    expect(printed).toEqual(
      expect.arrayContaining(["Photo missing: it is not on this device.", "The dike"]),
    );
    expect(texts("213", {})).not.toContain("Place and photos");
  });

  test("a card has its colour, and only its own kind's blocks", () => {
    const [page] = pagesOf("219", { card: "helicopter" }) as [Page];
    expect(page.marks).toContainEqual(expect.objectContaining({ fill: "#b9d9f5" }));
    expect(textsOn(page)).toContain("Destination point");
    expect(textsOn(page)).not.toContain("Manifest and weight");
  });
});
