/** The dashboard's top: how fresh the picture is, and the controls of the screen itself. */

import { Expand, Moon, Shrink, Sun, WifiOff } from "lucide-preact";
import { useEffect } from "preact/hooks";
import { localTime, zoneName } from "../catalogue/clock.ts";
import { ModeTag } from "../shell/Header.tsx";
import { Tag, Title } from "../shell/parts.tsx";
import { go } from "../shell/route.ts";
import { tellFailure } from "../shell/Toast.tsx";
import type { Incident } from "../store/database.ts";
import { changeSettings, settings } from "../store/settings.ts";
import { Chime } from "./Chime.tsx";
import type { Followed } from "./following.ts";
import { Publishing } from "./Publishing.tsx";
import { periodWords } from "./plan.ts";
import { clockAt, spanOf } from "./times.ts";

interface Props {
  incident: Incident;
  board: Followed | null;
  /** The server's clock, running. */
  now: number;
  isWall: boolean;
}

function useWall(isWall: boolean): void {
  useEffect(() => {
    if (!isWall) return;
    let lock: Promise<WakeLockSentinel | undefined> | undefined;
    // The lock lapses whenever the page is hidden.
    const stayAwake = () => {
      lock = navigator.wakeLock?.request().catch(() => undefined);
    };
    stayAwake();
    document.addEventListener("visibilitychange", stayAwake);
    return () => {
      document.removeEventListener("visibilitychange", stayAwake);
      void lock?.then((held) => held?.release());
      if (document.fullscreenElement) void document.exitFullscreen();
    };
  }, [isWall]);
}

function toWall(): void {
  go("dashboard/wall");
  document.documentElement.requestFullscreen?.().catch(() => {});
}

function Theme() {
  const { theme } = settings.value;
  const isNight =
    theme === "auto" ? matchMedia("(prefers-color-scheme: dark)").matches : theme === "night";
  return (
    <button
      type="button"
      class="quiet"
      onClick={() => changeSettings({ theme: isNight ? "day" : "night" }).catch(tellFailure)}
    >
      {isNight ? <Sun /> : <Moon />} {isNight ? "Day" : "Night"}
    </button>
  );
}

export function Heading({ incident, board, now, isWall }: Props) {
  const zone = incident.time_zone;
  useWall(isWall);
  return (
    <>
      <div class="board-heading">
        <Title name="Dashboard">{isWall ? incident.name : "Dashboard"}</Title>
        {isWall && <ModeTag mode={incident.mode} />}
        <p class="period">{periodWords({ incident, now })}</p>
        {incident.closed_at && <Tag tone="waiting">Closed</Tag>}
        {board?.isLive && <Tag tone="good">Live, in {zoneName(zone)}</Tag>}
        <Publishing incident={incident} />
        <div class="controls">
          <Chime picture={board?.picture} />
          <Theme />
          {isWall ? (
            <a class="button" href="#/dashboard">
              <Shrink /> Leave
            </a>
          ) : (
            <button type="button" class="to-wall" onClick={toWall}>
              <Expand /> Wall
            </button>
          )}
        </div>
        {isWall && <time class="wall-clock">{localTime(zone, now).time}</time>}
      </div>
      {board && !board.isLive && (
        <p class="stale" role="status">
          <WifiOff />
          <strong>Not live: as of {clockAt(zone, board.server_time, now)}</strong>
          <span>
            No word from the server for {spanOf(now - Date.parse(board.server_time))}. This catches
            up by itself.
          </span>
        </p>
      )}
    </>
  );
}
