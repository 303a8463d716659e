import { groupedReference } from "../catalogue/display.ts";
import type { Incident } from "../store/database.ts";
import { photosIn } from "../store/photos.ts";
import type { FormToPrint } from "./form.ts";
import { Printing, type PrintingProps } from "./Printing.tsx";
import { formPages } from "./printout.ts";

export function PrintSheet({
  incident,
  onClose,
  chosen,
  children,
  ...form
}: FormToPrint & { incident: Incident } & Pick<PrintingProps, "onClose" | "chosen" | "children">) {
  const { definition, values, reference } = form;
  const which = values ? reference && groupedReference(reference) : "blank";
  return (
    <Printing
      title={values ? `Print the ${definition.form}` : `Print a blank ${definition.form}`}
      name={["ICS", definition.form, which, incident.name].filter(Boolean).join(" ")}
      photoIds={photosIn(values ?? {})}
      pagesFor={(size, photos) => formPages(values ? form : { definition }, incident, photos, size)}
      onClose={onClose}
      chosen={chosen}
    >
      {children}
    </Printing>
  );
}
