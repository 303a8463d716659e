import { Download } from "lucide-preact";
import { Notice } from "../shell/parts.tsx";
import { mustInstallFirst, offerInstall } from "./install.ts";

export function InstallOffer() {
  if (mustInstallFirst) {
    return (
      <Notice tone="waiting">
        <strong>Install the app before you join or type.</strong> Tap Share, then Add to Home
        Screen, and open it from there. The installed app cannot see what was entered in Safari.
      </Notice>
    );
  }
  return (
    offerInstall.value && (
      <button type="button" onClick={offerInstall.value}>
        <Download /> Install the app
      </button>
    )
  );
}
