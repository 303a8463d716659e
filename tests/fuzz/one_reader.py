"""One reader under atheris, which takes over the process: NAME FOLDER SECONDS."""

import sys
from pathlib import Path

import atheris

# Their arithmetic takes most of the time, and tracing it tells the fuzzer nothing.
UNTRACED = [f"forms.relay.packing.{name}" for name in ("coder", "model", "ngrams", "spelling")]
UNTRACED += ["forms.relay.alphabets", "forms.relay.recovery"]
# A short input is tried sooner, and each packed byte may stand for a hundred characters.
LONGEST = {"packed": 12, "frames": 48, "messages": 62, "strings": 160}

with atheris.instrument_imports(include=["forms"], exclude=UNTRACED):
    from tests.fuzz import readers

name, folder, seconds = sys.argv[1:]
corpus = Path(folder, name)
corpus.mkdir(parents=True, exist_ok=True)
for number, seed in enumerate(readers.seeds(name)):
    (corpus / f"seed-{number}").write_bytes(seed)
options = {
    "max_total_time": seconds,
    "max_len": LONGEST.get(name, 400),
    "timeout": 30,
    "rss_limit_mb": 1024,
    "artifact_prefix": f"{corpus}-",
    "verbosity": 0,
    "print_final_stats": 1,
}
flags = [f"-{option}={value}" for option, value in options.items()]
atheris.Setup([sys.argv[0], str(corpus), *flags], readers.READERS[name])
atheris.Fuzz()
