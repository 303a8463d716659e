import { Plus, Trash2, UserRound } from "lucide-preact";
import { useEffect, useState } from "preact/hooks";
import { allBoxes, type Box, chartOf, ORGANIZATION, usualUnder } from "../catalogue/chart.ts";
import type { Block } from "../catalogue/index.ts";
import { isSamePosition, titleOf } from "../catalogue/scalars.ts";
import type { Values } from "../catalogue/values.ts";
import { focusCell, inputId, useEditing } from "../editor/context.ts";
import { Fields } from "../editor/Fields.tsx";
import { Labelled } from "../shell/parts.tsx";
import { Sheet } from "../shell/Sheet.tsx";
import { tell } from "../shell/Toast.tsx";
import { addRow, removeRows } from "../store/rows.ts";
import { settings } from "../store/settings.ts";
import { ChartView } from "./ChartView.tsx";

const rowPath = (id: string | undefined) => `${ORGANIZATION}/${id}`;

/** A standard box goes by its first field and an added one by its first row, whatever its title. */
const nameOf = (box: Box) => box.keys[0] ?? rowPath(box.rowIds[0]);

export function ChartInput({ block }: { block: Block }) {
  const { form } = useEditing();
  const [chosen, setChosen] = useState<string>();
  const root = chartOf(block, form.watch(block.fields));
  const box = allBoxes(root).find((each) => nameOf(each) === chosen);
  return (
    <div id={box ? undefined : inputId(root.keys[0] ?? "")}>
      <ChartView box={root} onChoose={(each) => setChosen(nameOf(each))} />
      {box && <BoxSheet key={chosen} block={block} root={root} box={box} onChoose={setChosen} />}
    </div>
  );
}

function BoxSheet({
  block,
  root,
  box,
  onChoose,
}: {
  block: Block;
  root: Box;
  box: Box;
  onChoose(name?: string): void;
}) {
  const editing = useEditing();
  const { form } = editing;
  const columns = block.fields.find(({ key }) => key === ORGANIZATION)?.columns ?? [];
  const only = (...keys: string[]) => columns.filter(({ key }) => keys.includes(key));
  const own = box.keys.length ? undefined : nameOf(box);
  // Noted on opening: while a title is being retyped, nothing points at it.
  const [pointers, setPointers] = useState(() => [
    ...box.children
      .filter((child) => !child.keys.length)
      .map((child) => `${nameOf(child)}/reports_to`),
    ...box.rowIds.slice(own ? 1 : 0).map((id) => `${rowPath(id)}/position`),
  ]);
  useEffect(() => {
    const stale =
      own && box.position
        ? pointers.filter((path) => !isSamePosition(form.cell(path).peek(), box.position))
        : [];
    if (stale.length) void form.set(Object.fromEntries(stale.map((path) => [path, box.position])));
  }, [box.position]);
  const nameCell = own ? `${own}/name` : (box.keys[0] ?? "");
  useEffect(() => {
    if (box.position && !box.people.length) focusCell(editing, nameCell);
  }, []);
  const me = settings.value.name;
  const namesakes = (each: Box) =>
    allBoxes(root).filter((other) => isSamePosition(other.position, each.position));
  const canBeNamed = (each: Box) => Boolean(each.position) && namesakes(each)[0] === each;

  async function addPerson(row: Values): Promise<void> {
    const path = await addRow(form, ORGANIZATION, { ...row, position: box.position });
    setPointers([...pointers, `${path}/position`]);
    focusCell(editing, `${path}/name`);
  }
  async function addBox(position?: string): Promise<void> {
    const path = await addRow(form, ORGANIZATION, { position, reports_to: box.position });
    onChoose(path);
    focusCell(editing, `${path}/${position ? "name" : "position"}`);
  }
  function remove(): void {
    const boxes = allBoxes(box);
    const undo = removeRows(
      form,
      boxes.flatMap(({ rowIds }) => rowIds.map(rowPath)),
    );
    onChoose();
    tell(boxes.length > 1 ? "The box and those under it were removed." : "Box removed.", undo);
  }
  const usual = usualUnder(box.position).filter(
    (position) => !allBoxes(root).some((each) => isSamePosition(each.position, position)),
  );

  return (
    <Sheet title={box.title || "New box"} onClose={() => onChoose()}>
      {own ? (
        <>
          <Fields
            fields={only("position", "name", "agency")}
            neighbours={columns}
            within={`${own}/`}
          />
          <Labelled label="Reports to">
            {(id) => (
              <select
                id={id}
                onInput={(event) => form.set({ [`${own}/reports_to`]: event.currentTarget.value })}
              >
                {allBoxes(root)
                  .filter((each) => canBeNamed(each) && !allBoxes(box).includes(each))
                  .map((each) => (
                    <option
                      key={nameOf(each)}
                      value={each.position}
                      selected={each.children.includes(box)}
                    >
                      {each.title}
                    </option>
                  ))}
              </select>
            )}
          </Labelled>
        </>
      ) : (
        <Fields
          fields={block.fields.filter(({ key }) => box.keys.includes(key))}
          neighbours={block.fields}
          within=""
        />
      )}
      {me && !box.people.length && (
        <div class="buttons">
          <button type="button" onClick={() => form.set({ [nameCell]: me })}>
            <UserRound /> Me, {me}
          </button>
        </div>
      )}
      {box.rowIds.slice(own ? 1 : 0).map((id) => (
        <div key={id} class="row person">
          <Fields
            fields={only("name", "agency", "is_deputy")}
            neighbours={columns}
            within={`${rowPath(id)}/`}
          />
          <button
            type="button"
            class="quiet"
            aria-label="Remove this person"
            onClick={() => tell("Person removed.", removeRows(form, [rowPath(id)]))}
          >
            <Trash2 />
          </button>
        </div>
      ))}
      {canBeNamed(box) ? (
        <>
          <div class="buttons">
            {box === root && (
              <button type="button" onClick={() => addPerson({})}>
                <Plus /> Unified commander
              </button>
            )}
            <button type="button" onClick={() => addPerson({ is_deputy: true })}>
              <Plus /> Deputy
            </button>
          </div>
          <h3>Add a box under it</h3>
          <div class="buttons">
            {usual.map((position) => (
              <button key={position} type="button" onClick={() => addBox(position)}>
                {titleOf(position)}
              </button>
            ))}
            <button type="button" onClick={() => addBox()}>
              <Plus /> Other box
            </button>
          </div>
        </>
      ) : (
        <p class="hint">
          To add a deputy or a box under this one, give it a title of its own, such as Branch I.
        </p>
      )}
      <form method="dialog" class="sheet-foot buttons">
        <button type="submit" class="primary">
          Done
        </button>
        {own && (
          <button type="button" class="quiet" onClick={remove}>
            <Trash2 /> Remove box
          </button>
        )}
      </form>
    </Sheet>
  );
}
