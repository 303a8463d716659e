import { CLOSING, definitionOf } from "../catalogue/index.ts";

const LONGEST_WAIT = 1_000;

/** Puts back the help that the build set apart. If it is slow to come, the form opens without. */
export async function loadHelp(form: string): Promise<void> {
  const blocks = definitionOf(form).blocks.filter((block) => block !== CLOSING);
  if (blocks.every(({ help }) => help !== undefined)) return;
  const loading = import("virtual:help").then(({ default: texts }) => {
    for (const [index, block] of blocks.entries()) block.help = texts[form]?.[index] ?? "";
  });
  await Promise.race([loading.catch(() => {}), new Promise((go) => setTimeout(go, LONGEST_WAIT))]);
}
