/** One resource: changing its status, what has been said of it, and its other names. */

import { LogOut } from "lucide-preact";
import { useState } from "preact/hooks";
import { dayMeant, localTime } from "../catalogue/clock.ts";
import { count } from "../catalogue/display.ts";
import { meaningsOf } from "../catalogue/typed.ts";
import { Labelled, Notice, Switch, Tag } from "../shell/parts.tsx";
import { go } from "../shell/route.ts";
import { Sheet } from "../shell/Sheet.tsx";
import { tell, tellFailure } from "../shell/Toast.tsx";
import { answerTo, server } from "../sync/server.ts";
import { useAsked } from "./asking.ts";
import { beginCheckOut } from "./beginning.ts";
import { byName, type Resource } from "./picture.ts";
import { cardsOf, STATUSES } from "./resources.ts";
import { useScene } from "./scene.ts";
import { type Change, changeCard } from "./writing.ts";

interface Props {
  card: Resource;
  onClose(): void;
}

const wordsFor = (status: string): string => STATUSES[status as Resource["status"]]?.[0] ?? "";

export function CardSheet({ card, onClose }: Props) {
  const { incident, clock, ago } = useScene();
  const { kind, type, agency, leader, contact, personnel, heard } = card;
  const facts = [
    [kind, type].filter(Boolean).join(" "),
    agency,
    leader && `Led by ${leader}`,
    typeof personnel === "number" && count(personnel, "person", "people"),
    contact,
    heard && `Heard ${ago(heard.at)} ago`,
  ];
  const checkOut = () => beginCheckOut(card, incident).then((id) => go(`edit/${id}`), tellFailure);
  return (
    <Sheet title={card.name} isTall onClose={onClose}>
      <div>
        <p class="tags">
          <Tag>{wordsFor(card.status)}</Tag>
          <strong>{card.place}</strong>
          {card.since && <span>since {clock(card.since.at)}</span>}
        </p>
        <p class="hint">{facts.filter(Boolean).join(" · ")}</p>
      </div>
      {card.warnings.map((warning) => (
        <Notice key={warning} tone="waiting">
          {warning}
        </Notice>
      ))}
      <Changing card={card} onClose={onClose} />
      {card.status !== "released" && (
        <button type="button" onClick={checkOut}>
          <LogOut /> Check it out on a 221
        </button>
      )}
      <Steps card={card} onClose={onClose} />
      {incident.role !== "radio" && <Names card={card} onClose={onClose} />}
    </Sheet>
  );
}

function Changing({ card, onClose }: Props) {
  const { incident, picture, serverNow } = useScene();
  const [status, setStatus] = useState<Change["status"]>(
    card.status === "available" ? "assigned" : "available",
  );
  const [fault, setFault] = useState("");
  const places = [...new Set(cardsOf(picture).map(({ place }) => place))].filter(Boolean);
  function submit(event: SubmitEvent): void {
    event.preventDefault();
    const answers = new FormData(event.currentTarget as HTMLFormElement);
    const typed = String(answers.get("time")).trim();
    const [said] = meaningsOf({ key: "", label: "", type: "time" }, typed) as string[];
    // Not before the last report, which a fast watch may have dated a little ahead.
    const at = Math.max(serverNow(), Date.parse(card.since?.at ?? "") || 0);
    const now = localTime(incident.time_zone, at);
    const date = said ? dayMeant(said, now) : now.date;
    const time = said ?? now.time;
    const since = card.since && localTime(incident.time_zone, Date.parse(card.since.at));
    if (typed && !said) setFault("Give the time as on a 24-hour clock, such as 1430.");
    else if (said && since && `${date} ${time}` < `${since.date} ${since.time}`)
      setFault(
        `That is before its last change, at ${since.time}, so the card would stay as it is. For an earlier or a planned change, fill a 210.`,
      );
    else
      changeCard(card, { status, to: String(answers.get("to")).trim(), date, time }, incident).then(
        onClose,
        tellFailure,
      );
  }
  return (
    <form class="stack" onSubmit={submit}>
      <Switch
        label="Change it to"
        isLabelShown
        value={status}
        options={[
          ["assigned", "Assigned"],
          ["available", "Available"],
          ["out_of_service", "Out of service"],
        ]}
        onChange={setStatus}
      />
      <div class="pair">
        <Labelled label={status === "assigned" ? "Assigned to" : "Where"}>
          {(id) => <input id={id} name="to" list="board-places" autocomplete="off" />}
        </Labelled>
        <Labelled label="Time, if not now">
          {(id) => <input id={id} name="time" inputMode="numeric" autocomplete="off" />}
        </Labelled>
      </div>
      <datalist id="board-places">
        {places.sort(byName).map((place) => (
          <option key={place} value={place} />
        ))}
      </datalist>
      {fault && <Notice tone="problem">{fault}</Notice>}
      <button type="submit" class="primary">
        Change the card and write a 210
      </button>
    </form>
  );
}

function Steps({ card: { key }, onClose }: Props) {
  const { path, clock, hrefOf } = useScene();
  const steps = useAsked(
    () =>
      answerTo(
        server.GET("/api/v1/incidents/{incident_id}/board/resource", {
          params: { path, query: { key } },
        }),
        Array.isArray,
      ),
    key,
  );
  return (
    <section class="stack tight" aria-label="What the forms say">
      <h3>What the forms say</h3>
      {steps === null && <p class="hint">This is kept on the server, which is not answering.</p>}
      <ul class="list">
        {[...(steps ?? [])].reverse().map(({ at, form, form_id, status, place }, index) => (
          <li key={index}>
            <a class="line" href={hrefOf(form_id)} onClick={onClose}>
              <span class="form-number">{form}</span>
              <span class="what">
                {[wordsFor(status), place].filter(Boolean).join(", ") || "Listed"}
              </span>
              <time>{clock(at)}</time>
            </a>
          </li>
        ))}
      </ul>
    </section>
  );
}

function Names({ card, onClose }: Props) {
  const { picture, path } = useScene();
  const [into, setInto] = useState("");
  const others = cardsOf(picture).filter(({ key }) => key !== card.key);
  const failed = (error: Error) => tell(error.message);
  const part = (spelling: string) =>
    answerTo(
      server.POST("/api/v1/incidents/{incident_id}/board/part", {
        params: { path },
        body: { spelling },
      }),
      (data) => data.spelling,
    );
  async function merge(): Promise<void> {
    const body = { resource: card.key, into };
    await answerTo(
      server.POST("/api/v1/incidents/{incident_id}/board/merge", { params: { path }, body }),
      (data) => data.into,
    );
    onClose();
    tell(`${card.name} is now on the card of ${picture.resources[into]?.name}.`, () =>
      part(card.name).catch(failed),
    );
  }
  return (
    <section class="stack tight" aria-label="Names">
      <h3>Names</h3>
      {card.spellings
        .filter((spelling) => spelling !== card.name)
        .map((spelling) => (
          <p key={spelling} class="with-button">
            <span>Also written “{spelling}”</span>
            <button
              type="button"
              aria-label={`It is another resource: ${spelling}`}
              onClick={() => part(spelling).catch(failed)}
            >
              It is another resource
            </button>
          </p>
        ))}
      <div class="with-button">
        <select
          aria-label="The same resource as"
          value={into}
          onInput={(event) => setInto(event.currentTarget.value)}
        >
          <option value="">The same resource as…</option>
          {others.map(({ key, name }) => (
            <option key={key} value={key}>
              {name}
            </option>
          ))}
        </select>
        <button type="button" disabled={!into} onClick={() => merge().catch(failed)}>
          Merge
        </button>
      </div>
    </section>
  );
}
