import "./device.css";

import { count } from "../catalogue/display.ts";
import { Switch, Tag, Title } from "../shell/parts.tsx";
import { tell, tellFailure } from "../shell/Toast.tsx";
import type { Incident } from "../store/database.ts";
import { changeSettings, type Settings, settings } from "../store/settings.ts";
import { waiting } from "../sync/engine.ts";
import { signOut } from "../sync/joining.ts";
import { Holder } from "./Holder.tsx";
import { InstallOffer } from "./InstallOffer.tsx";
import { isStorageLasting, opensOffline } from "./install.ts";
import { Unsent } from "./Unsent.tsx";

const change = (changes: Partial<Settings>) => changeSettings(changes).catch(tellFailure);

export function Device({ incident }: { incident: Incident }) {
  const { theme, isAdmin } = settings.value;
  return (
    <div class="page narrow">
      <Title name="This device" />
      <Holder incident={incident} />
      <section class="card">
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
        </div>
      </section>
      <Unsent />
      <section class="card">
        <h2>Help</h2>
        <div class="asides">
          <a class="aside" href="#/guide/responder">
            A responder's guide
          </a>
          <a class="aside" href="#/guide/radio-operator">
            A radio operator's guide
          </a>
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
