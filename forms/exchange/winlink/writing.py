"""A form as attachments, with all that they cannot hold of it named."""

import math
from datetime import UTC, datetime

from forms.des import Copy
from forms.exchange.digests import digest_of
from forms.exchange.documents import Document, Options, Written
from forms.exchange.pages import joined
from forms.exchange.texts import rows_in, text_of
from forms.exchange.winlink import losses, templates
from forms.exchange.winlink.attachment import Attachment, write_attachment
from forms.exchange.winlink.boxes import OURS, Texts
from forms.exchange.winlink.reading import TITLE, read
from forms.exchange.winlink.templates import BANNERS, VOID_BANNER, Template
from forms.exchange.winlink.variables import level_of, write_level
from forms.values import KEPT, Values, content_of


def write(document: Document, options: Options) -> list[Written]:
    copy, values = document.copy, content_of(document.copy.values)
    is_answered = any(box.keys in values for box in templates.REPLY_BOXES)
    template = next(each for each in templates.TEMPLATES if each.form == copy.form)
    template = templates.REPLY if template is templates.MESSAGE and is_answered else template
    for table in template.tables:
        values[table.key] = rows_in(values, table.key, table.boxes[-1].keys)
    count = max([1, *(math.ceil(len(values[each.key]) / each.length) for each in template.tables)])
    kept = _take_spare(values, template, count)
    series = digest_of([copy.form, copy.reference, values, kept])[:16]
    parameters = {
        "xml_file_version": "1.0",
        "rms_express_version": "icsweb",
        "submission_datetime": f"{datetime.now(UTC):%Y%m%d%H%M%S}",
        "senders_callsign": "",
        "grid_square": "",
        "display_form": f"{template.viewer}.html",
        "reply_template": template.reply_template,
    }
    files = []
    for number in range(1, count + 1):
        texts = templates.CLIENT | dict.fromkeys((*template.spare, *template.others), "") | kept
        texts |= _page(values, template, number) | {"templateversion": template.version}
        _head(texts, template, copy, f"(page {number} of {count})" * (count > 1))
        if "page" in texts:
            texts["page"] = texts["page"] or str(number)
        if count > 1:
            texts[f"{OURS}page"] = f"{series} {number}/{count}"
        files.append(Written(template.attachment, write_attachment(Attachment(parameters, texts))))
    back = joined([each for file in files for each in read(file.content, Options()).documents])
    came = back[0].copy.values if back else {}
    files[0].warnings = losses.named(copy, values, came, template, count)
    return files


def _take_spare(values: Values, template: Template, count: int) -> Texts:
    """What was kept from Winlink's own boxes goes back into them."""
    lines, kept = text_of(values.get(KEPT)).split("\n"), {}
    for name, label in {template.title: TITLE, **template.spare}.items():
        line = next((each for each in lines if each.startswith(f"{label}: ")), None)
        if line and not (name == "page" and count > 1):
            lines.remove(line)
            kept[name] = line.removeprefix(f"{label}: ")
    values[KEPT] = "\n".join(lines)
    return kept


def _page(values: Values, template: Template, number: int) -> Texts:
    texts = write_level(values, template.boxes, level_of(template))
    for table in template.tables:
        rows, level = values[table.key][(number - 1) * table.length :], level_of(template, table)
        for place in range(table.length):
            row = rows[place] if place < len(rows) else {}
            texts |= write_level(row, table.boxes, level, str(place + 1))
    if "message2" in template.others:
        texts["message2"] = texts["message"].replace("\t", "|")
    return texts


def _head(texts: Texts, template: Template, copy: Copy, page: str) -> None:
    """The title is the one place that every form, of every version, shows."""
    banner = BANNERS.get(copy.mode or "actual", "")
    words = (banner, VOID_BANNER * (f"{OURS}void" in texts), texts.get(template.title), page)
    texts[template.title] = " ".join(filter(None, words))
    if "isexercise" in texts:
        texts["isexercise"] = banner
    if copy.mode == "actual":
        texts[f"{OURS}mode"] = copy.mode
    if copy.reference:
        texts[f"{OURS}reference"] = copy.reference
