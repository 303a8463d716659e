import { type FormToPrint, sheetsOf } from "./form.ts";
import type { Page, Photos } from "./marks.ts";
import { bound, type IncidentOnPaper, type Paginated, type PaperSize, paginate } from "./pages.ts";

export function paginated(form: FormToPrint, photos: Photos, size: PaperSize): Paginated {
  const sheets = sheetsOf(form, photos);
  return { sheets, pages: paginate(sheets, size) };
}

export const formPages = (
  form: FormToPrint,
  incident: IncidentOnPaper,
  photos: Photos,
  size: PaperSize,
): Page[] => bound([paginated(form, photos, size)], incident);
