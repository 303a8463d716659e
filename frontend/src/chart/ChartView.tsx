import "./chart.css";

import type { Box } from "../catalogue/chart.ts";

interface Props {
  box: Box;
  /** Makes each box a button. */
  onChoose?(box: Box): void;
}

/** Sections side by side where there is room, and one indented tree where there is not. */
export function ChartView({ box, onChoose }: Props) {
  const [staff, sections] = [true, false].map((isStaff) =>
    box.children.filter((child) => child.isStaff === isStaff),
  ) as [Box[], Box[]];
  return (
    <div class="chart" data-sections={sections.length > 6 ? "many" : sections.length}>
      <div class="commander">
        <BoxView box={box} onChoose={onChoose} />
      </div>
      <Branches class="staff" boxes={staff} onChoose={onChoose} />
      <Branches class="sections" boxes={sections} onChoose={onChoose} />
    </div>
  );
}

function Branches({
  boxes,
  onChoose,
  class: style,
}: Omit<Props, "box"> & { boxes: Box[]; class?: string }) {
  if (!boxes.length) return null;
  return (
    <ul class={style}>
      {boxes.map((box) => (
        <li key={box.keys[0] ?? box.rowIds[0]}>
          <BoxView box={box} onChoose={onChoose} />
          <Branches boxes={box.children} onChoose={onChoose} />
        </li>
      ))}
    </ul>
  );
}

function BoxView({ box, onChoose }: Props) {
  const isUnified =
    box.position === "IC" && box.people.filter(({ isDeputy }) => !isDeputy).length > 1;
  const content = (
    <>
      <small>{isUnified ? "Unified Command" : box.title || "No title"}</small>
      {box.people.map(({ name, agency, isDeputy }, index) => (
        <span key={index}>
          {isDeputy && "Deputy: "}
          {name}
          {agency && ` (${agency})`}
        </span>
      ))}
      {!box.people.length && <span class="hint">Not staffed</span>}
    </>
  );
  const style = box.people.length ? "box" : "box vacant";
  return onChoose ? (
    <button type="button" class={style} onClick={() => onChoose(box)}>
      {content}
    </button>
  ) : (
    <div class={style}>{content}</div>
  );
}
