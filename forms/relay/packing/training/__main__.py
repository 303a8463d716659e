"""python -m forms.relay.packing.training TEXT_FOLDER MODEL_FILE"""

import argparse
import json
import math
import zlib
from pathlib import Path
from random import Random

from forms.relay.packing.model import Model, Tables
from forms.relay.packing.training import corpus, messages
from forms.relay.packing.training.alphabet import alphabet_and_splits
from forms.relay.packing.training.counting import COUNTS, trie_of
from forms.relay.packing.training.fitting import fit_capitals, fit_mixer
from forms.relay.packing.training.layouts import PRESENCE, Layouts

_HELD_OUT_FOLDS = (0, 1)


def unfitted_tables() -> Tables:
    alphabet, splits = alphabet_and_splits()
    layouts = Layouts()
    return Tables(
        credit=corpus.CREDIT,
        alphabet=alphabet,
        splits=splits,
        topics=len(corpus.TOPICS),
        counts=COUNTS,
        logs=[round(256 * math.log2(1 + (step + 0.5) / 256)) for step in range(256)],
        chances=[round(65536 / (1 + 2 ** (12 - (step + 0.5) / 32))) for step in range(768)],
        mixer=[],
        case_weights={},
        forms=layouts.forms,
        form_weights=layouts.form_weights,
        layouts=layouts.layouts,
        options=layouts.options,
        presence=PRESENCE,
    )


def train(passages: list[corpus.Passage]) -> bytes:
    random, tables = Random(0), unfitted_tables()
    vocabulary = list(corpus.read_vocabulary())
    held_out = [each for each in passages if each.fold in _HELD_OUT_FOLDS]
    rest = [each for each in passages if each.fold not in _HELD_OUT_FOLDS]
    trial = Model(
        tables, b"".join(trie_of(rest + vocabulary, tables["alphabet"], tables["topics"]))
    )

    unseen = [
        message
        for message in messages.messages_of(held_out, random)
        if random.random() < 1.3 * message[0].weight
    ]
    unseen += [messages.in_another_language(each, random) for each in random.sample(unseen, 25)]
    unseen += messages.tables_of(held_out + vocabulary[::8], 80, random)
    tables["mixer"] = fit_mixer(trial, unseen)

    cased = [each for each in passages + vocabulary * 2 if not each.source.startswith("ics209")]
    typed = [
        messages.as_someone_types(each, random) for each in messages.messages_of(cased, random)
    ]
    tables["case_weights"] = fit_capitals(trial, typed)

    header = json.dumps(tables, separators=(",", ":")).encode() + b"\n"
    return _gzipped([header, *trie_of(passages + vocabulary, tables["alphabet"], tables["topics"])])


def _gzipped(sections: list[bytes]) -> bytes:
    """Each section in blocks of its own, since their bytes have little in common."""
    deflater = zlib.compressobj(9, wbits=31, strategy=zlib.Z_FILTERED)
    blocks = [deflater.compress(each) + deflater.flush(zlib.Z_FULL_FLUSH) for each in sections]
    return b"".join(blocks) + deflater.flush()


def main() -> None:
    parser = argparse.ArgumentParser(description="Train a model for packed ICS-DES.")
    parser.add_argument("text_folder", type=Path)
    parser.add_argument("model_file", type=Path)
    arguments = parser.parse_args()
    size = arguments.model_file.write_bytes(train(list(corpus.read_corpus(arguments.text_folder))))
    print(f"{arguments.model_file}: {size:,} bytes")


if __name__ == "__main__":
    main()
