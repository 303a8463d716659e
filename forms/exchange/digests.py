"""Names that depend on content alone, so that the same thing twice is known for one."""

import hashlib
import json


def digest_of(content: object) -> str:
    return hashlib.sha256(json.dumps(content, sort_keys=True).encode()).hexdigest()[:32]
