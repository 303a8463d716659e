import { database } from "./database.ts";

/** Within a transaction. What we wrote in a form that proved to be a copy belongs to the original. */
export async function moveWriting(copyId: string, formId: string): Promise<void> {
  await database.parked.where({ formId: copyId }).modify({ formId });
  const own = await database.ownForms.get(copyId);
  if (!own) return;
  const original = await database.ownForms.get(formId);
  await database.ownForms.delete(copyId);
  // With a draft on each, neither author's view covers the other's.
  await database.ownForms.put({
    ...own,
    ...original,
    id: formId,
    draftSeen: original?.draftSeen ? {} : own.draftSeen,
    isDraftSecondHand: own.isDraftSecondHand,
    isTouched: own.isTouched || Boolean(original?.isTouched),
    isHeard: own.isHeard || original?.isHeard,
  });
  // Under the original's tag, the copy's draft would replace what we sent there without having seen it.
  const sent = (await database.entries.where({ formId }).toArray()).flatMap((entry) =>
    entry.kind === "revisions" && entry.body.tag === original?.tag
      ? Object.entries(entry.body.changes).filter(
          ([, value]) => value === null || typeof value === "string",
        )
      : [],
  );
  const sentTexts = new Map(sent);
  await database.entries.where({ formId: copyId }).modify({ formId });
  await database.sendings.where({ formId: copyId }).modify({ formId });
  for (const cell of await database.drafts.where({ formId: copyId }).toArray()) {
    const rival =
      (await database.drafts.get([formId, cell.path]))?.value ?? sentTexts.get(cell.path);
    const areTwoTexts =
      typeof rival === "string" && typeof cell.value === "string" && rival !== cell.value;
    await database.drafts.put({
      ...cell,
      formId,
      value: areTwoTexts ? `${rival}\n${cell.value}` : (rival ?? cell.value),
    });
    await database.drafts.delete([copyId, cell.path]);
  }
}
