"""How small packing makes real reports, beside four other compressors, and how fast.

It exits with 1 if a target is missed.
"""

import gzip
import json
import math
import sys
import time
import zlib
from datetime import date, timedelta
from random import Random

import brotli
import unishox2
import zstandard

from forms.catalogue import POSITIONS
from forms.des import Copy, encode
from forms.reference import base32
from forms.relay import channel_named, split
from forms.relay.packing import pack, unpack
from forms.relay.packing.model import MODEL_FILE, released_model
from tests.benchmarks.packing_reports import (
    DATA,
    MASK,
    REPORTS,
    narratives_of,
    read_reports,
    values_of,
)
from tests.vectors import EXAMPLES

MOST_BITS = 2.2
MOST_OF_THE_BEST = 0.75
LEAST_IN_ONE_SMS = 0.9
MOST_OF_READABLE = 0.45
MOST_MODEL_BYTES = 400_000
# Of the time per character, for text 16 times as long.
MOST_SLOWDOWN = 1.5

GSM_EXTENSION = set("^{}\\[~]|€\f")
GSM = GSM_EXTENSION | set("\n\r£¥èéùìòÇØøÅåΔΦΓΛΩΠΨΣΘΞÆæßÉ¤¡ÄÖÑÜ§¿äöñüà")
GSM |= set(map(chr, range(32, 127))) - {"`"}


def packed_sms(string):
    return len(split(string, channel_named("sms")))


def readable_sms(string):
    """As one concatenated SMS, with no header or check of ours."""
    if set(string) <= GSM:
        length, alone, part = len(string) + sum(each in GSM_EXTENSION for each in string), 160, 153
    else:
        length, alone, part = len(string.encode("utf-16-le")) // 2, 70, 67
    return 1 if length <= alone else math.ceil(length / part)


def rivals():
    """Each without its frame or checksum, where it can do without."""
    samples = [
        MASK.sub("", json.loads(line)["text"]).encode()
        for path in sorted((DATA / "text").glob("*.jsonl.gz"))
        for line in gzip.decompress(path.read_bytes()).splitlines()
    ]
    bare = zstandard.ZstdCompressionParameters.from_level(
        19, format=zstandard.FORMAT_ZSTD1_MAGICLESS, write_content_size=0, write_dict_id=0
    )
    dictionary = zstandard.train_dictionary(500_000, samples)
    zstd = zstandard.ZstdCompressor(dict_data=dictionary, compression_params=bare)
    return {
        "deflate": lambda text: zlib.compress(text.encode(), 9, wbits=-15),
        "Brotli": lambda text: brotli.compress(text.encode(), mode=brotli.MODE_TEXT),
        "Unishox2": lambda text: unishox2.compress(text)[0],
        "zstd, 500 kB dictionary": lambda text: zstd.compress(text.encode()),
    }


def row(measure, result, target="", is_met=True):
    print(f"| {measure} | {result} | {target}{'' if is_met else ' MISSED'} |", flush=True)
    return is_met


def narrative_rows(narratives):
    def bits(compress):
        return 8 * sum(len(compress(text)) for text in narratives) / sum(map(len, narratives))

    def checked(text):
        packed = pack(text)
        assert unpack(packed) == text
        return packed

    ours, others = bits(checked), {name: bits(compress) for name, compress in rivals().items()}
    measure = f"Bits per character on {len(narratives):,} narratives: packed"
    yield row(measure, f"{ours:.3f}", f"at most {MOST_BITS}", ours <= MOST_BITS)
    for name, theirs in others.items():
        yield row(f"The same: {name}", f"{theirs:.3f}")
    share = ours / min(others.values())
    target = f"at most {MOST_OF_THE_BEST}"
    yield row("Packed against the best of those", f"{share:.3f}", target, share <= MOST_OF_THE_BEST)


def sms_rows(reports, narratives):
    random = Random(0)

    def string_of(form, values):
        return encode(Copy(form, values, base32(random.getrandbits(40), 8))).string

    def message(text):
        to, sender = random.sample(list(POSITIONS), 2)
        return {
            "to_position": to,
            "from_position": sender,
            "date": (date(2025, 1, 1) + timedelta(random.randrange(20 * 365))).isoformat(),
            "time": f"{random.randrange(24):02}:{random.randrange(60):02}",
            "message": text,
        }

    counts = [
        packed_sms(string_of("213", message(text))) for text in narratives if len(text) <= 300
    ]
    share = counts.count(1) / len(counts)
    measure, target = f"Of {len(counts):,} 213s, in one SMS", f"at least {LEAST_IN_ONE_SMS:.0%}"
    yield row(measure, f"{share:.1%}", target, share >= LEAST_IN_ONE_SMS)

    fitting = sum(packed_sms(example["string"]) == 1 for example in EXAMPLES)
    yield row("The specification's examples in one SMS", fitting, "all 19", fitting == 19)

    strings = [string_of("209", values_of(report)) for report in reports]
    packed, readable = sum(map(packed_sms, strings)), sum(map(readable_sms, strings))
    yield row(
        f"SMS for {len(strings)} whole 209s, packed against readable",
        f"{packed:,} / {readable:,} = {packed / readable:.1%}",
        f"at most {MOST_OF_READABLE:.0%}",
        packed / readable <= MOST_OF_READABLE,
    )


def cost_rows(narratives):
    size = MODEL_FILE.stat().st_size
    target = f"at most {MOST_MODEL_BYTES:,}"
    yield row("The model, gzipped, in bytes", f"{size:,}", target, size <= MOST_MODEL_BYTES)
    released_model.cache_clear()
    start = time.process_time()
    released_model()
    yield row("Loading it in Python", f"{1000 * (time.process_time() - start):.0f} ms")

    paces = []
    for length in (4_000, 64_000):
        text, start = " ".join(narratives)[:length], time.process_time()
        assert unpack(pack(text)) == text
        paces.append(1e6 * (time.process_time() - start) / (2 * length))
    yield row(
        "Python's time per character, at 4,000 and 64,000",
        f"{paces[0]:.0f} and {paces[1]:.0f} µs",
        f"at most {MOST_SLOWDOWN} times the first",
        paces[1] <= MOST_SLOWDOWN * paces[0],
    )


def main():
    if not REPORTS.exists():
        print(f"Packing is not measured: {REPORTS} is absent.")
        return 0
    reports = read_reports()
    narratives = narratives_of(reports)
    print("| Measure | Result | Target |\n|---|---|---|")
    met = [*narrative_rows(narratives), *sms_rows(reports, narratives), *cost_rows(narratives)]
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
