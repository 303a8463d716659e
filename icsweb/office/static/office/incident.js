// Offers what an admin would otherwise type: this computer's zone, and the next period.

document.addEventListener("DOMContentLoaded", () => {
  const zones = document.getElementById("id_time_zone");
  const here = Intl.DateTimeFormat().resolvedOptions().timeZone;
  if (zones && !zones.value && [...zones.options].some(({ value }) => value === here))
    zones.value = here;
});

document.addEventListener("formset:added", ({ target: row, detail }) => {
  if (detail.formsetName !== "periods") return;
  const box = (line, name) => line?.querySelector(`[name^="periods-"][name$="-${name}"]`);
  // Read as UTC, so that the next period has the same hours on the wall clock.
  const [from, to] = ["from", "to"].map((end) => {
    const [day, time] = ["date", "time"].map(
      (part) => box(row.previousElementSibling, `${end}_${part}`)?.value,
    );
    return Date.parse(`${day}T${time?.replace(/\D/g, "").padStart(4, "0").replace(/../, "$&:")}Z`);
  });
  if (!(to > from)) return;
  for (const [end, moment] of Object.entries({ from: to, to: to + to - from })) {
    const written = new Date(moment).toISOString();
    box(row, `${end}_date`).value = written.slice(0, 10);
    box(row, `${end}_time`).value = written.slice(11, 16);
  }
});
