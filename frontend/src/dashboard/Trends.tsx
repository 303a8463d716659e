/** How it is going: the latest 209's figures, each with its trend. */

import { FilePlus } from "lucide-preact";
import { Empty } from "../shell/parts.tsx";
import { go } from "../shell/route.ts";
import { tell } from "../shell/Toast.tsx";
import { beginReport } from "./beginning.ts";
import { Fitted } from "./Fitted.tsx";
import { Panel } from "./Panel.tsx";
import { latestFirst } from "./picture.ts";
import { useScene } from "./scene.ts";
import { type Trend, trendsOf } from "./trends.ts";

const figure = (value: number) => value.toLocaleString("en", { maximumFractionDigits: 2 });

/** Time runs true to scale, and the foot of the plot is zero. */
function Plot({ trend: { label, points, unit } }: { trend: Trend }) {
  const { clock } = useScene();
  const times = points.map(({ at }) => Date.parse(at));
  const [start = 0, end = 0] = [times[0], times.at(-1)];
  const top = Math.max(...points.map(({ value }) => value), unit === "%" ? 100 : 0) || 1;
  const places = points.map(({ value }, index) => {
    const along = end > start ? ((times[index] ?? 0) - start) / (end - start) : 1;
    return `${(100 * along).toFixed(1)},${(100 - (100 * Math.max(value, 0)) / top).toFixed(1)}`;
  });
  const said = points.map(({ at, value }) => `${figure(value)} at ${clock(at)}`).join(", ");
  return (
    <svg class="plot" viewBox="0 0 100 100" preserveAspectRatio="none" role="img">
      <title>{`${label}: ${said}`}</title>
      <polygon points={`0,100 ${places.join(" ")} 100,100`} />
      <polyline points={places.join(" ")} />
      <path d={places.map((place) => `M${place}h0`).join("")} />
    </svg>
  );
}

function Figure({ trend, isFull }: { trend: Trend; isFull?: boolean }) {
  const { clock } = useScene();
  const { label, unit, points, isEstimate, isLatest } = trend;
  const [first, before, last] = [points[0], points.at(-2), points.at(-1)];
  if (!first || !last) return null;
  const step = before && last.value - before.value;
  return (
    <li class="trend" data-testid="trend">
      <span class="label">{label}</span>
      <p>
        <strong>
          {isEstimate && "≈"}
          {figure(last.value)}
        </strong>
        {unit && <span>{unit}</span>}
        {!isLatest ? (
          <small>at {clock(last.at)}</small>
        ) : (
          step !== undefined && (
            <small>
              {step ? `${step > 0 ? "▲" : "▼"} ${figure(Math.abs(step))}` : "no change"}
            </small>
          )
        )}
      </p>
      {before && <Plot trend={trend} />}
      {before && isFull && (
        <small class="ends">
          <span>
            {figure(first.value)} at {clock(first.at)}
          </span>
          <span>{clock(last.at)}</span>
        </small>
      )}
    </li>
  );
}

export function Trends({ isFull }: { isFull?: boolean }) {
  const { incident, picture, clock, hrefOf } = useScene();
  const reports = latestFirst(Object.values(picture.reports)).reverse();
  const last = reports.at(-1);
  const trends = trendsOf(reports).filter(
    ({ points }) => isFull || points.some(({ value }) => value),
  );
  const figures = trends.map((trend) => <Figure key={trend.label} trend={trend} isFull={isFull} />);
  const events = last?.values.significant_events;
  const write = () =>
    beginReport(last?.form_id, incident).then(
      (id) => {
        go(`edit/${id}`);
        if (last) tell(`This starts from the 209 of ${clock(last.at)}. Check every figure.`);
      },
      (error: Error) => tell(error.message),
    );
  return (
    <Panel
      title="How it is going"
      to={isFull ? undefined : "situation"}
      note={last && <a href={hrefOf(last.form_id)}>209 of {clock(last.at)}</a>}
    >
      {!last && <Empty>The figures of each 209 appear here, with their trend.</Empty>}
      {typeof events === "string" && (isFull || !trends.length) && (
        <p class="as-written" dir="auto">
          {events}
        </p>
      )}
      {trends.length > 0 &&
        (isFull ? (
          <ul class="trends">{figures}</ul>
        ) : (
          <Fitted class="trends" turns>
            {figures}
          </Fitted>
        ))}
      {isFull && (
        <button type="button" onClick={write}>
          <FilePlus /> {last ? "Write the next 209" : "Write a 209"}
        </button>
      )}
    </Panel>
  );
}
