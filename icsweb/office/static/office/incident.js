// The times on an incident's page: its zone, and the next period's.

document.addEventListener("DOMContentLoaded", () => {
  const zones = document.getElementById("id_time_zone");
  const here = Intl.DateTimeFormat().resolvedOptions().timeZone;
  if (zones && !zones.value && [...zones.options].some(({ value }) => value === here))
    zones.value = here;
});

// A zone's rules change, and a laptop that has been in a cupboard may not have heard.
document.addEventListener("DOMContentLoaded", () => {
  const notice = document.getElementById("zones-differ");
  if (!notice) return;
  const style = { timeZone: notice.dataset.zone, timeZoneName: "longOffset" };
  const ours = new Date().toLocaleString("en", style).split("GMT")[1].replace(":", "") || "+0000";
  notice.hidden = ours === notice.dataset.offset;
});

const SHIFT = 12 * 3600_000;

/** Read as UTC, so that the next period has the same hours on the wall clock. */
const onTheWall = (day, time) =>
  Date.parse(`${day}T${time?.replace(/\D/g, "").padStart(4, "0").replace(/../, "$&:")}Z`);

function thisHour() {
  const timeZone = document.getElementById("id_time_zone").value || undefined;
  // Swedish writes the year first, and has the 24-hour clock.
  const [day, time] = new Date().toLocaleString("sv", { timeZone }).split(" ");
  return onTheWall(day, `${time.slice(0, 2)}00`);
}

document.addEventListener("formset:added", ({ target: row, detail }) => {
  if (detail.formsetName !== "periods") return;
  const box = (line, name) => line?.querySelector(`[name^="periods-"][name$="-${name}"]`);
  const last = ["from", "to"].map((end) => {
    const [day, time] = ["date", "time"].map(
      (part) => box(row.previousElementSibling, `${end}_${part}`)?.value,
    );
    return onTheWall(day, time);
  });
  const [from, length] = last[1] > last[0] ? [last[1], last[1] - last[0]] : [thisHour(), SHIFT];
  for (const [end, moment] of Object.entries({ from, to: from + length })) {
    const written = new Date(moment).toISOString();
    box(row, `${end}_date`).value = written.slice(0, 10);
    box(row, `${end}_time`).value = written.slice(11, 16);
  }
  box(row, "from_date").focus();
});
