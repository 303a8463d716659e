import { ArrowLeft } from "lucide-preact";
import { cameFrom } from "./route.ts";

const NAMES: Record<string, string> = {
  plan: "Action plan",
  desk: "Radio desk",
  dashboard: "Dashboard",
};

export const BackLink = () => (
  <a class="aside" href={`#/${cameFrom()}`}>
    <ArrowLeft /> {NAMES[cameFrom().split("/")[0] ?? ""] ?? "Forms"}
  </a>
);
