/** One photo up or down, in slices as large as the link carries, from wherever it last stopped. */

import CRC32 from "crc-32";
import { database, type Transfer, writing } from "../store/database.ts";
import { keepPhoto, photoBytes } from "../store/photos.ts";
import { Pace, SMALLEST_SLICE } from "./pace.ts";
import { answerTo, PATIENCE, server, Unreachable, withToken } from "./server.ts";

const ROUTE = "/api/v1/incidents/{incident_id}/forms/{form_id}/photos/{photo_id}/slices";
const LARGEST_SLICE = 256_000;

// A link is often thinner one way than the other.
const upward = new Pace(SMALLEST_SLICE, LARGEST_SLICE);
const downward = new Pace(SMALLEST_SLICE, LARGEST_SLICE);

type Fetch = (request: Request) => Promise<Response>;

const checkOf = (bytes: Uint8Array): number => CRC32.buf(bytes) >>> 0;

const pathOf = ({ incidentId, formId, id }: Transfer) => ({
  incident_id: incidentId,
  form_id: formId,
  photo_id: id,
});

const note = ({ formId, id }: Transfer, changes: Partial<Transfer>) =>
  writing(() => database.transfers.update([formId, id], changes));

export const move = (transfer: Transfer, yielding: AbortSignal): Promise<void> =>
  (transfer.stage === "waiting" ? upload : download)(transfer, yielding);

/** One request for at most `left` bytes, made smaller until it gets through or cannot be. */
async function carry<Answer>(
  pace: Pace,
  left: number,
  yielding: AbortSignal,
  ask: (size: number, fetch: Fetch) => Promise<Answer>,
): Promise<Answer> {
  for (;;) {
    yielding.throwIfAborted();
    const [size, attempt] = [Math.min(pace.size, left), new AbortController()];
    // AbortSignal.any, which Safari lacks before 17.4.
    const stop = () => attempt.abort();
    const timer = setTimeout(stop, PATIENCE);
    yielding.addEventListener("abort", stop);
    const asked = ask(size, (request) => withToken(request, attempt.signal));
    try {
      // Giving way to text says nothing of the link.
      return await pace.follow(
        asked.catch((error) => Promise.reject(yielding.reason ?? error)),
        size,
      );
    } catch (error) {
      if (!(error instanceof Unreachable) || size <= SMALLEST_SLICE) throw error;
    } finally {
      clearTimeout(timer);
      yielding.removeEventListener("abort", stop);
    }
  }
}

async function upload(transfer: Transfer, yielding: AbortSignal): Promise<void> {
  const bytes = new Uint8Array((await photoBytes(transfer.id)) ?? []);
  const whole = { check: checkOf(bytes), length: bytes.length };
  // The first slice is empty. It asks what the server holds, and costs nothing if it is refused.
  for (let [start, left] = [0, 0]; ; left = bytes.length - start) {
    const { receipt, held } = await carry(upward, left, yielding, (size, fetch) => {
      const request = server.PUT(ROUTE, {
        params: { path: pathOf(transfer), query: { ...whole, start } },
        body: "",
        bodySerializer: () => bytes.slice(start, start + size),
        headers: { "Content-Type": "application/octet-stream" },
        fetch,
      });
      return answerTo(
        request,
        (data) => data.receipt?.id === transfer.id || data.held !== undefined,
      );
    });
    if (receipt?.id === transfer.id) break;
    // The server has lost the rest, or the whole failed its check. The next round asks again.
    if (typeof held !== "number" || (left && held <= start)) throw new Unreachable();
    start = held;
  }
  await note(transfer, { stage: "receipted" });
}

async function download(transfer: Transfer, yielding: AbortSignal): Promise<void> {
  let held = new Uint8Array(transfer.held ?? []);
  for (;;) {
    const { slice, length, check } = await carry(downward, LARGEST_SLICE, yielding, (size, fetch) =>
      fetchSlice(transfer, { start: held.length, size }, fetch),
    );
    const longer = new Uint8Array(held.length + slice.length);
    longer.set(held);
    longer.set(slice, held.length);
    held = longer;
    const isLast = held.length >= length || !slice.length;
    if (isLast && checkOf(held) !== check) return void (await note(transfer, { held: undefined }));
    const isStillWanted = await writing(async () => {
      const changes = isLast
        ? { stage: "fetched" as const, held: undefined }
        : { held: held.buffer };
      // What was pulled may have been dropped meanwhile, and this photo with it.
      const isKnown = await note(transfer, changes);
      if (isKnown && isLast) await keepPhoto(held.buffer, transfer.id);
      return isKnown;
    });
    if (isLast || !isStillWanted) return;
  }
}

async function fetchSlice(
  transfer: Transfer,
  query: { start: number; size: number },
  fetch: Fetch,
) {
  const params = { path: pathOf(transfer), query };
  const request = server.GET(ROUTE, { params, parseAs: "arrayBuffer", fetch }).then((answer) => {
    const { data = new ArrayBuffer(0), error, response } = answer;
    const said = (name: string) => Number.parseInt(response.headers.get(name) ?? "", 10);
    const [length, check] = [said("Whole-Length"), said("Whole-Check")];
    return { error, data: { slice: new Uint8Array(data), length, check } };
  });
  return answerTo(request, ({ length }) => length > 0);
}
