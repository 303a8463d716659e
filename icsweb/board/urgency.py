"""A 213 has no block for precedence, and plain text has none at all. A sender can only say it."""

import re

_URGENT = re.compile(
    r"(?<!not )(?<!non-)(?<!non )(?<!no )\b(urgent(ly)?|mayday|immediate(ly)?|life safety"
    r"|(flash|emergency|priority) traffic)\b"
    # "Emergency" opens many routine names, so it counts only alone, with a mark, or in capitals.
    r"|^[^\w\n]{0,9}(exercise[^\w\n]{1,9})?(emergency\s*([:!.,-]|$)|(?-i:EMERGENCY)\b"
    r"|priority\s*[:!.-](?!\s*(routine|low|normal)))",
    re.IGNORECASE | re.MULTILINE,
)


def says_urgent(text: str) -> bool:
    return bool(_URGENT.search(text))
