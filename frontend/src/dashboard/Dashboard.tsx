import "./dashboard.css";
import "./panels.css";
import "./racks.css";
import "./wall.css";

import { useEffect, useMemo, useReducer, useState } from "preact/hooks";
import { FormRecord } from "../reader/FormPage.tsx";
import { Empty, Title } from "../shell/parts.tsx";
import { go } from "../shell/route.ts";
import { Sheet } from "../shell/Sheet.tsx";
import type { Incident } from "../store/database.ts";
import { settings } from "../store/settings.ts";
import { isWatching } from "../sync/engine.ts";
import { fetchForm } from "../sync/one-form.ts";
import { follow } from "./following.ts";
import { Heading } from "./Heading.tsx";
import { Overview } from "./Overview.tsx";
import { Quiet } from "./Quiet.tsx";
import { Racks } from "./Racks.tsx";
import { Situation } from "./Situation.tsx";
import { SceneContext } from "./scene.ts";
import { Timeline } from "./Timeline.tsx";
import { SetAside, Waiting } from "./Waiting.tsx";
import { Where } from "./Where.tsx";

const VIEWS = [
  { path: "overview", label: "Overview", View: Overview },
  { path: "resources", label: "Resources", View: Racks },
  { path: "quiet", label: "Last heard", View: Quiet },
  { path: "waiting", label: "Waiting", View: Waiting },
  { path: "situation", label: "Situation", View: Situation },
  { path: "map", label: "Map", View: () => <Where isFull /> },
  { path: "timeline", label: "Timeline", View: Timeline },
];

const REDRAW = 5_000;

interface Props {
  incident: Incident;
  view?: string;
  /** The form that is open over the view. */
  detail?: string;
}

/** What the server holds, and only that. */
export function Dashboard(props: Props) {
  const [{ link, id }, { token }] = [props.incident, settings.value];
  if (link === "joined" && token) return <Live key={`${id} ${token}`} token={token} {...props} />;
  return (
    <div class="page">
      <Title name="Dashboard" />
      <Empty>
        The dashboard shows what has reached the command post's server, which this device has not
        joined. <a href="#/join">Join with a code</a>.
      </Empty>
    </div>
  );
}

function Live({ incident, token, view: wanted, detail }: Props & { token: string }) {
  const following = useMemo(() => follow(incident.id, token), []);
  const [, redraw] = useReducer((turn: number) => turn + 1, 0);
  useEffect(() => {
    const timer = setInterval(redraw, REDRAW);
    return () => {
      clearInterval(timer);
      following.stop();
    };
  }, []);
  const board = following.board.value;
  useEffect(() => scrollTo(0, 0), [wanted ?? "overview"]);
  // Only an open form and a conflict are drawn from this device's own copy.
  const needsForms = Boolean(detail) || wanted === "waiting";
  useEffect(() => {
    isWatching.value = board?.isLive === true && !needsForms;
    return () => {
      isWatching.value = false;
    };
  }, [board?.isLive === true && !needsForms]);
  if (board === undefined) return null;
  const isWall = wanted === "wall";
  const { path, View } = VIEWS.find((each) => each.path === wanted) ?? {
    path: "overview",
    View: Overview,
  };
  const view = isWall ? "wall" : path;
  const serverNow = () => Date.now() - (board?.clockError ?? 0);
  const now = board?.isLive === false ? Date.parse(board.server_time) : serverNow();
  return (
    <div class="page dashboard" data-view={view}>
      <Heading incident={incident} board={board} now={serverNow()} isWall={isWall} />
      {!isWall && (
        <nav class="views" aria-label="Dashboard">
          {VIEWS.map((each) => (
            <a
              key={each.path}
              href={`#/dashboard/${each.path}`}
              aria-current={each.path === path ? "page" : undefined}
            >
              {each.label}
            </a>
          ))}
        </nav>
      )}
      {board ? (
        <SceneContext.Provider value={{ ...board, incident, now, serverNow, view }}>
          <SetAside />
          <View />
        </SceneContext.Provider>
      ) : (
        <Empty>The picture appears here when the server answers.</Empty>
      )}
      {detail && <FormSheet key={detail} incidentId={incident.id} formId={detail} view={view} />}
    </div>
  );
}

function FormSheet({
  incidentId,
  formId,
  view,
}: {
  incidentId: string;
  formId: string;
  view: string;
}) {
  const [isReady, setReady] = useState(false);
  useEffect(() => {
    const show = () => setReady(true);
    fetchForm(incidentId, formId).then(show, show);
  }, []);
  return (
    <Sheet title="Form" isTall onClose={() => go(`dashboard/${view}`, { replace: true })}>
      {isReady && <FormRecord formId={formId} />}
    </Sheet>
  );
}
