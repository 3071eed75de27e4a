"""The public interface as lines of fact. Run this to record new ones in interface.txt."""

import argparse
import inspect
import re
import subprocess
import tempfile
from pathlib import Path

import matroidint as mi
from matroidint._cli import options

RECORD = Path(__file__).with_name("interface.txt")
HEADER = re.sub(r"/\*.*?\*/", "", (Path(mi.get_include()) / "matroidint.h").read_text(), flags=re.S)


def _without_names(parameters):
    return [re.sub(r"(?<=[ *])\w+$", "", " ".join(each.split())).strip() for each in parameters.split(",")]


def c_functions():
    """By name: the return type and the parameter types."""
    found = re.findall(r"^(mi_status |const char \*)(mi_\w+)\((.*?)\);", HEADER, re.M | re.S)
    return {name: (result.strip(), _without_names(parameters)) for result, name, parameters in found}


def c_fields():
    """By struct and field: its declaration."""
    return {
        (struct, re.search(r"\(\*(\w+)\)|(\w+)(\[\d\])*$", field.strip()).group(1, 2)): " ".join(
            field.split()
        )
        for body, struct in re.findall(r"typedef struct \w+ \{(.*?)\} (\w+);", HEADER, re.S)
        for field in body.split(";")[:-1]
    }


def c_values(expressions):
    """What the compiler makes of each."""
    prints = "".join(f'printf("%lld\\n", (long long)({expression}));' for expression in expressions)
    with tempfile.TemporaryDirectory() as folder:
        source = (
            f"#include <stddef.h>\n#include <stdio.h>\n#include <matroidint.h>\nint main(void) {{{prints}}}"
        )
        subprocess.run(
            ["cc", "-I", mi.get_include(), "-xc", "-", "-o", f"{folder}/a"],
            input=source,
            text=True,
            check=True,
        )
        return list(map(int, subprocess.check_output([f"{folder}/a"]).split()))


def c_layouts():
    """By struct and field: the offset, the size and the declaration."""
    fields = {(struct, pointer or plain): text for (struct, (pointer, plain)), text in c_fields().items()}
    offsets = c_values(f"offsetof({struct}, {name})" for struct, name in fields)
    sizes = c_values(f"sizeof((({struct} *)0)->{name})" for struct, name in fields)
    return dict(zip(fields, zip(offsets, sizes, fields.values(), strict=True), strict=True))


def c_constants():
    names = [*re.findall(r"\b(MI_\w+) =", HEADER), "MI_MAX_ELEMENTS"]
    return dict(zip(names, c_values(names), strict=True))


def _python_facts(name, value):
    yield f"python {name}"
    if inspect.isclass(value):
        yield from (
            f"python {name} is a {base.__name__}"
            for base in value.__mro__[1:-1]
            if base.__name__ != "Generic"
        )
        for member in sorted(
            {*dir(value), *getattr(value, "__dataclass_fields__", ())} - set(dir(Exception))
        ):
            if not member.startswith("_") or member in ("__len__", "__iter__"):
                yield from _python_facts(f"{name}.{member}", getattr(value, member, None))
        value = vars(value).get("__init__")
    if inspect.isfunction(value) or inspect.ismethod(value):
        parameters = inspect.signature(value).parameters.values()
        required = [p.name for p in parameters if p.default is p.empty and p.kind < p.VAR_POSITIONAL]
        yield f"python {name} requires {required}"
        for position, p in enumerate(parameters):
            place = position if p.kind <= p.POSITIONAL_OR_KEYWORD else p.kind.description
            yield f"python {name} takes {p.name} ({place})" + (
                f" = {p.default!r}" if isinstance(p.default, int | float | str | None) else ""
            )


def facts():
    yield from (
        f"c {result} {name}({', '.join(parameters)})" for name, (result, parameters) in c_functions().items()
    )
    yield from (
        f"c typedef {' '.join(text.split())}" for text in re.findall(r"typedef (int32_t.*?);", HEADER, re.S)
    )
    yield from (f"c {struct} at {offset}: {text}" for (struct, _), (offset, _, text) in c_layouts().items())
    yield from (f"c {name} = {value}" for name, value in c_constants().items())
    for prefix, module in ("", mi), ("stream.", mi.stream), ("compat.", mi.compat):
        for name in module.__all__:
            yield from _python_facts(prefix + name, getattr(module, name))
    commands = next(
        action for action in options.parser()._actions if isinstance(action, argparse._SubParsersAction)
    )
    for command, parser in commands.choices.items():
        yield from (
            f"command {command} {flag}" for action in parser._actions for flag in action.option_strings
        )


if __name__ == "__main__":
    recorded = RECORD.read_text().splitlines() if RECORD.exists() else []
    RECORD.write_text("".join(f"{line}\n" for line in sorted({*recorded, *facts()})))
