"""A shift at an incident, played by chance from a seed, and what must be true at its end.

Every value typed is a word that was never typed before, so each can be followed. What a person
had seen is taken from their screen, never from the stamps that the code under test keeps.
"""

import json
import random
import re
from collections import Counter, defaultdict
from datetime import timedelta

from icsweb.board.models import Board
from icsweb.board.picture import changes_between
from icsweb.records.cells import to_cells
from tests.faults.devices import NAME

DATED = {"incident_name": NAME, "date": "2026-03-01", "time": "08:00"}
# The cells that people change. Nobody changes the one that names the form.
FIELDS = {
    "213": ["message", "subject", "reply", "reply"],
    "214": ["prepared_by"],
    "211": ["location"],
}
TABLES = {"214": ("activities", "activity"), "211": ("check_ins", "leader")}
MOST_FORMS = 5
CLOCK_ERRORS = [timedelta(), timedelta(minutes=-20), timedelta(hours=7), timedelta(days=-9000)]
STEPS = {
    "begin": 5,
    "edit": 24,
    "send": 8,
    "discard": 1,
    "void": 2,
    "choose": 3,
    "sync": 9,
    "link": 22,
    "late_request": 2,
    "transmit": 12,
    "hear": 16,
    "clear_inbox": 3,
    "save_file": 2,
    "open_file": 3,
    "set_clock": 1,
    "wait": 1,
    "back_up": 1,
    "restore": 1.5,
    "look_at_the_board": 4,
}


def words_in(anything):
    return set(re.findall(r"\bw\d+\b", json.dumps(anything)))


class Shift:
    def __init__(self, post, seed):
        self.post, self.chance = post, random.Random(seed)
        roles = {"Ops": "command", "Desk": "radio", "Plans": "command", "Crew": "responder"}
        self.devices = [post.device(name, role, seed) for name, role in roles.items()]
        self.backups = [post.back_up()]
        self.picture = self.devices[0].ask("board")["picture"]
        self.air, self.requests, self.files, self.journal = [], [], [], []
        self.done = Counter()
        # The form that each word was typed in, and that each id was seen to mean.
        self.homes, self.ids = {}, {}
        self.sent, self.replaced = set(), set()
        # By device and form, what its draft covers. It is replaced once that draft goes out.
        self.covered = defaultdict(set)
        self.begun = 0

    def play(self, steps):
        for _ in range(steps):
            self.post.now += timedelta(seconds=10)
            [step] = self.chance.choices(list(STEPS), list(STEPS.values()))
            getattr(self, step)(self.chance.choice(self.devices))
        while self.air:
            self.hear(self.chance.choice(self.devices))
        self.post.settle()
        return self

    def note(self, device, step, *details):
        self.done[step] += 1
        self.journal.append(" ".join(map(str, (device.name, step, *details))))

    def word(self, home):
        word = f"w{len(self.homes) + 1}"
        self.homes[word] = home
        return word

    def home_of(self, form):
        homes = {self.homes[word] for word in words_in(form)} or {self.ids.get(form["id"])}
        assert len(homes) == 1, f"Two forms are mixed in {form}"
        return self.ids.setdefault(form["id"], *homes) if None not in homes else None

    def pick(self, device, wanted=lambda form: True):
        forms = [form for form in device.forms() if self.home_of(form) and wanted(form)]
        form = self.chance.choice(sorted(forms, key=lambda each: each["id"])) if forms else None
        return form, form and self.home_of(form)

    # People

    def begin(self, device):
        if self.begun == MOST_FORMS:
            return
        self.begun += 1
        home, number = f"F{self.begun}", self.chance.choice(["213", "213", "214", "211"])
        name = self.word(home)
        values = {
            "213": {"from_name": name, "to_name": "Crew"},
            "214": {"name": name},
            "211": {"incident_number": name, "check_ins": [{"resource": "Engine 1"}]},
        }[number]
        form_id = device.begin(number, DATED | values)
        self.note(device, "begin", home, number, form_id, name)
        self.edit(device, form_id)

    def edit(self, device, form_id=None):
        form, home = self.pick(device, lambda each: form_id in (None, each["id"]))
        if not form:
            return
        table, column = TABLES.get(form["form"], ("", ""))
        rows = [
            path.removesuffix(f"/{column}")
            for path in form["cells"]
            if table and re.fullmatch(rf"{table}/[^/]+/{column}", path)
        ]
        luck = self.chance.random()
        if table and luck < 0.35:
            row = {column: self.word(home), "time": "08:30"}
            if table == "check_ins":
                row["resource"] = f"Boat {self.chance.randint(1, 3)}"
            self.note(device, "add_row", home, device.add_row(form["id"], table, row), row)
        elif rows and luck < 0.45:
            row = self.chance.choice(rows)
            self.write(device, form, f"{row}/removed", True, over=f"{row}/")
        else:
            path = self.chance.choice(FIELDS[form["form"]] + [f"{row}/{column}" for row in rows])
            is_erasure = luck > 0.92 and path in form["cells"]
            self.write(device, form, path, None if is_erasure else self.word(home), over=path)
        if self.chance.random() < 0.5:
            self.chance.choice([self.send, self.transmit])(device, form["id"])

    def write(self, device, form, path, value, over):
        home = self.home_of(form)
        self.covered[device, home] |= (shown := self.shown(form, over))
        device.type(form["id"], {path: value})
        self.note(device, "type", home, path, value, "over", sorted(shown))

    def shown(self, form, over):
        conflicts = {each["path"]: each["choices"] for each in form["conflicts"]}
        return words_in(
            [
                value
                for cells in (form["cells"], conflicts, form["withheld"])
                for path, value in cells.items()
                if path == over or (over.endswith("/") and path.startswith(over))
            ]
        )

    def goes_out(self, device, form):
        drafted = words_in([form["cells"].get(path) for path in form["draft"]])
        self.sent |= drafted
        self.replaced |= self.covered[device, self.home_of(form)]

    def send(self, device, form_id=None):
        form, home = self.pick(device, lambda each: each["draft"] and form_id in (None, each["id"]))
        if form:
            device.send(form["id"])
            self.goes_out(device, form)
            self.note(device, "send", home, form["id"][:8], form["draft"])

    def discard(self, device):
        form, home = self.pick(device, lambda each: each["draft"] and "date" not in each["draft"])
        if form:
            device.discard(form["id"])
            self.covered[device, home].clear()
            self.note(device, "discard", home, form["draft"])

    def void(self, device):
        form, home = self.pick(device, lambda each: "date" not in each["draft"])
        if form:
            self.change(device, form, "void", None if "void" in form["cells"] else self.word(home))

    def choose(self, device):
        form, _ = self.pick(device, lambda each: each["conflicts"])
        if form:
            conflict = self.chance.choice(form["conflicts"])
            self.change(
                device, form, conflict["path"], self.chance.choice(conflict["choices"])["value"]
            )

    def change(self, device, form, path, value):
        over = path.removesuffix("removed") if value is True else path
        self.replaced |= self.shown(form, over) - words_in(value)
        self.sent |= words_in(value)
        device.send_changes(form["id"], {path: value})
        self.note(device, "void" if path == "void" else "choose", self.home_of(form), path, value)

    # Sync

    def sync(self, device):
        device.finish()
        device.sync()
        self.note(device, "sync")

    def link(self, _):
        """One hop of one request. People go on working while the rest is under way."""
        busy = [each for each in self.devices if each.request]
        device = self.chance.choice(busy if self.chance.random() < 0.8 and busy else self.devices)
        if not device.request:
            device.start_syncing()
        kind = re.search(r"(\w+)(\?|$)", device.request[1])[1]
        if self.chance.random() < 0.15:
            self.note(device, "lose_answer" if device.reply else "lose_request", kind)
            self.requests.append((device, device.request))
            device.get(None)
        elif device.reply:
            self.note(device, "answer", kind)
            device.get(device.reply)
        else:
            self.note(device, "request", kind)
            device.reply = self.post.serve(*device.request)

    def late_request(self, _):
        if self.requests:
            device, request = self.chance.choice(self.requests)
            self.post.serve(*request)
            self.note(device, "late_request", request[0])

    # Radio and SMS

    def transmit(self, device, form_id=None):
        form, home = self.pick(device, lambda each: form_id in (None, each["id"]))
        if not form:
            return
        # A 211's standard string has no date: heard twice, it may rightly be two forms.
        is_whole = form["form"] != "211" and "date" in form["cells"]
        profile = self.chance.choice(["full", "changes", "changes", *["standard"] * 2 * is_whole])
        parts = self.chance.choice([None, None, None, None, "readable", "readable", "packed"])
        is_logged = profile == "standard" or "date" in form["draft"] or self.chance.random() < 0.9
        out = device.radio(form["id"], {"profile": profile, "parts": parts, "isLogged": is_logged})
        if is_logged:
            self.goes_out(device, form)
        else:
            self.replaced |= self.covered[device, home]
        listeners = [self.devices[1], self.chance.choice(self.devices), *[None] * 2 * bool(parts)]
        listener = self.chance.choice([each for each in listeners if each is not device] or [None])
        self.air += [(device, listener, text) for text in out["texts"]]
        kind = "changes" if out["isChanges"] else profile.replace("changes", "full")
        self.note(device, kind, home, parts, "logged" * is_logged, out["string"])

    def hear(self, _):
        for _ in range(min(len(self.air), 3)):
            luck = self.chance.random()
            place = self.chance.randrange(len(self.air)) if luck < 0.4 else -1
            sender, listener, text = self.air.pop(place)
            if self.chance.random() < 0.15:
                others = [each for each in self.devices if each is not sender]
                self.air.insert(0, (sender, self.chance.choice([listener, *others]), text))
            if luck > 0.92:
                continue
            if listener:
                action = "keep" if self.chance.random() < 0.12 else "file"
                answers = listener.hear(text, action)
                self.note(listener, "hear", action, text, answers)
            else:
                answers = self.post.text(text, f"SM{len(self.journal)}")
                self.note(sender, "sms", text, answers)
            self.air += [(listener, sender, answer) for answer in answers]

    def clear_inbox(self, _):
        device = self.chance.choice(self.devices[:3])
        waiting = [each for each in device.log() if each["state"] == "waiting"]
        if waiting:
            logged = self.chance.choice(waiting)
            self.note(device, "decide", logged["text"], device.decide(logged["id"], "file"))

    # Files

    def save_file(self, device):
        covered = {home: set(each) for (who, home), each in self.covered.items() if who is device}
        # A draft's string is in the file, so it counts as read out.
        self.files.append((device, device.save_file(), covered))
        self.note(device, "save_file", len(self.files))

    def open_file(self, _):
        if self.files:
            place, device = (
                self.chance.randrange(len(self.files)),
                self.chance.choice(self.devices[:3]),
            )
            _, text, covered = self.files[place]
            said = device.open_file(text)
            device.take_over_drafts()
            for home, words in covered.items():
                self.covered[device, home] |= words
            self.note(device, "open_file", place + 1, said[0])

    # The world

    def set_clock(self, device):
        device.clock_error = self.chance.choice(CLOCK_ERRORS)
        self.note(device, "set_clock", device.clock_error)

    def wait(self, device):
        self.post.now += timedelta(hours=2)
        self.note(device, "wait")

    def back_up(self, device):
        self.backups.append(self.post.back_up())
        self.note(device, "back_up", len(self.backups))

    def restore(self, device):
        del self.backups[self.chance.randint(1, len(self.backups)) :]
        self.post.restore(self.backups[-1])
        self.note(device, "restore", len(self.backups))

    def look_at_the_board(self, device):
        fresh = self.devices[0].ask("board")["picture"]
        self.picture = device.with_changes(self.picture, changes_between(self.picture, fresh))

    # The end

    def faults(self):
        forms = self.post.forms()
        kept = words_in([(form.values, form.conflicts) for form in forms])
        for word in sorted(self.sent - self.replaced - kept):
            yield f"{word} of {self.homes[word]} is lost"
        copies = defaultdict(list)
        for form in forms:
            written = words_in([revision.cells for revision in form.revisions.all()])
            homes = {self.homes[word] for word in written} or {self.ids.get(str(form.uuid))}
            if len(homes) > 1:
                yield f"{sorted(homes)} are mixed in one form"
            copies[min(homes, key=str)].append(form)
            rows = Counter(
                value for path, value in to_cells(form.values).items() if words_in(value)
            )
            yield from (f"{word} is in its form twice" for word, n in rows.items() if n > 1)
        for home, each in copies.items():
            if len(each) > 1:
                yield f"{home} exists twice: {[(str(form.uuid), form.values) for form in each]}"
        for entry in self.post.incident.set_aside.all():
            yield f"Set aside: {entry.cause} {entry.content}"
        for device in self.devices:
            yield from self.differences(device)
        self.look_at_the_board(self.devices[0])
        Board.objects.update(basis="")
        if changes := changes_between(self.picture, self.devices[0].ask("board")["picture"]):
            yield f"The dashboard differs from a fresh one: {changes}"

    def differences(self, device):
        for form in device.forms():
            if form["draft"]:
                device.discard(form["id"])
        fresh = device.ask("changes")
        assert not fresh["has_more"]
        server = {
            form["id"]: (to_cells(form["values"]), form["conflicts"], {})
            for form in fresh["forms"]
            if not form["merged_into"]
        }
        here = {
            form["id"]: (form["cells"], form["conflicts"], form["withheld"])
            for form in device.forms()
        }
        for key in server.keys() | here.keys():
            if server.get(key) != here.get(key):
                yield f"{device.name} has {key} as {here.get(key)}, not {server.get(key)}"
        log = {each["id"]: each["state"] for each in device.log()}
        theirs = {each["id"]: each["state"] for each in fresh["transmissions"]}
        if log != {key: state for key, state in theirs.items() if state != "split"}:
            yield f"{device.name}'s radio log differs: {log.items() ^ theirs.items()}"
