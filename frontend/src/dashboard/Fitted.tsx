import type { ComponentChildren } from "preact";
import { useEffect, useLayoutEffect, useRef, useState } from "preact/hooks";
import { useScene } from "./scene.ts";

const TURN = 12_000;

/** Where each page of these begins, in a box of that height. */
function pagesOf(items: HTMLElement[], height: number): number[] {
  const starts = [0];
  for (const { offsetTop, offsetHeight } of items) {
    const start = starts.at(-1) ?? 0;
    if (offsetTop + offsetHeight > start + height + 1 && offsetTop > start) starts.push(offsetTop);
  }
  return starts;
}

/**
 * As many items as fit, none cut in half, and a count of the others.
 * With `turns`, a wall screen, which nobody scrolls, shows the others in their turn.
 */
export function Fitted({
  class: style = "",
  total,
  turns,
  children,
}: {
  class?: string;
  total?: number;
  turns?: boolean;
  children: ComponentChildren;
}) {
  const box = useRef<HTMLUListElement>(null);
  const isTurning = useScene().view === "wall" && turns;
  const [turn, setTurn] = useState(0);
  const [rest, setRest] = useState("");
  function fit(): void {
    const list = box.current;
    if (!list) return;
    const items = [...list.children] as HTMLElement[];
    const starts = pagesOf(items, list.clientHeight);
    const page = isTurning ? turn % starts.length : 0;
    const [start = 0, end = Number.POSITIVE_INFINITY] = starts.slice(page);
    list.style.setProperty("--shift", `${-start}px`);
    const isOut = ({ offsetTop }: HTMLElement) => offsetTop < start || offsetTop >= end;
    for (const item of items) item.toggleAttribute("data-out", isOut(item));
    const others = (total ?? items.length) - items.filter((item) => !isOut(item)).length;
    setRest(
      others <= 0 ? "" : isTurning ? `Page ${page + 1} of ${starts.length}` : `and ${others} more`,
    );
  }
  useLayoutEffect(() => {
    const observer = new ResizeObserver(() => requestAnimationFrame(fit));
    for (const each of box.current ? [box.current, ...box.current.children] : [])
      observer.observe(each);
    fit();
    return () => observer.disconnect();
  });
  useEffect(() => {
    const timer = isTurning ? setInterval(() => setTurn((last) => last + 1), TURN) : undefined;
    return () => clearInterval(timer);
  }, [isTurning]);
  return (
    <div class="fitted">
      <ul ref={box} class={style}>
        {children}
      </ul>
      <p class="rest">{rest}</p>
    </div>
  );
}
