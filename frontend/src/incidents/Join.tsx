import { ScanLine } from "lucide-preact";
import { useState } from "preact/hooks";
import { lazy } from "../shell/lazy.tsx";
import { Labelled, Notice } from "../shell/parts.tsx";
import { go } from "../shell/route.ts";
import { join } from "../sync/joining.ts";
import { Questions, WhoYouAre } from "./Questions.tsx";

const Scanner = lazy(async () => (await import("../shell/Scanner.tsx")).Scanner);

/** A code, or a whole join link. */
const codeIn = (text: string): string => text.split("#/join/").at(-1) ?? "";

export function Join({ code: given = "" }: { code?: string }) {
  const [code, setCode] = useState(given);
  const [isScanning, setScanning] = useState(false);
  const [scanTrouble, setScanTrouble] = useState("");
  function scanned(text: string | Error): void {
    const isJoinLink = typeof text === "string" && text.includes("#/join/");
    setScanning(false);
    if (isJoinLink) setCode(codeIn(text));
    else if (text instanceof Error)
      setScanTrouble("The camera could not be opened. Allow it in the browser, or type the code.");
    else setScanTrouble("That QR code is not a join code.");
  }
  return (
    <Questions
      title="Join an incident"
      actions={{ join: "Join" }}
      onSubmit={async (answer) => {
        await join({
          code: codeIn(code),
          name: answer("name").trim(),
          position: answer("position").trim(),
        });
        go("", { replace: true });
      }}
    >
      <Labelled label="Join code" hint="Ten letters and digits, from the command post.">
        {(id) => (
          <div class="with-button">
            <input
              id={id}
              class="code"
              required
              autocomplete="off"
              autocapitalize="characters"
              spellcheck={false}
              value={code}
              onInput={(event) => setCode(event.currentTarget.value)}
            />
            <button
              type="button"
              onClick={() => {
                setScanTrouble("");
                setScanning(!isScanning);
              }}
            >
              <ScanLine /> {isScanning ? "Stop" : "Scan QR"}
            </button>
          </div>
        )}
      </Labelled>
      {isScanning && <Scanner onResult={scanned} />}
      {scanTrouble && <Notice tone="problem">{scanTrouble}</Notice>}
      <WhoYouAre />
    </Questions>
  );
}
