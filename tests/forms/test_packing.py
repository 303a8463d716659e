"""Packing loses nothing, never changes, and is the same in Python and TypeScript."""

import gzip
import hashlib
import json
from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from forms import limits
from forms.des import encode
from forms.relay.packing import PackingError, pack, unpack
from forms.relay.packing.coder import Decoder, Encoder
from forms.relay.packing.message import Message
from forms.relay.packing.model import MODEL_FILE, Model
from forms.relay.packing.training import corpus
from forms.relay.packing.training.__main__ import train
from tests.forms.node import bridge
from tests.forms.strategies import any_text, copies
from tests.vectors import EXAMPLES, cases

RELEASED = "e9ea84a89310d7645fb86e911777cbb8592d80368baa208ba660564e5dec073d"


@pytest.fixture(scope="module")
def typescript():
    yield from bridge("packing-bridge.ts")


def outcome(packed):
    try:
        return {"text": unpack(packed)}
    except PackingError as error:
        return {"error": str(error)}


def assert_travels(typescript, text):
    packed = pack(text)
    assert unpack(packed) == text
    assert typescript("pack", text) == packed.hex()
    assert typescript("unpack", packed.hex()) == {"text": text}


def test_the_released_model_never_changes():
    assert hashlib.sha256(MODEL_FILE.read_bytes()).hexdigest() == RELEASED


@pytest.mark.parametrize("case", cases("packed"), ids=lambda case: case["about"])
def test_released_bytes_keep_their_meaning(case):
    assert unpack(bytes.fromhex(case["packed"])) == case["text"]
    assert pack(case["text"]).hex() == case["packed"]


@settings(max_examples=60)
@given(copy=copies)
def test_any_form_travels_between_the_languages(typescript, copy):
    assert_travels(typescript, encode(copy).string)


@settings(max_examples=100)
@given(text=any_text | st.text(st.characters(codec="utf-8")))
def test_any_text_travels_between_the_languages(typescript, text):
    assert_travels(typescript, text)


def test_text_longer_than_the_models_memory_travels(typescript):
    rows = "|".join(f"[3~0800|28~Pump {n} checked at the north dike]" for n in range(1100))
    text = f"214{{27~[{rows}]}}"
    assert typescript("unpack", pack(text).hex()) == {"text": text}


def test_half_a_surrogate_pair_arrives_as_the_replacement_character(typescript):
    text = "\ufeffa\ud83d"
    assert unpack(pack(text)) == "\ufeffa\ufffd"
    assert typescript("pack", text) == pack(text).hex()


def test_any_bytes_give_the_same_text_or_refusal_in_both_languages(typescript):
    random = Random(1)
    noise = [random.randbytes(random.randrange(60)) for _ in range(200)]
    for packed in [*noise, bytes(100), b"\xef" + b"\xff" * 100]:
        assert typescript("unpack", packed.hex()) == outcome(packed)


@given(st.lists(st.tuples(st.sampled_from([0, 16, 900, 32768, 65000, 65536]), st.booleans())))
def test_the_coder_returns_its_decisions(decisions):
    encoder = Encoder()
    for chance, bit in decisions:
        encoder.bit(chance, bit)
    decoder = Decoder(encoder.finish())
    assert [(chance, decoder.bit(chance, False)) for chance, _ in decisions] == decisions


def test_a_few_bytes_cannot_ask_for_much_work():
    packed = pack("a" * 5000)
    assert unpack(packed) == "a" * 5000
    with pytest.raises(PackingError, match="damaged or cut off"):
        unpack(packed[:20])


@pytest.mark.parametrize("text", ["word " * 30, "214{27~[" + "[3~0800]|" * 30 + "[3~0900]]}"])
def test_the_limit_holds_both_ways(monkeypatch, text):
    packed = pack(text)
    monkeypatch.setattr(limits, "PASTED_BYTES", 100)
    with pytest.raises(PackingError, match="limit of 1 MB"):
        unpack(packed)
    with pytest.raises(PackingError, match="limit of 1 MB"):
        pack(text)


def test_a_later_model_asks_for_an_update():
    with pytest.raises(PackingError, match="Update the app"):
        unpack(b"\xf0\x01")


def test_a_reference_and_a_check_cost_little_more_than_their_bits():
    assert len(pack("213{26~Go|51~7K3M9QXD|53~3ZZZZZZ}")) <= len(pack("213{26~Go}")) + 10


def test_the_examples_pack_to_under_half():
    for example in EXAMPLES:
        assert len(pack(example["string"])) < len(example["string"]) / 2


def test_the_trainer_learns_a_model_from_a_folder_of_text(tmp_path):
    for source in corpus.WEIGHTS:
        records = [
            {"incident": f"{n} Zorblat", "text": f"Quixel zorblat {n} is vurped. Call 555-0100"}
            for n in range(80)
        ]
        lines = "\n".join(map(json.dumps, records))
        (tmp_path / f"{source}.jsonl.gz").write_bytes(gzip.compress(lines.encode()))
    passages = list(corpus.read_corpus(tmp_path))
    assert not any("555-0100" in passage.text for passage in passages)
    tables, _, trie = gzip.decompress(train(passages)).partition(b"\n")
    model, text = Model(json.loads(tables), trie), "213{26~Quixel zorblat 7 is vurped. Call}"
    encoder = Encoder()
    Message(model, encoder).code(text)
    assert Message(model, Decoder(packed := encoder.finish())).code("") == text
    assert len(packed) < len(pack(text)) / 2
