import type { ComponentChildren, InputHTMLAttributes } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { InstallOffer } from "../device/InstallOffer.tsx";
import { askForLastingStorage, mustInstallFirst } from "../device/install.ts";
import { Labelled, Notice, Title } from "../shell/parts.tsx";
import { settings } from "../store/settings.ts";

interface Props {
  title: string;
  /** The words on each button that submits. The key of the one chosen is the answer "action". */
  actions: Record<string, string>;
  onSubmit(answer: (name: string) => string): Promise<void>;
  children: ComponentChildren;
}

const inputsOf = (form: HTMLFormElement | null) => [...(form?.querySelectorAll("input") ?? [])];

/** A short page of questions, which keeps the answers and says why when submitting fails. */
export function Questions({ title, actions, onSubmit, children }: Props) {
  const [error, setError] = useState("");
  const [isBusy, setBusy] = useState(false);
  const form = useRef<HTMLFormElement>(null);
  const isChoice = Object.keys(actions).length > 1;
  useLayoutEffect(() => {
    // The keyboard would hide the advice to install first.
    if (mustInstallFirst) return;
    inputsOf(form.current)
      .find(({ required, value }) => required && !value)
      ?.focus();
  }, []);
  async function submit(event: SubmitEvent): Promise<void> {
    event.preventDefault();
    const action = (event.submitter as HTMLButtonElement).value;
    if (!action) {
      const inputs = inputsOf(form.current);
      return inputs[inputs.indexOf(document.activeElement as HTMLInputElement) + 1]?.focus();
    }
    const answers = new FormData(event.currentTarget as HTMLFormElement);
    answers.set("action", action);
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
      <form ref={form} class="card questions" onSubmit={submit}>
        {children}
        {error && <Notice tone="problem">{error}</Notice>}
        {/* Enter presses the first button. Where there is a choice, it must only move on. */}
        {isChoice && <button type="submit" hidden formNoValidate />}
        <div class="buttons">
          {Object.entries(actions).map(([action, words]) => (
            <button key={action} type="submit" class="primary" value={action} disabled={isBusy}>
              {words}
            </button>
          ))}
          <a class="button" href="#/incidents">
            Cancel
          </a>
        </div>
      </form>
    </div>
  );
}

/** One that white space alone does not satisfy. */
export const NameInput = (props: InputHTMLAttributes<HTMLInputElement>) => (
  <input name="name" required pattern=".*\S.*" autocomplete="off" {...props} />
);

export function WhoYouAre() {
  const { name, position } = settings.peek();
  return (
    <>
      <Labelled
        label="Your name"
        hint={name && `Another name hands the device over. What ${name} has not sent stays theirs.`}
      >
        {(id) => <NameInput id={id} autocomplete="name" defaultValue={name} />}
      </Labelled>
      <Labelled label="Your position" hint="If you have one yet. It is filled into your forms.">
        {(id) => <input id={id} name="position" list="positions" defaultValue={position} />}
      </Labelled>
    </>
  );
}
