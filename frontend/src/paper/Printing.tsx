/** The sheet that turns pages into a file, for one form or for a whole plan. */

import "./paper.css";

import { Download, Printer, Share2 } from "lucide-preact";
import type { ComponentChildren } from "preact";
import { useEffect, useMemo, useRef, useState } from "preact/hooks";
import { count } from "../catalogue/display.ts";
import { download } from "../device/download.ts";
import { Notice, Switch } from "../shell/parts.tsx";
import { useRemembered } from "../shell/remembered.ts";
import { Sheet } from "../shell/Sheet.tsx";
import type { Page, Photos } from "./marks.ts";
import { PageView } from "./PageView.tsx";
import { openPrintView } from "./PrintView.tsx";
import type { PaperSize } from "./pages.ts";
import { pdfOf } from "./pdf.ts";
import { loadFonts, loadPhotos } from "./supplies.ts";
import { lackingOn } from "./typeface.ts";

const MOST_PREVIEWED = 4;
const MOST_NAMED = 40;

export interface PrintingProps {
  title: string;
  /** Of the document, and so of its file. */
  name: string;
  photoIds: string[];
  pagesFor(size: PaperSize, photos: Photos): Page[];
  onClose(): void;
  /** Choices of what to print. The pages are made again when `chosen` changes. */
  children?: ComponentChildren;
  chosen?: unknown;
}

interface Made {
  pages?: Page[];
  addresses?: Map<string, string>;
  file?: File;
  failure?: string;
}

const fileNameOf = (name: string): string =>
  `${[...name.replace(/[^\p{L}\p{M}\p{N}]+/gu, "-")].slice(0, 80).join("").replace(/-$/, "")}.pdf`;

/** One that has no shape of its own goes by its number. */
const nameOf = (character: string): string =>
  /[\p{C}\p{M}]/u.test(character)
    ? `U+${character.codePointAt(0)?.toString(16).toUpperCase().padStart(4, "0")}`
    : character;

/** The file is made before it is asked for: a browser shares only straight after a tap. */
function useMade({ name, photoIds, pagesFor, chosen }: PrintingProps, size: PaperSize): Made {
  const key = `${size} ${chosen}`;
  const [made, setMade] = useState<Made & { key: string }>({ key });
  useEffect(() => {
    const addresses = new Map<string, string>();
    let isWanted = true;
    const note = (more: Partial<Made>) => isWanted && setMade((so) => ({ ...so, ...more }));
    async function make(): Promise<void> {
      const [photos] = await Promise.all([loadPhotos(photoIds), loadFonts()]);
      if (!isWanted) return;
      for (const [id, bytes] of photos)
        addresses.set(id, URL.createObjectURL(new Blob([bytes], { type: "image/jpeg" })));
      const pages = pagesFor(size, photos);
      note({ pages, addresses });
      const pdf = await pdfOf(name, pages, photos);
      note({ file: new File([pdf], fileNameOf(name), { type: pdf.type }) });
    }
    setMade({ key });
    make().catch((error) =>
      note({ failure: error instanceof Error ? error.message : String(error) }),
    );
    return () => {
      isWanted = false;
      for (const address of addresses.values()) URL.revokeObjectURL(address);
    };
  }, [key]);
  return made.key === key ? made : {};
}

function Lacking({ characters }: { characters: string[] }) {
  const more = characters.length - MOST_NAMED;
  return (
    <Notice tone="waiting">
      <strong>The PDF's fonts lack {count(characters.length, "character")}:</strong>
      <p class="lacking" data-testid="lacking">
        {characters.slice(0, MOST_NAMED).map(nameOf).join(" ")}
        {more > 0 && ` and ${more} more`}
      </p>
      <p>
        The PDF has a question mark in a diamond for each. To have them on paper, print from the
        browser.
      </p>
    </Notice>
  );
}

/** What it prints is as it was when the sheet opened. */
export function Printing(props: PrintingProps) {
  const opened = useMemo(() => props, [props.chosen]);
  const [size, setSize] = useRemembered<PaperSize>("paper-size", "Letter");
  const { pages, addresses = new Map(), file, failure } = useMade(opened, size);
  const [saved, setSaved] = useState<File>();
  const closeView = useRef<() => void>(undefined);
  useEffect(() => () => closeView.current?.(), [size, opened]);
  const saving = useRef<HTMLButtonElement>(null);
  // Enter then saves, unless the user has gone on to one of the choices.
  useEffect(() => {
    if (file && !document.activeElement?.closest(".sheet-body")) saving.current?.focus();
  }, [file]);
  const lacking = lackingOn(pages ?? []);
  const missing = new Set(opened.photoIds).size - addresses.size;

  function save(): void {
    if (file) download(file.name, file);
    setSaved(file);
  }
  async function printFromBrowser(): Promise<void> {
    closeView.current?.();
    closeView.current = openPrintView(pages ?? [], size, addresses);
    await Promise.all(
      [...addresses.values()].map((src) => Object.assign(new Image(), { src }).decode()),
    );
    print();
  }
  // Closing the share menu without choosing is no failure.
  const share = () => file && navigator.share({ files: [file] }).catch(() => {});
  const canShare = navigator.canShare?.({
    files: [new File([], "form.pdf", { type: "application/pdf" })],
  });

  return (
    <Sheet title={props.title} onClose={props.onClose}>
      {props.children}
      <Switch<PaperSize>
        label="Paper size"
        value={size}
        options={[
          ["Letter", "Letter"],
          ["A4", "A4"],
        ]}
        onChange={setSize}
      />
      {failure && (
        <Notice tone="problem">
          The PDF could not be made. {failure}{" "}
          {pages ? "Print from the browser instead." : "Close this and try again."}
        </Notice>
      )}
      {lacking.length > 0 && <Lacking characters={lacking} />}
      {pages && missing > 0 && (
        <Notice tone="waiting">
          {count(missing, "photo is", "photos are")} not on this device, and will be marked as
          missing.
        </Notice>
      )}
      <div class="previews">
        {pages?.slice(0, MOST_PREVIEWED).map((page, index) => (
          <PageView key={index} page={page} name={`Page ${index + 1}`} addresses={addresses} />
        ))}
      </div>
      <div class="sheet-foot printing">
        <p class="hint" role="status">
          {file &&
            `${count(pages?.length ?? 0, "page")}. ${saved === file ? `Saved as ${file.name}` : ""}`}
          {!file && !failure && "Making the PDF…"}
        </p>
        <div class="buttons">
          <button ref={saving} type="button" class="primary" disabled={!file} onClick={save}>
            <Download /> Save PDF
          </button>
          {canShare && (
            <button type="button" disabled={!file} onClick={share}>
              <Share2 /> Share
            </button>
          )}
          <button type="button" disabled={!pages} onClick={printFromBrowser}>
            <Printer /> Print from the browser
          </button>
        </div>
      </div>
    </Sheet>
  );
}
