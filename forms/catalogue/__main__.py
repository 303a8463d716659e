"""Prints the catalogue as the JSON that the front end is built with."""

import json

from forms.catalogue import CODE_NAMES, POSITIONS, as_json, catalogue

forms = [as_json(definition) for definition in catalogue().values()]
print(json.dumps({"forms": forms, "positions": POSITIONS, "codes": CODE_NAMES}))
