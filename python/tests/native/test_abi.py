"""Holds the header, the library, the ctypes declarations and the recorded interface together."""

import ctypes
import importlib.metadata
import re
import subprocess
from pathlib import Path

import interface
from shared_data import ROOT

import matroidint as mi
from matroidint._native import abi, library

LIBRARY = Path(mi.__file__).with_name("libmatroidint.so.0")


def test_the_library_exports_exactly_the_header():
    symbols = subprocess.check_output(["nm", "-D", "--defined-only", LIBRARY], text=True).split()[2::3]
    assert sorted(symbols) == sorted(interface.c_functions())
    assert "soname: [libmatroidint.so.0]" in subprocess.check_output(["readelf", "-d", LIBRARY], text=True)


def test_purego_binds_and_calls_every_function():
    bound = dict(
        re.findall(r'(\w+) +(?:func|Listing).*`c:"(\w+)"`', (ROOT / "internal/abi/abi.go").read_text())
    )
    assert sorted(bound.values()) == sorted(interface.c_functions())
    tests = "".join(path.read_text() for path in (ROOT / "tests").glob("*.go"))
    assert [field for field in bound if not re.search(rf"lib\.{field}\b", tests)] == []


def test_ctypes_functions_match():
    scalars = {ctypes.c_int64: "int64_t", ctypes.c_uint64: "uint64_t"}
    declared = {name: [scalars.get(each, "*") for each in types] for name, types in abi.FUNCTIONS.items()}
    functions = interface.c_functions()
    del functions["mi_last_error"]
    assert declared == {
        name: ["*" if "*" in each else each for each in types] for name, (_, types) in functions.items()
    }


def test_ctypes_layouts_match():
    structs = [
        value for value in vars(abi).values() if isinstance(value, type) and hasattr(value, "_fields_")
    ]
    declared = {
        ("mi" + re.sub("([A-Z])", r"_\1", struct.__name__).lower(), name): (
            getattr(struct, name).offset,
            getattr(struct, name).size,
            kind is ctypes.c_double,
        )
        for struct in structs
        for name, kind in struct._fields_
    }
    layouts = interface.c_layouts().items()
    assert declared == {
        field: (offset, size, text == f"double {field[1]}") for field, (offset, size, text) in layouts
    }


def test_constants_and_versions_match():
    constants = interface.c_constants()
    numbered = {"MI_METHOD_": abi.METHODS, "MI_": abi.STATUSES, "MI_AXIOM_": abi.AXIOMS}
    declared = {
        prefix + name.upper(): i for prefix, names in numbered.items() for i, name in enumerate(names) if name
    }
    declared |= {f"MI_{name.upper().replace(' ', '_')}": i for i, name in enumerate(abi.SHORTAGES) if name}
    declared |= {f"MI_{name.replace('sq', 'squared_').upper()}": i for i, name in enumerate(abi.METRICS)}
    declared |= {f"MI_FIELD_{name.upper()}": value for name, value in abi.FIELDS.items()}
    declared |= {f"MI_{name}": value for name, value in vars(abi).items() if type(value) is int}
    assert declared.items() <= constants.items()
    version = [ctypes.c_int32() for _ in range(3)]
    library.loaded().mi_version(*map(ctypes.byref, version))
    assert (
        ".".join(str(part.value) for part in version)
        == mi.__version__
        == importlib.metadata.version("matroidint")
    )


def test_the_recorded_interface_still_holds():
    recorded, current = set(interface.RECORD.read_text().splitlines()), set(interface.facts())
    assert sorted(recorded - current) == [], "these are breaks"
    assert sorted(current - recorded) == [], "record these with: python python/tests/interface.py"
    assert {name for name in dir(mi) if not name.startswith("_")} == set(mi.__all__)
