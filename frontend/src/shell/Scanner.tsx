import { useEffect, useRef } from "preact/hooks";

const LOOK_EVERY = 80;

/** Shows the rear camera and reports each QR code that it reads, or that it failed to open. */
export function Scanner({ onResult }: { onResult(text: string | Error): void }) {
  const video = useRef<HTMLVideoElement>(null);
  const latest = useRef(onResult);
  latest.current = onResult;
  useEffect(() => {
    let isWanted = true;
    async function scan(player: HTMLVideoElement): Promise<void> {
      const { QRCanvas, rearCamera } = await import("qr/dom.js");
      const [camera, canvas] = [await rearCamera(player), new QRCanvas()];
      try {
        while (isWanted) {
          const text = player.videoWidth ? await camera.readFrame(canvas, true) : undefined;
          if (typeof text === "string" && isWanted) latest.current(text);
          await new Promise((resolve) => setTimeout(resolve, LOOK_EVERY));
        }
      } finally {
        camera.stop();
      }
    }
    if (video.current)
      scan(video.current).catch((error) => isWanted && onResult(new Error(String(error))));
    return () => {
      isWanted = false;
    };
  }, []);
  return (
    <video
      ref={video}
      class="scanner"
      muted
      playsInline
      aria-label="Point the camera at the QR code"
    />
  );
}
