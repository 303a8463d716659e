import {
  ChevronDown,
  ClipboardList,
  Cloud,
  CloudOff,
  LayoutDashboard,
  RadioTower,
  RefreshCw,
  Settings,
} from "lucide-preact";
import type { Incident } from "../store/database.ts";
import { isResponder } from "../store/incidents.ts";
import { connection, waiting } from "../sync/engine.ts";
import { route } from "./route.ts";

const PLACES = [
  {
    path: "",
    label: "Forms",
    icon: ClipboardList,
    within: ["", "new", "edit", "form", "plan", "left"],
  },
  { path: "desk", label: "Radio desk", icon: RadioTower, within: ["desk"] },
  { path: "dashboard", label: "Dashboard", icon: LayoutDashboard, within: ["dashboard"] },
  { path: "device", label: "Device", icon: Settings, within: ["device"] },
];

export function ModeTag({ mode }: Pick<Incident, "mode">) {
  return mode === "actual" ? null : <span class="mode">{mode.toUpperCase()}</span>;
}

export function Header({ incident }: { incident?: Incident }) {
  return (
    <header class="header">
      <a
        class="incident"
        href="#/incidents"
        aria-label={incident && `${incident.name}: change incident`}
      >
        <img src="/icon.svg" alt="" />
        <strong>{incident?.name ?? "icsweb"}</strong>
        {incident && <ChevronDown />}
      </a>
      {incident && <ModeTag mode={incident.mode} />}
      {incident && (
        <nav aria-label="Main">
          {PLACES.filter(({ path }) => path !== "dashboard" || !isResponder(incident)).map(
            ({ path, label, icon: Icon, within }) => (
              <a
                key={path}
                href={`#/${path}`}
                aria-current={within.includes(route.value[0] ?? "") ? "page" : undefined}
              >
                <Icon />
                {label}
              </a>
            ),
          )}
        </nav>
      )}
      {incident && <Connection incident={incident} />}
    </header>
  );
}

function Connection({ incident }: { incident: Incident }) {
  let [Icon, words] = [CloudOff, "Offline"];
  if (incident.link !== "joined") words = "Not joined";
  else if (connection.value === "unknown") [Icon, words] = [RefreshCw, "Connecting"];
  else if (connection.value === "online")
    [Icon, words] = waiting.value ? [RefreshCw, "Syncing"] : [Cloud, "Online"];
  return (
    <p class="connection" data-testid="connection">
      <Icon />
      {words}
    </p>
  );
}
