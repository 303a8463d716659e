"""CHIRP's list of a radio's memories, to and from the channels of a 205 or a 217."""

import re
from decimal import Decimal

from forms.catalogue import catalogue
from forms.exchange.documents import Document, Options, Written, file_name
from forms.exchange.errors import ExchangeError
from forms.exchange.sheets.cells import mode_of
from forms.exchange.sheets.delimited import unguard, write_delimited
from forms.exchange.sheets.grid import Row, Sheet, cell_at, filled_in, letter_of, one_line
from forms.exchange.texts import rows_in, text_of
from forms.exchange.wording import listed, stand_in
from forms.validation import quote
from forms.values import Values, filled, unknown_code

FORMS = ("205", "217")

# In CHIRP's order, each with the value that means nothing was chosen.
_BLANK = {
    **dict.fromkeys(("Location", "Name", "Frequency", "Duplex"), ""),
    "Offset": "0.000000",
    "Tone": "",
    "rToneFreq": "88.5",
    "cToneFreq": "88.5",
    "DtcsCode": "023",
    "DtcsPolarity": "NN",
    "RxDtcsCode": "023",
    "CrossMode": "Tone->Tone",
    "Mode": "FM",
    "TStep": "5.00",
    "Skip": "",
    "Power": "",
    "Comment": "",
    **dict.fromkeys(("URCALL", "RPT1CALL", "RPT2CALL", "DVCODE"), ""),
}
_PLACED = list(_BLANK)[:13]
_SETTINGS = {"TStep": r"[0-9]+(\.[0-9]+)?", "Skip": "[SP]", "Power": r"[0-9]+(\.[0-9]+)?W"}
_SETTINGS |= dict.fromkeys(("URCALL", "RPT1CALL", "RPT2CALL", "DVCODE"), ".+")
_HEADER = ["Channel number", "Channel", "RX frequency", "RX tone", "TX frequency", "TX tone"]
_HEADER += ["Mode", "Remarks"]
# What a memory has no place for goes in its comment, under these names, and comes back from it.
_LABELS = {
    "zone": "Channel number",
    "channel": "Channel",
    "system": "System or type",
    "function": "Function",
    "assignment": "Assignment",
    "group": "Group",
    "configuration": "Channel configuration",
    "users": "Users",
}
_WIDTHS = {"FM": " W", "NFM": " N"}
_MODES = ("WFM", "AM", "NAM", "USB", "LSB", "CW", "RTTY", "DIG", "PKT", "DV", "DN", "DMR", "P25")
_FREQUENCY = re.compile(r"([0-9]{1,5}(?:\.[0-9]{1,6})?)\s*(?:MHz)?\s*([NW]?)", re.I)
_NO_TONE = re.compile(r"|CSQ|NONE|OFF|N/?A|-+|0(\.0)?")
# Further apart than this, CHIRP gives both frequencies in place of an offset.
_WIDEST_OFFSET = 70
_POWER = "5.0W"


def _key(name: str) -> str:
    return re.sub(r"[^a-z0-9]", "", name.lower())


def header_in(rows: list[Row]) -> int | None:
    for index, row in enumerate(rows[:30]):
        names = set(map(_key, row))
        if {"frequency", "duplex"} <= names and names & {"rtonefreq", "ctonefreq", "location"}:
            return index
    return None


def as_channels(sheet: Sheet, start: int, notes: list[str]) -> Sheet:
    """The same rows under a form's columns. What CHIRP has besides stays under its own."""
    known = {_key(name): name for name in _BLANK}
    names = [known.get(_key(name), one_line(name)) for name in sheet.rows[start]]
    found: list[dict[str, str] | Row] = []
    marks = set()
    for number, row in enumerate(sheet.rows[start + 1 :], start + 2):
        if len(filled_in(row)) < 2 or row[0].startswith("#") or row == sheet.rows[start]:
            found.append([] if row == sheet.rows[start] else [" ".join(filled_in(row))])
            continue
        memory: dict[str, str] = {}
        for at, cell in enumerate(row):
            name = cell_at(names, at)
            name = name if name and name not in memory else f"Column {letter_of(at)}"
            memory[name] = unguard(cell).strip()
        if mark := re.match(r"(EXERCISE|TEST)(?:; |$)", memory.get("Comment", "")):
            memory["Comment"] = memory["Comment"][mark.end() :]
            marks.add(mark[1])
        found.append(_channel(memory, f"Row {number}", notes))
    kept = (name for each in found if isinstance(each, dict) for name in each if each[name])
    header = list(dict.fromkeys([*_HEADER, *kept]))
    rows = [
        [each.get(name, "") for name in header] if isinstance(each, dict) else each
        for each in found
    ]
    return Sheet(
        sheet.name, [*sheet.rows[:start], header, *rows, [], *([m] for m in sorted(marks))]
    )


def _megahertz(text: str) -> Decimal | None:
    found = _FREQUENCY.fullmatch(text.replace(",", "."))
    return Decimal(found[1]) if found else None


def _channel(memory: dict[str, str], place: str, notes: list[str]) -> dict[str, str]:
    channel = dict.fromkeys(_HEADER, "")
    mode, duplex = memory.get("Mode", ""), memory.get("Duplex", "").lower()
    rx, offset = (_megahertz(memory.get(name, "")) for name in ("Frequency", "Offset"))
    width, unread = _WIDTHS.get(mode.upper(), ""), []
    channel["RX frequency"] = f"{rx}{width}" if rx else memory.get("Frequency", "")
    if (tx := _transmit(rx, duplex, offset)) is not None:
        channel["TX frequency"] = f"{tx}{width}"
    elif duplex == "off":
        channel["Duplex"] = "off"
    else:
        unread += ["Duplex", "Offset"]
        notes.append(f"{place}: Frequency, Duplex and Offset give no transmit frequency.")
    if tones := _tones(memory):
        channel["TX tone"], channel["RX tone"] = tones
    else:
        unread += _PLACED[5:12]
        notes.append(f"{place}: the tone mode {quote(memory['Tone'])} gives no tones for a form.")
    channel |= {"Channel number": memory.get("Location", ""), "Channel": memory.get("Name", "")}
    channel["Mode"] = "Analog" if width else mode
    pieces = []
    said = memory.get("Comment", "").split("; ")
    last = {piece.partition(": ")[0]: piece for piece in said}
    for piece in said:
        label, _, text = piece.partition(": ")
        if text and label in _LABELS.values() and piece == last[label]:
            channel |= {"Display name": channel["Channel"]} if label == "Channel" else {}
            channel[label] = text
        elif piece == "Mode: Mixed":
            channel["Mode"] = text
        else:
            pieces.append(piece)
    rest = (name for name in memory if name in unread or name not in (*_PLACED, "Comment"))
    for name in (name for name in rest if memory[name] and not _is_unset(name, memory[name])):
        # A column that someone added may have a name that is taken.
        if name in channel:
            pieces.append(f"{name}: {memory[name]}")
        else:
            channel[name] = memory[name]
    return channel | {"Remarks": "; ".join(filter(None, pieces))}


def _is_unset(name: str, text: str) -> bool:
    """CHIRP writes a step of 5 kHz wherever none was chosen."""
    return name == "TStep" and _megahertz(text) == 5


def _transmit(rx: Decimal | None, duplex: str, offset: Decimal | None) -> Decimal | None:
    if not rx or not duplex:
        return rx or None
    if offset is None:
        return None
    tx = {"+": rx + offset, "-": rx - offset, "split": offset}.get(duplex)
    if tx is None or tx <= 0:
        return None
    # To as many places as the receive frequency, unless it needs more.
    return tx.quantize(rx) if tx.quantize(rx) == tx else tx.normalize()


def _tones(memory: dict[str, str]) -> tuple[str, str] | None:
    """Transmit and receive. Every tone column is always filled, and the mode says which count."""
    sent = memory.get("rToneFreq") or memory.get("cToneFreq", "")
    heard = memory.get("cToneFreq") or sent
    code = memory.get("DtcsCode", "")
    polarity = memory.get("DtcsPolarity", "").upper().ljust(2)

    def digital(code: str, side: int) -> str:
        return f"D{code.removesuffix('.0'):0>3}" + "I" * (polarity[side] == "R")

    mode = memory.get("Tone", "").lower()
    if mode == "cross":
        tx, _, rx = memory.get("CrossMode", "Tone->Tone").lower().partition("->")
        sends = {"": "", "tone": sent, "dtcs": digital(code, 0)}
        hears = {"": "", "tone": heard, "dtcs": digital(memory.get("RxDtcsCode") or code, 1)}
        return (sends[tx], hears[rx]) if tx in sends and rx in hears else None
    return {
        "": ("", ""),
        "tone": (sent, ""),
        "tsql": (heard, heard),
        "dtcs": (digital(code, 0), digital(code, 1)),
    }.get(mode)


def write(document: Document, options: Options) -> list[Written]:
    copy, warnings = document.copy, list[str]()
    if text_of(copy.values.get("void")):
        raise ExchangeError("It is void, so no radio should be programmed from it.")
    memories = []
    for number, row in enumerate(rows_in(copy.values, "channels", "channel"), 1):
        place = f"Channel {number} ({one_line(text_of(row.get('channel')))[:40] or 'unnamed'})"
        texts = {key: text_of(each).replace("\n", " ") for key, each in row.items()}
        try:
            memories.append((texts, _memory(texts, place, warnings)))
        except ExchangeError as error:
            warnings.append(f"Left out: {place}: {error}")
    if not memories:
        raise ExchangeError(" ".join(["No channel can be programmed.", *warnings[:3]]))
    zones = [texts.get("zone", "") for texts, _ in memories]
    is_numbered = all(re.fullmatch("0|[1-9][0-9]{0,3}", each) for each in zones)
    is_numbered &= len(set(zones)) == len(zones)
    mark = copy.mode.upper() if copy.mode in ("exercise", "test") else ""
    for number, (texts, memory) in enumerate(memories, 1):
        memory["Location"] = texts.pop("zone") if is_numbered else str(number)
        memory["Name"] = texts.pop("display_name", "") or texts.pop("channel", "")
        memory["Comment"] = "; ".join(filter(None, [mark, *_comment(texts, memory)]))
    warnings += _left_out(copy.form, copy.values)
    # Without the column, CHIRP chooses the power. With it, every memory needs one.
    header = [name for name in _BLANK if name != "Power" or any(m[name] for _, m in memories)]
    unpowered = [memory for _, memory in memories if "Power" in header and not memory["Power"]]
    for memory in unpowered:
        memory["Power"] = _POWER
    if unpowered:
        places = listed([memory["Location"] for memory in unpowered])
        warnings.append(f"No power is given for memory {places}, so it is set to {_POWER}.")
    rows = [header, *([memory[name] for name in header] for _, memory in memories)]
    return [
        Written(file_name(copy, "-CHIRP.csv"), write_delimited(rows, is_marked=False), warnings)
    ]


def _comment(texts: dict[str, str], memory: dict[str, str]) -> list[str]:
    """Settings that an import left in the remarks go back to their columns."""
    pieces = []
    for piece in texts.get("remarks", "").split("; "):
        name, _, text = piece.partition(": ")
        if name in _SETTINGS and re.fullmatch(_SETTINGS[name], text):
            memory[name] = text
        elif piece not in ("Duplex: off", f"Mode: {memory['Mode']}"):
            pieces.append(piece)
    pieces += (f"{label}: {texts[key]}" for key, label in _LABELS.items() if texts.get(key))
    return pieces + ["Mode: Mixed"] * (texts.get("mode") == "mixed")


def _left_out(form: str, values: Values) -> list[str]:
    names = catalogue()[form].names
    rest = [
        names.get(key) or stand_in(key).label
        for key in values
        if key != "channels" and text_of(values[key])
    ]
    rows = rows_in(values, "channels", "channel")
    added = {key for row in rows for key in filled(row) if unknown_code(key) is not None}
    rest += (f"{names['channels']}: {stand_in(key).label}" for key in sorted(added))
    return [f"Left out, as CHIRP holds only channels: {'; '.join(rest)}."] * bool(rest)


def _memory(texts: dict[str, str], place: str, warnings: list[str]) -> dict[str, str]:
    heard, sent = (texts.get(key, "") for key in ("rx_frequency", "tx_frequency"))
    rx, tx = _megahertz(heard), _megahertz(sent)
    if not rx or (sent and not tx):
        raise ExchangeError(f"{quote(sent if rx else heard)} is not a frequency in MHz.")
    memory = _BLANK | {"Frequency": str(rx), "Mode": _mode(texts, heard + sent, rx)}
    said = []
    if not tx:
        memory["Duplex"] = "off"
        said.append("it has no TX frequency, so it is set to receive only")
    elif abs(tx - rx) > _WIDEST_OFFSET:
        memory |= {"Duplex": "split", "Offset": f"{tx:.6f}"}
    elif tx != rx:
        memory |= {"Duplex": "+" if tx > rx else "-", "Offset": f"{abs(tx - rx):.6f}"}
    if memory["Mode"] == "FM" and "W" not in (heard + sent).upper():
        said.append("it says neither N nor W, so it is set to wide band")
    if (detail := texts.get("mode_detail", "")) and detail.upper() not in (*_MODES, *_WIDTHS):
        said.append(f"CHIRP has no mode {quote(detail)}, so it is set to {memory['Mode']}")
    tones = [texts.get(key, "").upper().rstrip("†*‡ ") for key in ("tx_tone", "rx_tone")]
    tones[1] = tones[0] if tones[1] in ("TSQ", "TSQL") else tones[1]
    if mode_of(memory["Mode"]) != "digital":
        memory |= _squelch(*map(_tone, tones))
    elif codes := [each for each in dict.fromkeys(tones) if not _NO_TONE.fullmatch(each)]:
        said.append(f"CHIRP has no place for {' and '.join(codes)}")
    warnings += (f"{place}: {each}." for each in said)
    return memory


def _mode(texts: dict[str, str], frequencies: str, rx: Decimal) -> str:
    noted = re.search(r"(?:^|; )Mode: (\w+)", texts.get("remarks", ""))
    named = (texts.get("mode_detail") or (noted[1] if noted else texts.get("mode", ""))).upper()
    if named in (*_MODES, "NFM"):
        return named
    if texts.get("mode") == "digital":
        return "DIG"
    # Aircraft use AM.
    return "AM" if 108 <= rx < 137 else "NFM" if "N" in frequencies.upper() else "FM"


def _tone(text: str) -> tuple[str, str, str]:
    """Its kind, value and polarity."""
    if _NO_TONE.fullmatch(text):
        return "", "", "N"
    if found := re.fullmatch(r"(?:D|DCS|DPL|DTCS) ?([0-7]{2,3}) ?([NIR]?)", text):
        return "DTCS", found[1].zfill(3), "R" if found[2] in ("I", "R") else "N"
    found = re.fullmatch(r"(?:PL|CTCSS|T)? ?([0-9]{2,3}(?:[.,][0-9])?)0* ?(?:HZ|PL)?", text)
    if found and 60 <= (hertz := Decimal(found[1].replace(",", "."))) <= 260:
        return "Tone", f"{hertz:.1f}", "N"
    # Without its tone the memory would look right and open no repeater.
    raise ExchangeError(f"{quote(text)} is not a tone such as 103.5, D023 or CSQ.")


def _squelch(tx: tuple[str, str, str], rx: tuple[str, str, str]) -> dict[str, str]:
    (sent, tone, _), (heard, code, _) = tx, rx
    found = {"DtcsPolarity": tx[2] + rx[2]}
    found |= {"rToneFreq" if sent == "Tone" else "DtcsCode": tone} if sent else {}
    found |= {"cToneFreq" if heard == "Tone" else "RxDtcsCode": code} if heard else {}
    if (sent, tone) == (heard, code):
        return found | {"Tone": "TSQL" if sent == "Tone" else sent}
    if (sent, heard) == ("Tone", ""):
        return found | {"Tone": "Tone"}
    return found | {"Tone": "Cross", "CrossMode": f"{sent}->{heard}"}
