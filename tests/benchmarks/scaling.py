"""What ten times the usual size costs each reader, and a push. Linear is 10; quadratic is 100.

Given words, it runs only the cases whose titles hold one of them.
"""

import gc
import json
import logging
import os
import random
import sys
import time
import tracemalloc
from contextlib import contextmanager
from functools import partial
from itertools import chain
from statistics import median

import django

from forms.area import read_shape
from forms.des import Copy, decode, encode, json_lines
from forms.exchange import formats
from forms.exchange.cap import read_alert
from forms.exchange.documents import Document, Options
from forms.relay import Part, channel_named, join, pieces_of, split
from forms.relay.packing import pack, unpack
from tests.forms.node import bridge

TARGET = 15
ROUNDS = 5
WORDS = ["pump", "dike", "crew", "north", "water", "road", "closed", "sandbags", "at", "the", "4"]


def prose(characters):
    return " ".join(random.Random(characters).choices(WORDS, k=characters))[:characters].strip()


def rows(count):
    return [{"time": "09:37", "activity": f"{prose(30)} {number}"} for number in range(count)]


def log(count):
    return encode(Copy("214", {"activities": rows(count)}, "7K3M9QXD")).string


def message(characters):
    return f"213{{26~{prose(characters)}}}"


def parts(count):
    """Readable, so that unpacking hides nothing, and with two lost."""
    return "\n".join(split(message(118 * count), channel_named("sms"), readable=True, spare=2)[2:])


def joined(text):
    [whole] = join(item for _, item in pieces_of(text) if isinstance(item, Part))
    assert whole.string


def file_of(name, form, key, value_of):
    def written(count):
        values = {key: value_of(count), "incident_name": "Exercise"}
        return formats.write(Document(Copy(form, values)), name, Options())[0].content

    return written


def engines(count):
    return [{"resource": f"Engine {number}"} for number in range(count)]


def ring(count):
    return " ".join(f"{n / 1000:.3f},{n % 7}" for n in range(count))


def alert(count):
    area = "<area><areaDesc>Zone {0}</areaDesc><circle>49.{0},-123 1</circle></area>"
    return (
        '<alert xmlns="urn:oasis:names:tc:emergency:cap:1.2"><identifier>1</identifier>'
        "<sender>eoc.example</sender><sent>2026-03-07T09:00:00-08:00</sent><status>Exercise</status>"
        "<msgType>Alert</msgType><info><event>Flood</event>"
        f"{''.join(map(area.format, range(count)))}</info></alert>"
    ).encode()


def memories(count):
    lines = (f"{n},TAC{n},{146 + n / 1000:.6f},+,0.6,Tone,88.5,88.5,FM" for n in range(count))
    heading = "Location,Name,Frequency,Duplex,Offset,Tone,rToneFreq,cToneFreq,Mode"
    return "\n".join([heading, *lines]).encode()


READERS = {
    "decode": decode,
    "pieces": pieces_of,
    "join": joined,
    "unpack": lambda digits: unpack(bytes.fromhex(digits)),
}
SERVER_READERS = {
    "lines": lambda text: list(json_lines.from_lines(text)),
    "file": lambda content: formats.read(content, Options()),
    "area": read_shape,
    "alert": read_alert,
    "pack": pack,
}
# What is read, its usual size, the reader, and what makes an input of a size.
CASES = [
    ("ICS-DES, rows of a 214", 200, "decode", log),
    ("ICS-DES, characters of a 213", 50_000, "decode", message),
    ("ICS-DES, strings in a text", 100, "decode", lambda n: f"de N0CALL {message(80)}\n" * n),
    ("ICS-DES, strings cut off", 100, "decode", lambda n: "213{26~a|21{1~" * n),
    ("Parts, with two recovered", 90, "join", parts),
    ("Parts, damaged", 200, "pieces", lambda n: "!ABCDE 1/2 ABCD:garbled!\n" * n),
    ("Requests for 999 parts", 200, "pieces", lambda n: "QXR 7K3MQ 1 TO 999\n" * n),
    ("Packed, characters", 300, "unpack", lambda n: pack(message(n)).hex()),
    ("Packing, characters", 300, "pack", message),
    ("JSON, forms", 100, "lines", lambda n: f"{json.dumps({'form': '213', 'values': {}})}\n" * n),
    ("An area, corners", 500, "area", ring),
    ("ICS 201 XML, resources", 50, "file", file_of("ics201", "201", "resources", engines)),
    ("Winlink, characters of a 213", 20_000, "file", file_of("winlink", "213", "message", prose)),
    ("flmsg, characters of a 213", 20_000, "file", file_of("flmsg", "213", "message", prose)),
    ("Excel, rows of a 214", 100, "file", file_of("xlsx", "214", "activities", rows)),
    ("CSV, rows of a 214", 100, "file", file_of("csv", "214", "activities", rows)),
    ("CHIRP, memories", 100, "file", memories),
    ("CAP, areas", 20, "alert", alert),
]


def seconds(work):
    gc.collect()
    start = time.process_time()
    work()
    return time.process_time() - start


def peak(work):
    gc.collect()
    tracemalloc.start()
    work()
    most = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return most


def ratio(measure, usual, tenfold, rounds=ROUNDS):
    """Round by round, after one run to warm up: the host's speed can double between rounds."""
    measure(usual)
    taken = [(measure(usual), measure(tenfold)) for _ in range(rounds)]
    return median(large / small for small, large in taken)


def in_python(prepare, usual, tenfold):
    """`prepare` gives the work for one run, and is not measured."""
    return [
        ratio(lambda given: seconds(prepare(given)), usual, tenfold),
        ratio(lambda given: peak(prepare(given)), usual, tenfold, rounds=1),
    ]


def is_wanted(title):
    return any(word in title for word in sys.argv[1:] or [""])


def readers():
    with contextmanager(bridge)("scaling-bridge.ts") as node:
        for title, size, name, make in (case for case in CASES if is_wanted(case[0])):
            inputs, reader = (make(size), make(10 * size)), (READERS | SERVER_READERS)[name]
            figures = in_python(partial(partial, reader), *inputs)
            if name in READERS:
                figures.append(ratio(lambda text, name=name: node(name, text), *inputs))
            yield title, size, figures
        if is_wanted(title := "Unsent forms, photos"):
            yield title, 100, [None, None, ratio(lambda count: node("unsent", count), 100, 1000)]


def pushes():
    os.environ["DJANGO_SETTINGS_MODULE"] = "tests.settings"
    django.setup()
    from django.db import connection
    from django.test.utils import setup_test_environment

    from icsweb.incidents.models import Incident
    from icsweb.records.cells import to_cells
    from tests.icsweb.field import Tablet, transmission

    setup_test_environment()
    logging.disable(logging.WARNING)
    connection.creation.create_test_db(verbosity=0)

    def forms(tablet, count):
        return {"revisions": [tablet.begin("213", {"message": prose(200)}) for _ in range(count)]}

    def history(tablet, count):
        revisions = [tablet.begin("214", {"name": "Exercise"})]
        for row in range(1, count):
            revisions.append(tablet.revise(revisions[-1], {f"activities/{row}/activity": "Entry"}))
        return {"revisions": revisions}

    def table(tablet, count):
        return {"revisions": [tablet.begin("214", to_cells({"activities": rows(count)}, tag="a"))]}

    def heard(tablet, count):
        return {"transmissions": [transmission(f"EXERCISE 213{{26~{n}}}") for n in range(count)]}

    def prepare(outbox_of, count):
        tablet = Tablet(Incident.objects.create(name="Scaling", mode="exercise", time_zone="UTC"))
        outbox = outbox_of(tablet, count)

        def push():
            assert {each["outcome"] for each in tablet.push(**outbox)} == {"stored"}

        return push

    for title, size, outbox_of in [
        ("A push, forms", 50, forms),
        ("A push, revisions of one form", 50, history),
        ("A push, rows of one form", 200, table),
        ("A push, strings heard", 20, heard),
    ]:
        if is_wanted(title):
            yield title, size, in_python(partial(prepare, outbox_of), size, 10 * size)


def main():
    print(
        "| What | Usual size | CPU time | Peak memory | CPU time in the app |",
        "|---" * 5 + "|",
        sep="\n",
    )
    missed = []
    for title, size, figures in chain(readers(), pushes()):
        cells = [f"{each:.1f}" if each else "" for each in figures] + [""] * (3 - len(figures))
        print(f"| {title} | {size:,} | {' | '.join(cells)} |", flush=True)
        missed += [title] * (max(filter(None, figures)) > TARGET)
    sys.exit(f"Past the target of {TARGET} times: {'; '.join(missed)}" if missed else 0)


if __name__ == "__main__":
    main()
