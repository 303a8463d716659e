import "./worksheet.css";

import type { ComponentChildren } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { type Assignment, FIGURES, type Figures, type Worksheet } from "../catalogue/worksheet.ts";

type Figure = keyof Figures;

interface Props {
  sheet: Worksheet;
  kinds: string[];
  heading(assignment: Assignment): ComponentChildren;
  kindHeading?(kind: string): ComponentChildren;
  /** In place of the plain figure; nothing leaves it plain. */
  cell?(assignment: Assignment, kind: string, figure: Figure): ComponentChildren;
}

export const FIGURE_NAMES = { required: "Required", have: "Have", need: "Need" };

/** In rem: what the grid needs beside its kinds, and for each kind. */
const [FIXED_WIDTH, KIND_WIDTH, LEAST_KINDS] = [20, 6, 3];

/** A grid on a wide screen, in several if the kinds are many; otherwise a card for each assignment. */
export function WorksheetView(props: Props) {
  const frame = useRef<HTMLDivElement>(null);
  const [room, setRoom] = useState(0);
  useLayoutEffect(() => {
    const element = frame.current as HTMLElement;
    const rem = Number.parseFloat(getComputedStyle(document.documentElement).fontSize);
    const measure = () =>
      setRoom(Math.floor((element.clientWidth / rem - FIXED_WIDTH) / KIND_WIDTH));
    const observer = new ResizeObserver(measure);
    measure();
    observer.observe(element);
    return () => observer.disconnect();
  }, []);
  const { kinds } = props;
  const grids = Array.from(
    { length: Math.ceil(kinds.length / Math.max(room, 1)) || 1 },
    (_, index) => kinds.slice(index * room, (index + 1) * room),
  );
  return (
    <div ref={frame} class="worksheet">
      {room >= LEAST_KINDS ? (
        grids.map((some, index) => <Grid key={index} {...props} kinds={some} />)
      ) : (
        <Cards {...props} />
      )}
    </div>
  );
}

function Cell({
  sheet,
  cell,
  assignment,
  kind,
  figure,
}: Props & { assignment?: Assignment; kind: string; figure: Figure }) {
  const value = sheet.figures(sheet.ofKind((assignment ?? sheet).resources, kind))[figure];
  return (
    <td class={figure === "need" && value ? "short" : undefined}>
      {(assignment && cell?.(assignment, kind, figure)) ?? String(value ?? "")}
    </td>
  );
}

const TOTALS = "Totals (11-13)";

function Grid(props: Props) {
  const { sheet, kinds, heading, kindHeading } = props;
  return (
    <table aria-label="Worksheet">
      <thead>
        <tr>
          <th scope="col" class="assignment">
            3-5. Assignment
          </th>
          <th scope="col" class="figure">
            6. Resources
          </th>
          {kinds.map((kind) => (
            <th key={kind} scope="col">
              {kindHeading?.(kind) ?? kind}
            </th>
          ))}
        </tr>
      </thead>
      {[...sheet.assignments, undefined].map((assignment, index) => (
        <tbody
          key={assignment ? String(assignment.row?.id ?? index) : TOTALS}
          class={assignment ? undefined : "totals"}
        >
          {FIGURES.map((figure, line) => (
            <tr key={figure}>
              {line === 0 && (
                <th scope="rowgroup" rowSpan={FIGURES.length} class="assignment">
                  {assignment ? heading(assignment) : TOTALS}
                </th>
              )}
              <th scope="row" class="figure">
                {FIGURE_NAMES[figure]}
              </th>
              {kinds.map((kind) => (
                <Cell key={kind} {...props} assignment={assignment} kind={kind} figure={figure} />
              ))}
            </tr>
          ))}
        </tbody>
      ))}
    </table>
  );
}

function Cards(props: Props) {
  const { sheet, kinds, heading, kindHeading, cell } = props;
  return (
    <>
      {[...sheet.assignments, undefined].map((assignment, index) => (
        <table
          key={assignment ? String(assignment.row?.id ?? index) : TOTALS}
          class={assignment ? undefined : "totals"}
        >
          <caption>{assignment ? heading(assignment) : TOTALS}</caption>
          <thead>
            <tr>
              <th scope="col">Kind</th>
              {FIGURES.map((figure) => (
                <th key={figure} scope="col">
                  {FIGURE_NAMES[figure]}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {kinds
              .filter((kind) => cell || sheet.ofKind((assignment ?? sheet).resources, kind).length)
              .map((kind) => (
                <tr key={kind}>
                  <th scope="row">{(!assignment && kindHeading?.(kind)) || kind}</th>
                  {FIGURES.map((figure) => (
                    <Cell
                      key={figure}
                      {...props}
                      assignment={assignment}
                      kind={kind}
                      figure={figure}
                    />
                  ))}
                </tr>
              ))}
          </tbody>
        </table>
      ))}
    </>
  );
}
