import { useState } from "preact/hooks";
import { catalogue, type Definition } from "../catalogue/index.ts";
import { Empty, SearchBox, Title } from "../shell/parts.tsx";
import { go } from "../shell/route.ts";
import { tellFailure } from "../shell/Toast.tsx";
import type { Incident } from "../store/database.ts";
import { beginForm } from "../store/drafts.ts";
import { headerOf } from "./prefill.ts";
import { matches } from "./search.ts";

export function NewFormTile({
  definition,
  incident,
  withPurpose,
}: {
  definition: Definition;
  incident: Incident;
  withPurpose?: boolean;
}) {
  const { form, title, purpose } = definition;
  const begin = () =>
    beginForm(incident.id, form, headerOf(definition, incident)).then(
      (id) => go(`edit/${id}`),
      tellFailure,
    );
  return (
    <button type="button" class="tile" onClick={begin}>
      <span class="unseen">New </span>
      <span class="form-number">{form}</span>
      <strong>{title}</strong>
      {withPurpose && <small>{purpose}</small>}
    </button>
  );
}

export function Catalogue({ incident }: { incident: Incident }) {
  const [query, setQuery] = useState("");
  const found = [...catalogue.values()].filter(({ form, title, purpose }) =>
    matches(query, () => [form, title, purpose]),
  );
  return (
    <div class="page">
      <Title name="Start a form" />
      <SearchBox label="Find a form by number or name" value={query} onInput={setQuery} />
      <div class="tiles">
        {found.map((definition) => (
          <NewFormTile
            key={definition.form}
            definition={definition}
            incident={incident}
            withPurpose
          />
        ))}
      </div>
      {!found.length && <Empty>No form has that number or name.</Empty>}
    </div>
  );
}
