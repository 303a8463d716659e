const { app, now } = document.body.dataset;
const DAY = 86_400_000;
const all = (selector) => document.querySelectorAll(selector);

function platform() {
  const agent = navigator.userAgent;
  if (/Android/.test(agent)) return "android";
  // An iPad says that it is a Mac, and an Android tablet may say that it is a Linux desktop.
  if (/iPad|iPhone/.test(agent)) return "apple";
  if (/Windows/.test(agent)) return "windows";
  if (navigator.maxTouchPoints > 1 && /Macintosh/.test(agent)) return "apple";
  return navigator.maxTouchPoints > 1 && /Linux/.test(agent) ? "android" : "other";
}

function showSteps(chosen) {
  for (const part of all("[data-for]")) part.hidden = !part.dataset.for.includes(chosen);
}

function showState(state) {
  for (const notice of all("[data-state]")) notice.hidden = notice.dataset.state !== state;
  document.getElementById("trusting").hidden = state === "trusted";
  // Until then it would lead to a warning, which people pass.
  document.getElementById("open").classList.toggle("early", state !== "trusted");
}

/** A fetch also succeeds once a warning was passed. A service worker does not. */
async function checkKeeping() {
  try {
    await navigator.serviceWorker.register("/sw.js");
    showState("trusted");
  } catch {
    showState("not-kept");
    setTimeout(checkKeeping, 3000);
  }
}

async function awaitTrust() {
  try {
    await fetch(`${app}setup/probe`, { cache: "no-store", signal: AbortSignal.timeout?.(5000) });
    location.replace(`${app}setup/${location.hash}`);
  } catch {
    setTimeout(awaitTrust, 2000);
  }
}

if (document.getElementById("open")) {
  for (const choice of all("[name=platform]")) {
    choice.checked = choice.value === platform();
    choice.addEventListener("change", () => showSteps(choice.value));
  }
  showSteps(platform());
  document.getElementById("clock").hidden = Math.abs(Date.now() - Date.parse(now)) < DAY;
  // A join link that was opened over plain HTTP is sent here, and keeps its code.
  document.getElementById("open").hash = location.hash;
}
if (document.getElementById("trust")) {
  showState("untrusted");
  if (`${location.origin}/` === app) checkKeeping();
  else awaitTrust();
}
