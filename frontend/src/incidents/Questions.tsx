import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";
import { InstallOffer } from "../device/InstallOffer.tsx";
import { askForLastingStorage, mustInstallFirst } from "../device/install.ts";
import { Labelled, Notice, Title } from "../shell/parts.tsx";
import { settings } from "../store/settings.ts";

interface Props {
  title: string;
  action: string;
  onSubmit(answer: (name: string) => string): Promise<void>;
  children: ComponentChildren;
}

/** A short page of questions, which keeps the answers and says why when submitting fails. */
export function Questions({ title, action, onSubmit, children }: Props) {
  const [error, setError] = useState("");
  const [isBusy, setBusy] = useState(false);
  async function submit(event: SubmitEvent): Promise<void> {
    event.preventDefault();
    const answers = new FormData(event.currentTarget as HTMLFormElement);
    setBusy(true);
    try {
      await onSubmit((name) => String(answers.get(name) ?? ""));
      void askForLastingStorage();
    } catch (failure) {
      setError((failure as Error).message);
    }
    setBusy(false);
  }
  return (
    <div class="page narrow">
      <Title name={title} />
      {mustInstallFirst && <InstallOffer />}
      <form class="card" onSubmit={submit}>
        {children}
        {error && <Notice tone="problem">{error}</Notice>}
        <div class="buttons">
          <button type="submit" class="primary" disabled={isBusy}>
            {action}
          </button>
          <a class="button" href="#/incidents">
            Cancel
          </a>
        </div>
      </form>
    </div>
  );
}

export function WhoYouAre() {
  const { name, position } = settings.peek();
  return (
    <>
      <Labelled
        label="Your name"
        hint={name && `Another name hands the device over. What ${name} has not sent stays theirs.`}
      >
        {(id) => (
          <input
            id={id}
            name="name"
            required
            pattern=".*\S.*"
            autocomplete="name"
            defaultValue={name}
          />
        )}
      </Labelled>
      <Labelled label="Your position" hint="If you have one yet. It is filled into your forms.">
        {(id) => <input id={id} name="position" list="positions" defaultValue={position} />}
      </Labelled>
    </>
  );
}
