/** A form to read: the filled blocks under their paper numbers, and anything else that it holds. */

import { createContext } from "preact";
import { useContext } from "preact/hooks";
import { chartOf, staffed } from "../catalogue/chart.ts";
import { display, extraFields } from "../catalogue/display.ts";
import { signatureIn, sketchIn } from "../catalogue/drawings.ts";
import { gridOf } from "../catalogue/grid.ts";
import type { Block, Definition, Field } from "../catalogue/index.ts";
import { write } from "../catalogue/scalars.ts";
import { isOutdated } from "../catalogue/signing.ts";
import { shownValue } from "../catalogue/totals.ts";
import { allRows, isBlank, isRows, type Values } from "../catalogue/values.ts";
import { ASSIGNMENTS, tableOf, worksheetOf } from "../catalogue/worksheet.ts";
import { ChartView } from "../chart/ChartView.tsx";
import { PhotoView, SignatureView, SketchView } from "../pictures/Drawings.tsx";
import { Empty } from "../shell/parts.tsx";
import { assignmentName } from "../worksheet/names.ts";
import { WorksheetView } from "../worksheet/WorksheetView.tsx";
import { BlockHeading } from "./headings.tsx";

const MOST_COLUMNS = 6;
const WIDE = ["rows", "paragraph", "sketch"];

interface Form {
  definition: Definition;
  values: Values;
}

/** A signature is judged against the whole form, wherever in it the signature is. */
const FormContext = createContext<Form | null>(null);

const filled = (fields: Field[], neighbours: Field[], levels: Values[]) =>
  fields.filter((field) =>
    levels.some((values) => !isBlank(shownValue(field, neighbours, values))),
  );

/** `blocks` narrows what is shown. */
export function FormValues({
  definition,
  values,
  blocks = definition.blocks,
}: Form & { blocks?: Block[] }) {
  const extras: Block = {
    number: "",
    title: "Also carried",
    fields: extraFields(definition.fields, [values]),
  };
  const shown = [...blocks, extras].filter(
    ({ fields }) => filled(fields, definition.fields, [values]).length,
  );
  if (!shown.length) return <Empty>Nothing is filled in.</Empty>;
  return (
    <FormContext.Provider value={{ definition, values }}>
      <dl class="values">
        {shown.map((block) => (
          <BlockValues
            key={block.fields[0]?.key}
            block={block}
            definition={definition}
            values={values}
          />
        ))}
      </dl>
    </FormContext.Provider>
  );
}

function BlockValues({ block, definition, values }: Form & { block: Block }) {
  const { rows, others } = gridOf(block);
  const isDrawn = block.layout && !hasUnknownColumns(block, values);
  const fields = isDrawn ? [] : filled(others, definition.fields, [values]);
  const lines = rows.filter(
    ({ cells }) =>
      filled(
        cells.filter((cell) => cell !== undefined),
        definition.fields,
        [values],
      ).length,
  );
  const isWide =
    isDrawn ||
    lines.length > 0 ||
    fields.length > 4 ||
    fields.some(({ type }) => WIDE.includes(type));
  return (
    <div class={isWide ? "wide" : undefined}>
      <dt>
        <BlockHeading block={block} />
      </dt>
      {isDrawn && (
        <dd>
          {block.layout === "chart" ? (
            <ChartView box={staffed(chartOf(block, values))} />
          ) : (
            <WorksheetValues block={block} values={values} />
          )}
        </dd>
      )}
      {lines.length > 0 && (
        <dd>
          <table class="rows" aria-label={block.title}>
            <thead>
              <tr>
                <td />
                {block.grid?.columns.map(({ key, label }) => (
                  <th key={key} scope="col">
                    {label}
                  </th>
                ))}
              </tr>
            </thead>
            <tbody>
              {lines.map(({ label, cells }) => (
                <tr key={label}>
                  <th scope="row">{label}</th>
                  {cells.map((cell, index) => (
                    <td
                      key={index}
                      data-label={block.grid?.columns[index]?.label}
                      data-type={cell?.type}
                    >
                      {cell && (
                        <Value
                          field={cell}
                          neighbours={definition.fields}
                          values={values}
                          within=""
                        />
                      )}
                    </td>
                  ))}
                </tr>
              ))}
            </tbody>
          </table>
        </dd>
      )}
      {fields.map((field) => (
        <dd key={field.key} data-type={field.type}>
          {field.label !== block.title && !block.address && (
            <span class="label">{field.label}: </span>
          )}
          <Value field={field} neighbours={definition.fields} values={values} within="" />
        </dd>
      ))}
    </div>
  );
}

/** A drawing has no place for these, so such a block falls back on plain tables. */
const hasUnknownColumns = ({ fields }: Block, values: Values) =>
  fields.some(
    ({ key, columns }) =>
      extraFields(columns ?? [], [...allRows({ rows: values[key] })]).length > 0,
  );

function WorksheetValues({ block, values }: { block: Block; values: Values }) {
  const sheet = worksheetOf(block, values);
  const columns =
    tableOf(block, ASSIGNMENTS).columns?.filter(
      ({ key }) => !["line", "branch", "division"].includes(key),
    ) ?? [];
  return (
    <WorksheetView
      sheet={sheet}
      kinds={sheet.kinds}
      heading={({ row, resources }) => (
        <>
          {assignmentName({ row, resources })}
          {filled(columns, columns, [row ?? {}]).map((column) => (
            <small key={column.key} class="text">
              {column.key !== "work" && `${column.label}: `}
              {display(column, row?.[column.key])}
            </small>
          ))}
        </>
      )}
    />
  );
}

function Value({
  field,
  neighbours,
  values,
  within,
}: {
  field: Field;
  neighbours: Field[];
  values: Values;
  within: string;
}) {
  const form = useContext(FormContext) as Form;
  const [value, path] = [shownValue(field, neighbours, values), within + field.key];
  if (isBlank(value)) return null;
  if (isRows(value)) return <Rows table={field} rows={value} path={path} />;
  if (field.type === "signature" && signatureIn(value)) {
    return (
      <SignatureView
        value={value}
        isOutdated={isOutdated(form.definition, form.values, path, value)}
      />
    );
  }
  const sketch = field.type === "sketch" && sketchIn(value);
  if (sketch) return <SketchView sketch={sketch} />;
  if (field.type === "photo") return <PhotoView id={String(value)} />;
  const colour = field.options?.find((option) => option.value === value)?.colour;
  return (
    <span class="text" dir="auto">
      {colour && <span class="swatch" style={{ background: colour }} />}
      {display(field, value)}
      {!field.total && write(field, value) === null && <em class="misfit"> (as typed)</em>}
    </span>
  );
}

/** A table where there is room, and a card for each row where there is not. */
function Rows({ table, rows, path }: { table: Field; rows: Values[]; path: string }) {
  const known = table.columns ?? [];
  const columns = [...filled(known, known, rows), ...extraFields(known, rows)];
  return (
    <table
      class={columns.length > MOST_COLUMNS ? "rows as-cards" : "rows"}
      aria-label={table.label}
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
                <Value
                  field={column}
                  neighbours={known}
                  values={row}
                  within={`${path}/${row.id}/`}
                />
              </td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}
