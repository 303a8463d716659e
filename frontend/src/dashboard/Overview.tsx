/** Every question on one screen. The wall shows this. */

import { QuietPanel } from "./Quiet.tsx";
import { RackPanel } from "./Racks.tsx";
import { cardsOf, isHere, isQuiet, peopleIn } from "./resources.ts";
import { PlanPanel } from "./Situation.tsx";
import { useScene } from "./scene.ts";
import { LatestPanel } from "./Timeline.tsx";
import { Trends } from "./Trends.tsx";
import { WaitingPanel, waitingCount } from "./Waiting.tsx";
import { Where } from "./Where.tsx";

function Figures() {
  const scene = useScene();
  const here = cardsOf(scene.picture).filter(isHere);
  const counted = (status: string) => here.filter((card) => card.status === status).length;
  const quiet = here.filter((card) => isQuiet(card, scene)).length;
  const figures: [words: string, figure: number, view: string, tone?: string][] = [
    ["Urgent", scene.picture.counts.urgent ?? 0, "waiting", "problem"],
    ["Waiting", waitingCount(scene.picture), "waiting", "waiting"],
    [quiet === 1 ? "Crew quiet" : "Crews quiet", quiet, "quiet", "problem"],
    ["People", peopleIn(here), "resources"],
    ["Assigned", counted("assigned"), "resources"],
    ["Available", counted("available"), "resources"],
    ["Out of service", counted("out_of_service"), "resources"],
  ];
  return (
    <div class="figures">
      {figures.map(([words, figure, view, tone]) => (
        <a
          key={words}
          href={`#/dashboard/${view}`}
          class={figure ? tone : undefined}
          data-testid="figure"
        >
          <strong>{figure.toLocaleString("en")}</strong> {words}
        </a>
      ))}
    </div>
  );
}

export function Overview() {
  return (
    <>
      <Figures />
      <div class="overview">
        <WaitingPanel />
        <RackPanel />
        <Where />
        <QuietPanel />
        <LatestPanel />
        <PlanPanel />
        <Trends />
      </div>
    </>
  );
}
