"""Fills every field of a form through the screen, and says what was entered."""

from datetime import date, timedelta
from itertools import count

from playwright.sync_api import expect

from forms.catalogue.definition import CLOSING


def is_offered(block):
    """Otherwise only a file fills it."""
    return not block.shown_for or bool(block.shown_for.values)


class Filler:
    """`values` is what the record should hold; `texts`, what a reader should see."""

    def __init__(self, device):
        self.device, self.texts, self._numbers = device, [], count(1)

    def form(self, definition):
        self.device.new_form(definition.form)
        if any(block.is_reply for block in definition.blocks):
            self.device.page.get_by_role("button", name="Write in a reply").click()
        values = {}
        for block in (*definition.blocks, CLOSING):
            if not is_offered(block):
                continue
            if block.shown_for and block.shown_for.values != ("true",):
                [choice] = (each for each in definition.fields if each.key == block.shown_for.key)
                values[choice.key] = self._choose(choice, choice.key, block.shown_for.values[0])
            fill = {"chart": self._chart, "worksheet": self._worksheet}.get(block.layout)
            values |= fill(block) if fill else self._fields(block.fields)
            for table in block.fields:
                present = (column.key for column in table.columns if column.is_present)
                for key in present:
                    if values[key] in self.texts:
                        self.texts.remove(values[key])
                    values[key] = values[table.key][-1][key]
        return values

    def _fields(self, fields, within=""):
        return {each.key: self._field(each, within + each.key) for each in fields if not each.total}

    def _field(self, field, path):
        device, number = self.device, next(self._numbers)
        day = (date(2031, 1, 1) + timedelta(days=number)).isoformat()
        clock = f"{number % 24:02}:{number % 60:02}"
        match field.type:
            case "rows":
                return [self._fields(field.columns, f"{device.add_row(path)}/") for _ in range(2)]
            case "choice":
                return self._choose(field, path, field.options[number % len(field.options)].value)
            case "choices":
                return [self._choose(field, path, option.value) for option in field.options]
            case "boolean":
                device.cell(path).get_by_label("Yes" if number % 2 else "No").check()
                return bool(number % 2)
            case "tick":
                device.cell(path).check()
                return True
            case "period":
                self._type(f"{path}-from", f"{day} 0600", f"{day} 06:00")
                self._type(f"{path}-to", f"{day} 6 pm", f"{day} 18:00")
                return {"from": f"{day}T06:00", "to": f"{day}T18:00"}
            case "coordinates":
                self._type(path, f"49.{number}1 -123.5", f"49.{number}1, -123.5")
                return {"lat": float(f"49.{number}1"), "lon": -123.5}
            case "signature":
                return device.sign(path)
            case "photo":
                return device.attach(path)
            case "sketch":
                device.attach(path)
                device.button("Draw").click()
                device.draw((0.1, 0.1), (0.8, 0.6))
                return device.button("Done").click()
        typed, value = {
            "date": (day, day),
            "time": (clock.replace(":", ""), clock),
            "datetime": (f"{day} {clock}", f"{day}T{clock}"),
            "integer": (str(7000 + number), 7000 + number),
            "decimal": (f"{number}.25", number + 0.25),
            "paragraph": (f"Été {number} a|b ~[c] {{d}}\nΔ Огонь",) * 2,
        }.get(field.type, (f"Ré{number}x",) * 2)
        self._type(
            path, typed, str(value).replace("T", " ") if field.type == "datetime" else str(value)
        )
        return value

    def _type(self, path, typed, shown):
        cell = self.device.cell(path)
        cell.fill(typed)
        if typed != shown:
            expect(cell).to_be_focused()
            cell.blur()
            expect(cell).to_have_value(shown)
        self.texts.append(shown)

    def _choose(self, field, path, value):
        [label] = (option.label for option in field.options if option.value == value)
        self.device.cell(path).get_by_label(label, exact=True).check()
        return value

    def _chart(self, block):
        device, values = self.device, {}
        standard = [field for field in block.fields if field.chart]
        for place, box in enumerate(dict.fromkeys(field.chart.box for field in standard)):
            device.page.locator(".chart button").nth(place).click()
            values |= self._fields([field for field in standard if field.chart.box == box])
            device.button("Done").click()
        columns = {column.key: column for column in block.fields[-1].columns}

        def added(button, *keys):
            device.page.locator(".chart button").first.click()
            device.button(button).click()
            focused = device.page.locator('[id^="cell-organization/"]:focus').get_attribute("id")
            row = focused.removeprefix("cell-").rpartition("/")[0]
            entered = self._fields([columns[key] for key in keys], f"{row}/")
            device.button("Done").click()
            return entered

        values["organization"] = [
            {"position": "IC", **added("Unified commander", "name", "agency")},
            {"position": "IC", "is_deputy": True, **added("Deputy", "name", "agency")},
            {"reports_to": "IC", **added("Other box", "position", "name", "agency")},
        ]
        return values

    def _worksheet(self, block):
        device, assignments, resources = self.device, [], []
        for line in ("1", "2"):
            device.button("Add assignment").click()
            columns = [column for column in block.fields[0].columns if column.key != "line"]
            assignments.append({"line": line, **self._fields(columns, f"assignments/{line}/")})
            device.button("Done").click()
        for kind in ("Engine", "Boat"):
            device.button("Add kind of resource").click()
            device.page.get_by_role("textbox", name="Kind of resource").fill(kind)
            device.button("Done").click()
            for each in assignments:
                figures = {name: 7000 + next(self._numbers) for name in ("required", "have")}
                for name, figure in figures.items():
                    label = f"{each['division']}: {kind}, {name.capitalize()}"
                    device.page.get_by_label(label).press_sequentially(str(figure))
                resources.append({"line": each["line"], "kind": kind, **figures})
                self.texts += [kind, *map(str, figures.values())]
        return {"assignments": assignments, "resources": resources}


def comparable(values, pictures=()):
    """Without rows' own keys, and without the pictures named, which are entered as None."""
    return {
        key: [comparable(row, pictures) for row in value] if is_table else value
        for key, value in values.items()
        for is_table in [isinstance(value, list) and isinstance(value[0], dict)]
        if key not in ("id", "order", *pictures) and value is not None
    }
