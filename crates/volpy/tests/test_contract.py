"""The promise to programs: contract.snap may gain lines, and may never lose one."""

import inspect
import os
import typing
from pathlib import Path

import volkit
import volkit.dask
import volkit.estimators

SNAPSHOT = Path(__file__).with_name("contract.snap")


def parameters(function):
    for place, (name, each) in enumerate(inspect.signature(function).parameters.items()):
        if each.kind is each.VAR_KEYWORD and typing.get_origin(each.annotation) is typing.Unpack:
            yield from sorted(typing.get_args(each.annotation)[0].__annotations__)
            continue
        position = f" at {place}" if each.kind is each.POSITIONAL_OR_KEYWORD else ""
        yield name + position + ("" if each.default is each.empty else f" = {each.default!r}")


def described(name, item):
    yield name
    if inspect.isclass(item):
        for member, value in inspect.getmembers(item):
            inherited = Exception if issubclass(item, Exception) else volkit.estimators._Base
            if not member.startswith("_") and not hasattr(inherited, member):
                yield from described(f"{name}.{member}", value)
    elif callable(item):
        yield from (f"  {line}" for line in parameters(item))


def test_names_and_arguments():
    lines = [
        line
        for module in (volkit, volkit.arrays, volkit.dask, volkit.estimators)
        for name in module.__all__
        for line in described(f"{module.__name__}.{name}", getattr(module, name))
    ]
    if os.environ.get("INSTA_UPDATE") == "always":
        SNAPSHOT.write_text("\n".join(lines) + "\n")
    assert lines == SNAPSHOT.read_text().splitlines()


def test_each_argument_is_in_its_docstring():
    functions = [getattr(volkit, name) for name in volkit.__all__]
    for function in filter(inspect.isfunction, functions):
        names = list(inspect.signature(function).parameters)
        if function is volkit.read:
            names = ["source", *volkit._settings.Reading.__annotations__]
        assert [name for name in names if f"{name}: " not in function.__doc__] == [], function
