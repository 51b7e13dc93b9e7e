"""Programs keep working and saved files keep opening; see docs/development.md.

`python -m tests.test_promises` prints the present public surface.
"""

import dataclasses
import importlib
import inspect
import pkgutil
import runpy
import tomllib
from pathlib import Path

import pytest
from traitlets import import_item
from traitlets.config import Config

import seismolab
from seismolab.cli import _parser
from seismolab.core.inputs import Inputs
from seismolab.server.servers import OwnKernel
from seismolab.studies.registry import studies
from seismolab.views.ground_motions.settings import Settings as GroundMotions

HERE = Path(__file__).parent


def parameters(name, function):
    """A line for each parameter, so that adding an optional one removes no line."""
    yield name
    for place, one in enumerate(inspect.signature(function).parameters.values()):
        where = "keyword" if one.kind is one.KEYWORD_ONLY else place
        yield f"{name}({where}: {one.name}{' optional' * (one.default is not one.empty)})"


def members(name, cls):
    if issubclass(cls, Inputs):
        yield from (f"{name}.{key}" for key in cls.model_fields)
    elif dataclasses.is_dataclass(cls):
        keys = [field.name for field in dataclasses.fields(cls)]
        yield from (f"{name}.{key}" for key in keys if key[0] != "_")
    # Results are made by the kit, so only inputs promise their constructors.
    if not issubclass(cls, Inputs | Exception) and (
        cls is seismolab.Record or not hasattr(cls, "to_frame")
    ):
        yield from parameters(name, cls)
    for base in (base for base in cls.__mro__ if base.__module__.startswith("seismolab")):
        for key in (key for key in vars(base) if not key.startswith(("_", "model_"))):
            value = getattr(cls, key)
            yield from (
                parameters(f"{name}.{key}", value) if callable(value) else [f"{name}.{key}"]
            )


def surface():
    found = [one.name for one in pkgutil.walk_packages(seismolab.__path__, "seismolab.")]
    for module in map(importlib.import_module, ["seismolab", *(n for n in found if "._" not in n)]):
        for key in getattr(module, "__all__", ()):
            name, value = f"{module.__name__}.{key}", getattr(module, key)
            yield name
            if inspect.isclass(value):
                yield from members(name, value)
            elif inspect.isroutine(inspect.unwrap(value)):
                yield from parameters(name, value)
    for name, command in _parser()._subparsers._group_actions[0].choices.items():
        for action in command._actions[1:]:
            yield f"$ seismolab {name} {' '.join(action.option_strings) or action.dest}"


def test_the_public_surface_is_as_recorded():
    recorded, now = set((HERE / "public_surface.txt").read_text().splitlines()), set(surface())
    assert sorted(recorded - now) == [], "released, so it must keep working"
    assert sorted(now - recorded) == [], "new: record it if it is meant to be public"


def leaves(value, path=()):
    if isinstance(value, dict | list):
        items = value.items() if isinstance(value, dict) else enumerate(value)
        return {key: leaf for at, item in items for key, leaf in leaves(item, (*path, at)).items()}
    return {path: value}


@pytest.mark.parametrize("page", ["ground-motions", *studies()])
def test_saved_settings_open_whole(page):
    kind = GroundMotions if page == "ground-motions" else studies()[page].package.Settings
    paths = sorted((HERE / "saved").glob(f"{page}-[0-9]*.toml"))
    assert paths, "add a file that this page saved"
    for path in paths:
        saved = leaves(tomllib.loads(path.read_text(encoding="utf-8")))
        del saved["format_version",]
        assert saved.items() <= leaves(tomllib.loads(kind.load(path).to_toml())).items()


@pytest.mark.parametrize("release", [1, 2])
def test_a_released_hub_configuration_still_loads(release, tmp_path, monkeypatch):
    monkeypatch.setenv("SEISMOLAB_QUEUE", str(tmp_path / "queue"))
    path, config = HERE / "saved" / f"jupyterhub_config_{release}.py", Config()
    runpy.run_path(str(path), {"get_config": lambda: config})
    assert list((tmp_path / "queue").glob("place-*"))
    assert import_item(config.Spawner.args[0].split("=")[1]) is OwnKernel


def test_the_imports_of_released_lessons_still_work():
    assert "Case" in runpy.run_path(str(HERE / "saved" / "imports_1.py"))


if __name__ == "__main__":
    print(*sorted(set(surface())), sep="\n")
