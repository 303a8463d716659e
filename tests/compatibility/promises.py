"""What others may rely on today, as JSON that a later version is compared with."""

import inspect
import json
import os
import re
from argparse import ArgumentParser
from contextlib import suppress
from importlib import import_module
from unittest.mock import patch

from forms.catalogue import AGENCY_CODES, POSITIONS, catalogue
from forms.des import envelope
from icsweb import cli
from icsweb.errors import Refusal

PUBLIC = ("forms.catalogue", "forms.des", "forms.relay", "forms.relay.packing")
ALSO_PUBLIC = {
    "forms.validation": ("problems", "over_limit"),
    "forms.exchange.formats": ("format_of", "read", "write"),
}


def openapi():
    from icsweb.api import api

    return json.loads(json.dumps(api.get_openapi_schema()))


def codes():
    """Each code by what it means."""
    table = {f"position {code}": title for code, title in POSITIONS.items()}
    table |= {f"mode {code}": mode for mode, code in envelope.MODE_CODES.items()}
    table |= {f"refusal {each.name.lower()}": each.status for each in Refusal}
    for name in ("REFERENCE", "REVISION", "CHECK", "MODE", "ROW_ID", "BASE"):
        table[f"envelope {getattr(envelope, name)}"] = name.lower()
    table["agency codes"] = [AGENCY_CODES[0], AGENCY_CODES[-1]]
    for form, definition in catalogue().items():
        table |= _codes_of(definition, definition.fields, form)
        for block in definition.blocks:
            if block.address:
                table[f"{form} {block.address}"] = [field.key for field in block.fields]
    return table


def _codes_of(level, fields, within):
    table = {f"{within} standard": list(level.standard)} if level.standard else {}
    for field in (each for each in fields if not each.total):
        place = f"{within} {field.code or field.key}"
        table[place] = f"{field.key}: {field.type}"
        table |= {f"{place} {option.code}": option.value for option in field.options}
        table |= _codes_of(field, field.columns, place)
    return table


def commands():
    with (
        patch.object(ArgumentParser, "parse_args", autospec=True, side_effect=SystemExit) as parse,
        patch("sys.argv", ["icsweb"]),
        patch.dict(os.environ),
        suppress(SystemExit),
    ):
        cli.main()
    [subcommands] = parse.call_args.args[0]._subparsers._group_actions
    return {name: _flags_of(parser) for name, parser in subcommands.choices.items()}


def _flags_of(parser):
    positional = [action for action in parser._actions if not action.option_strings]
    return {
        name: {
            "required": action.required,
            "takes": action.nargs != 0,
            "default": _shown(action.default),
            "choices": action.choices and list(action.choices),
        }
        for action in parser._actions
        for name in action.option_strings or [f"argument {positional.index(action) + 1}"]
        if action.dest != "help"
    }


def functions():
    names = {module: import_module(module).__all__ for module in PUBLIC} | ALSO_PUBLIC
    return {
        f"{module}.{name}": parameters_of(getattr(import_module(module), name))
        for module, listed in names.items()
        for name in listed
    }


def parameters_of(public):
    if not callable(public) or (inspect.isclass(public) and issubclass(public, Exception)):
        return {}
    signature, is_function = inspect.signature(public), not inspect.isclass(public)
    described = {"return": {"type": _named(signature.return_annotation)}} if is_function else {}
    for place, (name, each) in enumerate(signature.parameters.items()):
        described[name] = {"required": each.default is each.empty, "default": _shown(each.default)}
        if each.kind != each.KEYWORD_ONLY:
            described[name]["place"] = place
        if is_function:
            described[name]["type"] = _named(each.annotation)
    return described


def _named(annotation):
    """Without its module, which is free to change."""
    return re.sub(r"\w+\.", "", inspect.formatannotation(annotation))


def _shown(default):
    return default if isinstance(default, str | int | float) else None


PROMISES = {each.__name__: each for each in (openapi, codes, commands, functions)}
