/** The socket only makes syncing prompter. Whatever it misses, the next pull brings. */

const FIRST_RETRY = 1_000;
const LONGEST_RETRY = 8_000;

/** Calls `onNews` when the incident may have changed, until the function given back is called. */
export function listen(
  incidentId: string,
  token: string,
  onNews: (cursor?: number) => void,
): () => void {
  const address = `${location.origin.replace(/^http/, "ws")}/api/v1/incidents/${incidentId}/socket`;
  let socket: WebSocket;
  let timer: ReturnType<typeof setTimeout>;
  let retryAfter = FIRST_RETRY;

  function connect(): void {
    let wasOpen = false;
    socket = new WebSocket(address, ["icsweb", `token.${token}`]);
    socket.onmessage = ({ data }) => onNews(JSON.parse(data).cursor);
    socket.onopen = () => {
      [wasOpen, retryAfter] = [true, FIRST_RETRY];
      onNews();
    };
    socket.onclose = () => {
      // Asking now shows at once whether the server has gone.
      if (wasOpen) onNews();
      timer = setTimeout(connect, retryAfter);
      retryAfter = Math.min(2 * retryAfter, LONGEST_RETRY);
    };
  }

  connect();
  return () => {
    clearTimeout(timer);
    socket.onclose = null;
    socket.close();
  };
}
