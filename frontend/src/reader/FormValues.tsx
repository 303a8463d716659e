/** A form to read: the filled blocks under their paper numbers, and anything else that it holds. */

import "./reader.css";

import type { ComponentChildren } from "preact";
import { capitalised, display, extraFields, groupedReference } from "../catalogue/display.ts";
import type { Block, Definition, Field } from "../catalogue/index.ts";
import { write } from "../catalogue/scalars.ts";
import { shownValue } from "../catalogue/totals.ts";
import { isBlank, isRows, type Values } from "../catalogue/values.ts";
import { Empty, Title } from "../shell/parts.tsx";

const MOST_COLUMNS = 6;

export const NoSuchForm = () => (
  <div class="page">
    <Empty>
      This form is not on this device. <a href="#/">See the forms that are.</a>
    </Empty>
  </div>
);

export function FormHeading({
  definition,
  reference,
  isPage,
  children,
}: {
  definition: Definition;
  reference?: string;
  isPage?: boolean;
  children?: ComponentChildren;
}) {
  const { form, title } = definition;
  const name = (
    <>
      <span class="form-number">{form || "?"}</span> {title}
    </>
  );
  return (
    <div class="form-heading">
      {isPage ? <Title name={`${form} ${title}`}>{name}</Title> : <h2>{name}</h2>}
      <p class="tags">
        {reference && <span class="reference">Ref. {groupedReference(reference)}</span>}
        {children}
      </p>
    </div>
  );
}

export const BlockHeading = ({ block }: { block: Pick<Block, "number" | "title"> }) => (
  <>
    {block.number && <span class="block-number">{block.number}. </span>}
    {block.title}
  </>
);

const filled = (fields: Field[], levels: Values[]) =>
  fields.filter((field) => levels.some((values) => !isBlank(shownValue(field, [], values))));

export function FormValues({ definition, values }: { definition: Definition; values: Values }) {
  const extras = {
    number: "",
    title: "Also carried",
    fields: extraFields(definition.fields, [values]),
  };
  const blocks = [...definition.blocks, extras]
    .map((block) => ({ ...block, fields: filled(block.fields, [values]) }))
    .filter((block) => block.fields.length);
  if (!blocks.length) return <Empty>Nothing is filled in.</Empty>;
  return (
    <dl class="values">
      {blocks.map((block) => (
        <div
          key={block.number + block.title}
          class={
            block.fields.some(({ type }) => type === "rows" || type === "paragraph")
              ? "wide"
              : undefined
          }
        >
          <dt>
            <BlockHeading block={block} />
          </dt>
          {block.fields.map((field) => (
            <dd key={field.key}>
              {field.label !== block.title && !("address" in block) && (
                <span class="label">{field.label}: </span>
              )}
              <Value field={field} values={values} />
            </dd>
          ))}
        </div>
      ))}
    </dl>
  );
}

function Value({ field, values }: { field: Field; values: Values }) {
  const value = shownValue(field, [], values);
  if (isRows(value)) return <Rows table={field} rows={value} />;
  const isMisfit = !isBlank(value) && !field.total && write(field, value) === null;
  return (
    <span class="text" dir="auto">
      {display(field, value)}
      {isMisfit && <em class="misfit"> (as typed)</em>}
    </span>
  );
}

/** A table where there is room, and a card for each row where there is not. */
function Rows({ table, rows }: { table: Field; rows: Values[] }) {
  const known = table.columns ?? [];
  const columns = [...filled(known, rows), ...extraFields(known, rows)];
  return (
    <table
      class={columns.length > MOST_COLUMNS ? "rows as-cards" : "rows"}
      aria-label={capitalised(table.label)}
    >
      <thead>
        <tr>
          {columns.map(({ key, label }) => (
            <th key={key} scope="col">
              {label}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {rows.map((row, index) => (
          <tr key={index}>
            {columns.map((column) => (
              <td key={column.key} data-label={column.label} data-type={column.type}>
                {!isBlank(shownValue(column, known, row)) && <Value field={column} values={row} />}
              </td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}
