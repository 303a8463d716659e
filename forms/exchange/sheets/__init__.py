"""Spreadsheets of a form's rows. docs/spreadsheets.md describes them."""

from forms.exchange.format import Format
from forms.exchange.sheets import chirp, files, writing
from forms.exchange.sheets.reading import FORMS
from forms.exchange.sheets.workbook import is_workbook

_CSV = "text/csv; charset=utf-8"
_XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"

FORMATS: tuple[Format, ...] = (
    Format("xlsx", "Excel workbook", _XLSX, is_workbook, files.read, writing.write_xlsx, FORMS),
    Format("chirp", "CHIRP list", _CSV, files.is_chirp, files.read, chirp.write, chirp.FORMS),
    Format("csv", "CSV", _CSV, files.is_csv, files.read, writing.write_csv, FORMS),
)
