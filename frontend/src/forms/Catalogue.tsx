import { useState } from "preact/hooks";
import { catalogue } from "../catalogue/index.ts";
import { Empty, SearchBox, Title } from "../shell/parts.tsx";
import type { Incident } from "../store/database.ts";
import { matches } from "./search.ts";
import { NewFormTile } from "./Tiles.tsx";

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
