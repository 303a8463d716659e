/** Requests to the server. Anything that is not plainly the server's own answer is "unreachable". */

import createClient from "openapi-fetch";
import { isObject } from "../catalogue/values.ts";
import type { paths } from "../generated/api.ts";
import { settings } from "../store/settings.ts";

export const PATIENCE = 30_000;

export function withToken(request: Request, signal: AbortSignal): Promise<Response> {
  const { token } = settings.peek();
  if (token) request.headers.set("Authorization", `Bearer ${token}`);
  return fetch(request, { signal });
}

export const server = createClient<paths>({
  baseUrl: globalThis.location?.origin,
  cache: "no-store",
  fetch: (request) => withToken(request, AbortSignal.timeout(PATIENCE)),
});

export class Unreachable extends Error {
  constructor() {
    super("The server did not answer. Check that this device is on the command post's network.");
  }
}

/** The server answered, and said no. `code` is one of icsweb/errors.py. */
export class Refused extends Error {
  readonly code: string;

  constructor(code: string, message: string) {
    super(message);
    this.code = code;
  }
}

/** `isGenuine` tells the answer from that of a captive portal, which also says 200. */
export async function answerTo<Data>(
  request: Promise<{ data?: Data; error?: unknown }>,
  isGenuine: (data: Data) => unknown,
): Promise<Data> {
  const { data, error } = await request.catch(() => ({ data: undefined, error: undefined }));
  if (isObject(error) && typeof error.code === "string" && typeof error.message === "string") {
    throw new Refused(error.code, error.message);
  }
  if (!data || !isGenuine(data)) throw new Unreachable();
  return data;
}
