import { useEffect, useRef } from "preact/hooks";

const LOOK_EVERY = 150;

/** Shows the rear camera until it reads a QR code, or fails to open. */
export function Scanner({ onResult }: { onResult(text: string | Error): void }) {
  const video = useRef<HTMLVideoElement>(null);
  useEffect(() => {
    let isWanted = true;
    async function scan(player: HTMLVideoElement): Promise<void> {
      const { QRCanvas, rearCamera } = await import("qr/dom.js");
      const [camera, canvas] = [await rearCamera(player), new QRCanvas()];
      try {
        while (isWanted) {
          const text = player.videoWidth ? await camera.readFrame(canvas, true) : undefined;
          if (typeof text === "string") return onResult(text);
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
