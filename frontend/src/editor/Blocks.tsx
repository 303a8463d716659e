/** A form's blocks, in the paper's order. */

import { useComputed } from "@preact/signals";
import { gridOf } from "../catalogue/grid.ts";
import { type Block, headingOf } from "../catalogue/index.ts";
import { isShown } from "../catalogue/shown.ts";
import { BlockHeading } from "../reader/headings.tsx";
import { openOnArrow } from "../shell/keyboard.ts";
import { lazy } from "../shell/lazy.tsx";
import { Apart } from "./Apart.tsx";
import { focusCell, useEditing } from "./context.ts";
import { AnyField, Fields } from "./Fields.tsx";

const LAYOUTS = {
  chart: lazy(async () => (await import("../chart/ChartInput.tsx")).ChartInput),
  worksheet: lazy(async () => (await import("../worksheet/WorksheetInput.tsx")).WorksheetInput),
};
const SHORT = ["date", "time", "datetime", "integer", "decimal", "text", "position", "boolean"];
const MANY_BLOCKS = 15;

export function Blocks({ blocks }: { blocks: Block[] }) {
  const editing = useEditing();
  return (
    <>
      {blocks.length > MANY_BLOCKS && (
        <select
          aria-label="Go to a block"
          value=""
          onKeyDown={openOnArrow}
          onInput={({ currentTarget }) => {
            focusCell(editing, currentTarget.value);
            currentTarget.value = "";
          }}
        >
          <option value="">Go to a block…</option>
          {blocks
            .filter((block) => !block.shown_for)
            .map((block) => (
              <option key={block.fields[0]?.key} value={block.fields[0]?.key}>
                {headingOf(block)}
              </option>
            ))}
        </select>
      )}
      <div class="card blocks">
        {blocks.map((block) => (
          <BlockFields key={block.fields[0]?.key} block={block} />
        ))}
      </div>
    </>
  );
}

/** As it reads a signal, it is drawn again only when that or its block changes. */
function BlockFields({ block }: { block: Block }) {
  const { form, definition } = useEditing();
  const isOffered = useComputed(() => {
    const { shown_for: condition } = block;
    return (
      !condition ||
      isShown(block, {
        ...form.watch(block.fields),
        [condition.key]: form.cell(condition.key).value,
      })
    );
  });
  if (!isOffered.value) return null;
  const { rows, others } = gridOf(block);
  const [only] = block.fields;
  const isShort = block.fields.length === 1 && SHORT.includes(only?.type ?? "");
  const Layout = block.layout && LAYOUTS[block.layout];
  return (
    <Apart>
      {block.section && <h2 class="section">{block.section}</h2>}
      <fieldset class="block" data-type={isShort ? only?.type : undefined}>
        <legend>
          <BlockHeading block={block} />
        </legend>
        {block.help && <p class="hint">{block.help}</p>}
        {rows.length > 0 && (
          <div class="grid" style={{ "--columns": block.grid?.columns.length }}>
            <div class="grid-head" aria-hidden="true">
              <span />
              {block.grid?.columns.map(({ key, label }) => (
                <span key={key}>{label}</span>
              ))}
            </div>
            {rows.map(({ label, cells }) => (
              <fieldset key={label} aria-label={label} class="grid-row">
                <span>{label}</span>
                {cells.map((cell, index) =>
                  cell ? (
                    <AnyField
                      key={cell.key}
                      field={{ ...cell, label: block.grid?.columns[index]?.label ?? "" }}
                      neighbours={definition.fields}
                      within=""
                    />
                  ) : (
                    <i key={index} />
                  ),
                )}
              </fieldset>
            ))}
          </div>
        )}
        {Layout ? (
          <Layout block={block} />
        ) : (
          <Fields fields={others} neighbours={definition.fields} within="" heading={block.title} />
        )}
      </fieldset>
    </Apart>
  );
}
