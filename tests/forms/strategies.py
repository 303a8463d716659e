"""Valid forms, damaged strings and plain noise, all drawn from the catalogue."""

from hypothesis import strategies as st

from forms import scalars
from forms.catalogue import POSITIONS, catalogue
from forms.des import Copy, encode
from forms.reference import ALPHABET, Lineage, Stamp
from forms.relay import channel_named, split
from forms.values import is_blank

MARKS = [*"|~[]{}\\/:()<>nN \n\t\u00a0?,", "[[", "]]", "213{26~", "|3~", "\n> ", "OSC", "🔥", "ß"]
PIECES = [*MARKS, "\r\n", "\r", "ICS-", "EXERCISE ", "NO ", "215a", "210{22~", "214{", "202{13~"]
PIECES += ["2~", "24~", "100~", "51~7K3M9QXD", "52~", "53~", "54~x", "55~", "0", "800", "20250423"]

characters = st.characters(codec="utf-8", exclude_characters="\r")
text = st.lists(st.sampled_from(MARKS) | st.text(characters, max_size=6), min_size=1, max_size=6)
text = text.map("".join).filter(lambda each: not is_blank(each))
dates = st.dates().map(lambda day: day.isoformat())
times = st.times().map(lambda time: f"{time:%H:%M}") | st.just("24:00")
moments = dates | st.builds("{}T{}".format, dates, times)
tags = st.text(ALPHABET, min_size=4, max_size=4)
row_ids = st.from_regex(r"([A-Z0-9]{4}-)?[1-4]", fullmatch=True)

SCALARS = {
    "text": text | st.sampled_from(["Lo", "so", "Safety Officer"]),
    "paragraph": text,
    "position": st.sampled_from(list(POSITIONS))
    | text.filter(lambda t: not scalars.position_code(t)),
    "date": dates,
    "time": times,
    "datetime": moments,
    "period": st.dictionaries(st.sampled_from(["from", "to"]), moments, min_size=1),
    "integer": st.integers(0, 10**15 - 1),
    "decimal": st.integers(-(10**14), 10**14).map(lambda number: number / 10**4),
    "boolean": st.booleans(),
    "tick": st.booleans(),
    "coordinates": st.builds(
        lambda lat, lon: {"lat": lat / 10**6, "lon": lon / 10**6},
        st.integers(-90 * 10**6, 90 * 10**6),
        st.integers(-180 * 10**6, 180 * 10**6),
    ),
}


def value_of(field, with_ids):
    if field.type == "rows":
        row = values_of(field.columns, with_ids).filter(bool)
        if not with_ids:
            return st.lists(row, min_size=1, max_size=3)
        rows = st.dictionaries(row_ids, row, min_size=1, max_size=3)
        return rows.map(lambda by_id: [{"id": key, **each} for key, each in by_id.items()])
    if field.options:
        choice = st.sampled_from([option.value for option in field.options])
        return choice if field.type == "choice" else st.lists(choice, min_size=1, unique=True)
    return SCALARS[field.type]


def values_of(fields, with_ids):
    optional = {field.key: value_of(field, with_ids) for field in fields if field.code}
    return st.fixed_dictionaries({}, optional=optional)


@st.composite
def lineages(draw):
    numbers = draw(st.dictionaries(st.just("") | tags, st.integers(1, 500), min_size=1, max_size=3))
    tag = next(iter(numbers))
    number = max(numbers.values()) + (len(numbers) > 1)
    return Lineage(Stamp(tag, number), {key: each for key, each in numbers.items() if key != tag})


def _copies(definition):
    number = st.just(definition.form)
    bare = st.builds(
        Copy, number, values_of(definition.fields, False), mode=st.sampled_from([None, "exercise"])
    )
    referenced = st.builds(
        Copy,
        number,
        values_of(definition.fields, True),
        st.text(ALPHABET, min_size=8, max_size=8),
        lineages(),
        st.sampled_from(["actual", "exercise", "test"]),
        st.none() | lineages().map(lambda lineage: lineage.stamp),
    )
    return bare | referenced


copies = st.one_of([_copies(definition) for definition in catalogue().values()])
noise = st.lists(st.sampled_from(PIECES) | st.text(max_size=3), max_size=25).map("".join)


@st.composite
def damaged(draw):
    string = encode(draw(copies)).string
    for _ in range(draw(st.integers(0, 3))):
        start = draw(st.integers(0, len(string)))
        end = start + draw(st.sampled_from([0, 0, 1, 1, 5, 1000]))
        string = string[:start] + draw(st.sampled_from(["", *PIECES])) + string[end:]
    return string


any_text = st.lists(noise | damaged(), min_size=1, max_size=3).map("".join)


@st.composite
def untidy_copies(draw):
    """With values of the wrong type, and keys that the form lacks."""
    copy = draw(copies)
    fields = catalogue()[copy.form].fields
    keys = [*(field.key for field in fields), "code_2", "code_51", "code_777", "stray"]
    junk = noise | st.sampled_from(
        [5, 800, -1, 2.5, True, None, ["a"], [{"code_1": "x"}], {"a": 1}]
    )
    copy.values |= draw(st.dictionaries(st.sampled_from(keys), junk, max_size=3))
    return copy


channels = st.sampled_from(
    ["sms", "aprs", "meshtastic", "letters", "aprs:45", "letters:60", "80"]
).map(channel_named)
strings = st.builds(
    lambda lines: encode(Copy("213", {"message": "\n".join(lines)})).string,
    st.lists(
        text | st.sampled_from(["Go now!", "QXA 0000000", "!+abcdefgh", "é € Δ", "x" * 90]),
        min_size=1,
        max_size=6,
    ),
)


@st.composite
def traffic(draw):
    """Parts, strings, signals and chatter, some of it damaged or wrapped."""
    channel = draw(channels)
    readable = channel.takes_readable and draw(st.booleans())
    parts = split(draw(strings), channel, readable=readable, spare=draw(st.integers(0, 1)))
    others = [
        "QXA 7K3M9QX",
        "qxr 7k3mq 2 4 to 7",
        "QXW 7K3M9QXD",
        "213{26~Hi}",
        "213{26~cut",
        "de N0CALL 🔥",
    ]
    joint = draw(st.sampled_from(["\n", " ", "\xa0", "\r\n> "]))
    heard = joint.join(draw(st.lists(st.sampled_from(parts) | st.sampled_from(others), max_size=6)))
    for _ in range(draw(st.integers(0, 2))):
        at = draw(st.integers(0, len(heard)))
        heard = (
            heard[:at]
            + draw(st.sampled_from(["", "\n", "7", "!", "\n> "]))
            + heard[at + draw(st.integers(0, 1)) :]
        )
    return draw(st.sampled_from(["", "", "", "!ABCDE 1/2 ABCD:garbled!\n" * 50])) + heard
