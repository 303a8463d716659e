import { localTime } from "../catalogue/clock.ts";
import type { Period } from "../derive/periods.ts";
import { Printing } from "../paper/Printing.tsx";
import type { Incident } from "../store/database.ts";
import { photosIn } from "../store/photos.ts";
import { includedIn, type Kind } from "./contents.ts";
import { planPages } from "./cover.ts";

interface Props {
  incident: Incident;
  period: Period;
  contents: Kind[];
  onClose(): void;
}

export function PlanSheet({ incident, period, contents, onClose }: Props) {
  const { date, time } = localTime(incident.time_zone);
  const plan = { incident, period, contents, at: `${date} ${time}` };
  return (
    <Printing
      title="Print the plan"
      name={["IAP", period.from?.replace("T", " "), incident.name].filter(Boolean).join(" ")}
      photoIds={includedIn(contents).flatMap(({ values }) => photosIn(values))}
      pagesFor={(size, photos) => planPages(plan, photos, size)}
      onClose={onClose}
    />
  );
}
