import { useLayoutEffect } from "preact/hooks";
import { POSITIONS } from "../catalogue/index.ts";
import { Editor } from "../editor/Editor.tsx";
import { Catalogue } from "../forms/Catalogue.tsx";
import { Forms } from "../forms/Forms.tsx";
import { Incidents } from "../incidents/Incidents.tsx";
import { Join } from "../incidents/Join.tsx";
import { Start } from "../incidents/Start.tsx";
import type { Incident } from "../store/database.ts";
import { currentIncident, isResponder } from "../store/incidents.ts";
import { settings } from "../store/settings.ts";
import { Header } from "./Header.tsx";
import { lazy } from "./lazy.tsx";
import { Notices } from "./Notices.tsx";
import { Empty, Title } from "./parts.tsx";
import { route } from "./route.ts";
import { Toast } from "./Toast.tsx";

const Dashboard = lazy(async () => (await import("../dashboard/Dashboard.tsx")).Dashboard);
const Desk = lazy(async () => (await import("../desk/Desk.tsx")).Desk);
const Device = lazy(async () => (await import("../device/Device.tsx")).Device);
const FormPage = lazy(async () => (await import("../reader/FormPage.tsx")).FormPage);
const Guide = lazy(async () => (await import("../guides/Guide.tsx")).Guide);
const LeftHere = lazy(async () => (await import("../forms/LeftHere.tsx")).LeftHere);
const SignIn = lazy(async () => (await import("../incidents/SignIn.tsx")).SignIn);
const Plan = lazy(async () => (await import("../plan/Plan.tsx")).Plan);

const NoDashboard = () => (
  <div class="page narrow">
    <Title name="Dashboard" />
    <Empty>
      The dashboard is for the command post: radio operators, command and admins. This device joined
      as a responder. <a href="#/">See your forms</a>, or{" "}
      <a href="#/join">join with another code</a>.
    </Empty>
  </div>
);

function screenFor([place, detail, intent]: string[], incident: Incident | undefined) {
  if (place === "join") return <Join key={detail} code={detail} />;
  if (place === "start") return <Start form={detail} />;
  if (place === "sign-in") return <SignIn />;
  if (place === "guide") return <Guide name={detail} />;
  if (place === "incidents" || !incident) return <Incidents />;
  if (place === "new") return <Catalogue incident={incident} />;
  if (place === "edit" && detail)
    return <Editor key={detail + settings.value.holder} formId={detail} intent={intent} />;
  if (place === "form" && detail) return <FormPage key={detail} formId={detail} />;
  if (place === "desk") return <Desk key={incident.id} incident={incident} />;
  if (place === "dashboard" && isResponder(incident)) return <NoDashboard />;
  if (place === "dashboard") return <Dashboard incident={incident} view={detail} detail={intent} />;
  if (place === "plan") return <Plan incident={incident} />;
  if (place === "device") return <Device incident={incident} />;
  if (place === "left") return <LeftHere incident={incident} />;
  return <Forms incident={incident} />;
}

export function App() {
  const [incident, [place]] = [currentIncident.value, route.value];
  useLayoutEffect(() => scrollTo(0, 0), [place]);
  return (
    <div class="app" data-place={place}>
      <Header incident={incident} />
      <main>
        <Notices incident={incident} />
        {screenFor(route.value, incident)}
      </main>
      <Toast />
      <datalist id="positions">
        {[...POSITIONS].map(([code, title]) => (
          <option key={code} value={title} label={code} />
        ))}
      </datalist>
    </div>
  );
}
