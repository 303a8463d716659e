import { FileDown } from "lucide-preact";
import { count } from "../catalogue/display.ts";
import { Labelled, Switch, Tag, Title } from "../shell/parts.tsx";
import { tell, tellFailure } from "../shell/Toast.tsx";
import { changeSettings, type Settings, settings } from "../store/settings.ts";
import { waiting } from "../sync/engine.ts";
import { signOut } from "../sync/joining.ts";
import { InstallOffer } from "./InstallOffer.tsx";
import { isStorageLasting, opensOffline } from "./install.ts";
import { download, unsentStrings } from "./unsent.ts";

const change = (changes: Partial<Settings>) => changeSettings(changes).catch(tellFailure);

async function saveUnsent(): Promise<void> {
  const strings = await unsentStrings();
  if (!strings.length) return tell("There is nothing to save: the server has it all.");
  download("icsweb-unsent.txt", new Blob([strings.join("\n"), "\n"], { type: "text/plain" }));
  tell(`Saved ${count(strings.length, "string")}. Paste the file's text at any radio desk.`);
}

export function Device() {
  const { name, position, theme, isAdmin } = settings.value;
  return (
    <div class="page narrow">
      <Title name="This device" />
      <section class="card">
        <h2>Who is using it</h2>
        <p class="hint">Filled into new forms, and recorded with what you send.</p>
        <Labelled label="Your name">
          {(id) => (
            <input
              id={id}
              defaultValue={name}
              onInput={(event) => change({ name: event.currentTarget.value })}
            />
          )}
        </Labelled>
        <Labelled label="Your position">
          {(id) => (
            <input
              id={id}
              list="positions"
              defaultValue={position}
              onInput={(event) => change({ position: event.currentTarget.value })}
            />
          )}
        </Labelled>
        <Switch
          label="Screen"
          isLabelShown
          value={theme}
          options={[
            ["auto", "Automatic"],
            ["day", "Day"],
            ["night", "Night"],
          ]}
          onChange={(chosen) => change({ theme: chosen })}
        />
      </section>
      <section class="card">
        <h2>Without a network</h2>
        <p class="tags">
          {opensOffline.value ? (
            <Tag tone="good">Opens offline</Tag>
          ) : (
            <Tag tone="waiting">Not yet kept for use offline</Tag>
          )}
          {isStorageLasting.value ? (
            <Tag tone="good">Storage is protected</Tag>
          ) : (
            <Tag tone="waiting">Storage is not protected</Tag>
          )}
          {waiting.value > 0 && (
            <Tag tone="waiting">{count(waiting.value, "item")} waiting to sync</Tag>
          )}
        </p>
        {isStorageLasting.value === false && (
          <p>
            The browser has not promised to keep this app's storage, and may clear it if the device
            runs out of space. Installing the app usually settles that. Until you can sync, a file
            is a safe second copy.
          </p>
        )}
        <div class="buttons">
          <InstallOffer />
          <button type="button" onClick={() => saveUnsent().catch(tellFailure)}>
            <FileDown /> Save unsent forms to a file
          </button>
        </div>
      </section>
      {isAdmin && (
        <section class="card">
          <h2>Signed in as an admin</h2>
          <p>Every incident is open to this device until you sign out.</p>
          <div class="buttons">
            <a class="button" href="/admin/">
              Open the admin
            </a>
            <button type="button" onClick={() => signOut().catch((error) => tell(error.message))}>
              Sign out
            </button>
          </div>
        </section>
      )}
    </div>
  );
}
