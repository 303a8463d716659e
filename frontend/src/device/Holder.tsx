import { Pencil, Users } from "lucide-preact";
import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";
import { NameInput } from "../incidents/Questions.tsx";
import { Labelled, Notice } from "../shell/parts.tsx";
import { go } from "../shell/route.ts";
import { Sheet } from "../shell/Sheet.tsx";
import { tell, tellFailure } from "../shell/Toast.tsx";
import type { Incident } from "../store/database.ts";
import { handOver, isSameName } from "../store/people.ts";
import { changeSettings, type Named, settings } from "../store/settings.ts";

const ROLES = {
  responder: "Responder: reads the plan, its own forms, and messages to or from you.",
  radio: "Radio operator: reads every form but other people's ratings.",
  command: "Command: reads every form, ratings included.",
  admin: "Admin: runs the incident.",
};

function roleIn({ link, role }: Incident): string {
  if (link !== "joined") return "None, until it has joined.";
  return role ? ROLES[role] : "Not known until it has synced.";
}

export function passTo(person: Named): Promise<void> {
  return handOver(person).then(() => {
    go("");
    tell(`${person.name} now has this device.`);
  }, tellFailure);
}

export function Holder({ incident }: { incident: Incident }) {
  const { name, position } = settings.value;
  const [sheet, setSheet] = useState<"hand over" | "correct">();
  const close = () => setSheet(undefined);
  return (
    <section class="card">
      <h2>Who is using it</h2>
      <dl class="holder">
        <dt>Your name</dt>
        <dd>{name || "Not given"}</dd>
        <dt>Your position</dt>
        <dd>{position || "Not given"}</dd>
        <dt>This device's role</dt>
        <dd>{roleIn(incident)}</dd>
      </dl>
      <div class="buttons">
        <button type="button" onClick={() => setSheet("hand over")}>
          <Users /> Hand over to someone else
        </button>
        <button type="button" onClick={() => setSheet("correct")}>
          <Pencil /> Correct my name or position
        </button>
      </div>
      {sheet === "hand over" && <HandingOver incident={incident} onClose={close} />}
      {sheet === "correct" && <Correcting onClose={close} />}
    </section>
  );
}

function HandingOver({ incident, onClose }: { incident: Incident; onClose(): void }) {
  const { name, others, isAdmin } = settings.value;
  async function submit(person: Named): Promise<string | undefined> {
    if (isSameName(person.name, name))
      return `${name} has the device already. For a namesake, add an initial or a unit.`;
    await passTo(person);
  }
  return (
    <Sheet title="Hand over to someone else" onClose={onClose}>
      <NameForm whose="Their" action="Hand over" onSubmit={submit}>
        <p>
          What you have sent still syncs under your name. Your drafts are put by, and come back when
          you take the device again.
        </p>
        {(isAdmin || incident.reads_ratings) && (
          <Notice tone="waiting">
            {isAdmin
              ? "An admin is signed in. Sign out first, unless the next person may run every incident."
              : "The device keeps its command role, so the next person can read ratings. If they should not, have them join with their own code."}
          </Notice>
        )}
        <div class="buttons">
          {others
            .filter((each) => each.name)
            .map((each) => (
              <button key={each.id} type="button" onClick={() => passTo(each)}>
                Hand to {each.name}
              </button>
            ))}
        </div>
      </NameForm>
    </Sheet>
  );
}

function Correcting({ onClose }: { onClose(): void }) {
  async function submit(person: Named): Promise<string | undefined> {
    const other = settings.peek().others.find(({ name }) => isSameName(name, person.name));
    if (other)
      return `${other.name} is another user of this device. If that is you, use Hand over to someone else.`;
    await changeSettings(person).then(onClose, tellFailure);
  }
  return (
    <Sheet title="Correct my name or position" onClose={onClose}>
      <NameForm whose="Your" action="Save" given={settings.peek()} onSubmit={submit}>
        <p>
          For the same person: your drafts stay yours. What you have sent keeps the name that it
          had.
        </p>
      </NameForm>
    </Sheet>
  );
}

interface NameProps {
  whose: string;
  action: string;
  given?: Named;
  /** Gives what is wrong, if anything. */
  onSubmit(person: Named): Promise<string | undefined>;
  children: ComponentChildren;
}

function NameForm({ whose, action, given, onSubmit, children }: NameProps) {
  const [error, setError] = useState<string>();
  function submit(event: SubmitEvent): void {
    event.preventDefault();
    const answers = new FormData(event.currentTarget as HTMLFormElement);
    const answer = (key: string) => String(answers.get(key)).trim();
    void onSubmit({ name: answer("name"), position: answer("position") }).then(setError);
  }
  return (
    <form class="stack" onSubmit={submit}>
      {children}
      <Labelled label={`${whose} name`}>
        {(id) => <NameInput id={id} defaultValue={given?.name} />}
      </Labelled>
      <Labelled label={`${whose} position`}>
        {(id) => <input id={id} name="position" list="positions" defaultValue={given?.position} />}
      </Labelled>
      {error && <Notice tone="problem">{error}</Notice>}
      <div class="sheet-foot buttons">
        <button type="submit" class="primary">
          {action}
        </button>
      </div>
    </form>
  );
}
