import { Notice } from "../shell/parts.tsx";
import { type HeldForm, otherAuthor } from "../store/forms.ts";
import { nameOf, settings } from "../store/settings.ts";

export function OthersWork({ held }: { held: HeldForm }) {
  const author = otherAuthor(held, settings.value.holder);
  return author === undefined ? null : (
    <Notice>
      This is by {nameOf(author)}, and syncs under that name. A change, or voiding it, is recorded
      under yours.
    </Notice>
  );
}
