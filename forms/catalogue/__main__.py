"""Writes the catalogue into the folder given, as the JSON that the front end is built with."""

import json
import sys
from pathlib import Path

from forms.catalogue import CODE_NAMES, POSITIONS, as_json, catalogue
from forms.catalogue.definition import CLOSING

files = {
    "catalogue.json": {
        "forms": [as_json(definition) for definition in catalogue().values()],
        "closing": CLOSING.model_dump(mode="json", exclude_defaults=True),
        "positions": POSITIONS,
        "codes": CODE_NAMES,
    },
    # Apart, so that it loads only with the printing code.
    "paper.json": {form: each.paper.model_dump(mode="json") for form, each in catalogue().items()},
}
folder = Path(sys.argv[1])
folder.mkdir(exist_ok=True)
for name, content in files.items():
    (folder / name).write_text(json.dumps(content), encoding="utf-8")
