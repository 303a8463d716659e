import json
import os
import subprocess

import pytest

from tests.server_process import ICSWEB
from tests.vectors import EXAMPLES

STRING = "213{24~OSC|26~Évacuez “Rue d’Érable” – 5 €}"


def icsweb(*arguments, given="", **options):
    given = given.encode() if isinstance(given, str) else given
    done = subprocess.run(
        [*ICSWEB, *arguments], input=given, capture_output=True, timeout=60, **options
    )
    assert b"Traceback" not in done.stderr
    return done.returncode, done.stdout.decode(), done.stderr.decode()


def test_forms_lists_the_catalogue_without_touching_a_data_folder(tmp_path):
    environment = {**os.environ, "ICSWEB_DATA": str(tmp_path / "data")}
    assert "213    General Message\n" in icsweb("forms", env=environment)[1]
    listed = {each["form"]: each for each in json.loads(icsweb("forms", "--json")[1])}
    assert [block["number"] for block in listed["213"]["blocks"]] == [*map(str, range(1, 11))]
    assert not (tmp_path / "data").exists()


@pytest.mark.parametrize("flags", [[], ["--standard"]])
def test_the_19_examples_go_through_decode_and_encode_unchanged(flags):
    strings = "".join(f"{example['string']}\n" for example in EXAMPLES)
    status, decoded, _ = icsweb("decode", given=strings)
    assert (status, [json.loads(line) for line in decoded.splitlines()]) == (
        0,
        [{"form": each["form"], "values": each["values"], "warnings": []} for each in EXAMPLES],
    )
    assert icsweb("encode", *flags, given=decoded) == (0, strings, "")


@pytest.mark.parametrize(
    ("encoding", "line_end"),
    [
        ("utf-8", "\n"),
        ("utf-8-sig", "\r\n"),
        ("utf-16", "\r\n"),
        ("utf-16-le", "\n"),
        ("utf-16-be", "\r"),
        ("cp1252", "\r"),
    ],
)
def test_a_file_reads_the_same_however_it_was_saved(tmp_path, encoding, line_end):
    path = tmp_path / "input"
    path.write_bytes(f"{STRING}{line_end}{STRING}{line_end}".encode(encoding))
    ascii_terminal = {**os.environ, "PYTHONIOENCODING": "ascii"}
    _, decoded, _ = icsweb("decode", path, env=ascii_terminal)
    path.write_bytes(decoded.replace("\n", line_end).encode(encoding))
    assert icsweb("encode", path)[:2] == (0, f"{STRING}\n" * 2)


def test_decode_prints_the_good_and_names_the_bad():
    status, out, errors = icsweb("decode", given="213{3~800}\n213{26~cut")
    assert (status, json.loads(out)["values"]) == (1, {"time": "13:20"})
    assert "not 08:00" in errors
    assert "Line 2, column 11: The string is cut off" in errors


def test_an_altered_string_does_not_come_out_of_a_pipeline_with_a_fresh_check():
    _, string, _ = icsweb(
        "encode", given='{"form": 213, "values": {"message": "Go"}, "reference": "7K3M9QXD"}'
    )
    status, decoded, _ = icsweb("decode", given=string.replace("Go", "No"))
    assert (status, json.loads(decoded)["altered"]) == (1, True)
    assert icsweb("encode", given=decoded)[:2] == (1, "")


def test_the_standard_profile_reports_what_it_left_out():
    form = json.dumps({"form": "213", "values": {"subject": "S", "message": "M"}}, indent=2)
    assert icsweb("encode", "--standard", given=form) == (
        0,
        "213{26~M}\n",
        "Warning, line 1: Left out: 4. Subject\n",
    )


@pytest.mark.parametrize(
    ("arguments", "given", "cause"),
    [
        (["decode", "nowhere.txt"], "", "nowhere.txt: No such file"),
        (["decode"], "", "No ICS-DES string"),
        (["decode"], b"\x89PNG\0\x1a", "not a text file"),
        (["decode"], "213{26~é é é}\n".encode() + b"213{26~\xe9}", "Line 2 is not valid UTF-8"),
        (["decode"], b"x" * 11_000_000, "limit of 10 MB"),
        (["decode"], "213{26~" + "x" * 1_100_000 + "}", "limit of 1 MB"),
        (["decode"], "210{22~[" + "[9~E]|" * 5001 + "]}", "limit of 5,000 rows"),
        (["split", "--channel", "fax"], "213{26~Go}", "no channel fax"),
        (["split", "--channel", "5"], "213{26~Go}", "from 30 to 900"),
        (["split", "--channel", "aprs", "--readable"], "213{26~Go}", "cannot go by aprs"),
        (["split", "--channel", "sms"], "213{26~cut", "Line 1: Column 11: The string is cut off"),
        (["split", "--channel", "sms", "--spare", "999"], "213{26~Go}", "999 parts"),
        (["join"], "hello", "No part was found"),
        (["encode"], "", "No form was given"),
        (["encode"], "\n{nope", "Line 2: Not JSON"),
        (["encode"], '{"form": "213"}', "values: Field required"),
        (["encode"], '{"form": "299", "values": {}}', "no form 299"),
        (["encode"], '{"form": "213", "values": {"mesage": "x"}}', '"mesage" is not a field'),
        (["encode"], '{"a":' * 100_000, "nested too deeply"),
        (
            ["encode"],
            '{"form": "213", "values": {"code_9": '
            + '[{"code_9": ' * 400
            + "1"
            + "}]" * 400
            + "}}",
            "4 deep",
        ),
    ],
    ids=lambda value: str(value)[:30],
)
def test_bad_input_gets_its_cause_and_no_output(arguments, given, cause):
    status, out, errors = icsweb(*arguments, given=given)
    assert (status, out) == (1, "")
    assert cause in errors


def test_split_and_join_carry_the_19_examples_and_name_what_is_missing():
    strings = "".join(f"{example['string']}\n" for example in EXAMPLES)
    _, parts, _ = icsweb("split", "--channel", "aprs", "--spare", "1", given=strings)
    messages = [message.splitlines() for message in parts.split("\n\n")]
    assert icsweb("join", given="\n".join(part for each in messages for part in each[1:])) == (
        0,
        strings,
        "",
    )
    first, second, *_ = max(messages, key=len)
    status, out, errors = icsweb(
        "join", given=f"{first}\n{second[:20]}{second[21]}{second[20]}{second[22:]}"[:-1] + "\n"
    )
    assert (status, out) == (1, "")
    assert ("Line 2, column 1: This part is damaged" in errors, "missing part 2" in errors) == (
        True,
        True,
    )
