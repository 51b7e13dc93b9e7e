"""The reference: a Markdown page for each public module, from its signatures and docstrings."""

import ast
import dataclasses
import importlib
import inspect
import re
import textwrap
from collections.abc import Callable, Iterator
from functools import cache, cached_property
from itertools import pairwise
from types import ModuleType
from typing import Any

import seismolab
from seismolab.core.inputs import Inputs
from seismolab.core.paths import PACKAGE

_LONGEST_DEFAULT = 40


def public_modules() -> list[ModuleType]:
    """Those with an `__all__`."""
    names = []
    for path in PACKAGE.rglob("*.py"):
        if re.search("^__all__", path.read_text(encoding="utf-8"), re.MULTILINE):
            parts = path.relative_to(PACKAGE.parent).with_suffix("").parts
            names.append(".".join(parts).removesuffix(".__init__"))
    return [importlib.import_module(name) for name in sorted(names)]


def _prose(docstring: str | None) -> str:
    """Outside code, the signs of formulas must not be read as Markdown or HTML."""
    parts = re.split(r"(`[^`]*`|^    .*$)", inspect.cleandoc(docstring or ""), flags=re.MULTILINE)
    parts[::2] = [re.sub(r"([*\[|])", r"\\\1", part).replace("<", "&lt;") for part in parts[::2]]
    return re.sub(r"(?<![`/])docs/[\w-]+\.md", r"[\g<0>](../\g<0>)", "".join(parts))


def _default(value: object) -> str:
    text = f"{value:.6g}" if isinstance(value, float) else repr(value)
    return "..." if callable(value) or len(text) > _LONGEST_DEFAULT else text


def _signature(name: str, function: Callable[..., Any]) -> str:
    words: list[str] = []
    starred = False
    for one in inspect.signature(function).parameters.values():
        if one.name == "self":
            continue
        if one.kind is one.KEYWORD_ONLY and not starred:
            words.append("*")
        starred = starred or one.kind in (one.KEYWORD_ONLY, one.VAR_POSITIONAL)
        word = str(one.replace(annotation=one.empty, default=one.empty))
        words.append(word if one.default is one.empty else f"{word}={_default(one.default)}")
    call = textwrap.fill(f"{name}({', '.join(words)})", 80, subsequent_indent="    ")
    return f"```python\n{call}\n```"


@cache
def _classes_in(module: str) -> dict[str, ast.ClassDef]:
    tree = ast.parse(inspect.getsource(importlib.import_module(module)))
    return {node.name: node for node in ast.walk(tree) if isinstance(node, ast.ClassDef)}


def _own_bases(cls: type) -> list[type]:
    return [base for base in cls.__mro__ if base.__module__.startswith("seismolab")]


def _field_docstrings(cls: type) -> dict[str, str]:
    """Python does not keep the string under a field, so it is read from the source."""
    found = {}
    for base in reversed(_own_bases(cls)):
        node = _classes_in(base.__module__).get(base.__name__)
        for field, below in pairwise(node.body if node else []):
            match field, below:
                case ast.AnnAssign(target=ast.Name(id=name)), ast.Expr(ast.Constant(str(text))):
                    found[name] = text
    return found


def _fields(cls: type) -> Iterator[str]:
    """The fields, with their defaults if the class holds settings."""
    defaults = {}
    if issubclass(cls, Inputs):
        for name, field in cls.model_fields.items():
            stated = not field.is_required() and field.default_factory is None
            defaults[name] = f" = `{_default(field.default)}`" if stated else ""
    elif dataclasses.is_dataclass(cls):
        defaults = {field.name: "" for field in dataclasses.fields(cls)}
    docstrings = _field_docstrings(cls)
    public = {name: f"`{name}`{default}" for name, default in defaults.items() if name[0] != "_"}
    if plain := [text for name, text in public.items() if name not in docstrings]:
        yield f"Fields: {', '.join(plain)}.\n"
    for name, text in public.items():
        if name in docstrings:
            yield f"- {text}: {' '.join(_prose(docstrings[name]).split())}"


def _class(name: str, cls: type) -> Iterator[str]:
    # Results are made by the kit, and settings take their fields as keywords.
    made_by_users = cls is seismolab.Record or not hasattr(cls, "to_frame")
    if made_by_users and not issubclass(cls, Inputs | Exception):
        yield _signature(name, cls)
    if not (cls.__doc__ or "").startswith(f"{cls.__name__}("):  # that of a bare dataclass
        yield _prose(cls.__doc__)
    yield "\n".join(_fields(cls))
    keys = {key for base in _own_bases(cls) for key in vars(base)}
    for key in sorted(key for key in keys if not key.startswith(("_", "model_"))):
        member = getattr(cls, key)
        if inspect.isfunction(member) or inspect.ismethod(member):
            yield _signature(f"{name}.{key}", member)
            yield _prose(inspect.getdoc(member))
        elif isinstance(member, property | cached_property):
            yield f"**`{name}.{key}`** {_prose(member.__doc__)}"


def _page(module: ModuleType) -> str:
    blocks = [f"# {module.__name__}", _prose(module.__doc__)]
    for name in module.__all__:
        value = getattr(module, name)
        blocks.append(f"## {name}")
        if inspect.isclass(value):
            blocks += _class(name, value)
        elif inspect.isroutine(value) or hasattr(value, "__wrapped__"):
            blocks += [_signature(name, value), _prose(inspect.getdoc(value))]
        elif isinstance(value, dict):
            blocks.append("Its keys are " + ", ".join(f"`{key}`" for key in value) + ".")
        else:
            blocks.append(f"`{name} = {_default(value)}`")
    return "\n\n".join(filter(None, blocks)) + "\n"


def reference_pages() -> dict[str, str]:
    """The pages by name. The page "index" lists the others."""
    pages = {}
    index = [
        "# Reference\n",
        "These names keep working in later releases. Numbers are SI: N, m, s and Pa.\n",
        "| Module | Names |",
        "|---|---|",
    ]
    for module in public_modules():
        title = module.__name__
        pages[title] = _page(module)
        names = ", ".join(f"`{name}`" for name in module.__all__)
        index.append(f"| [{title}]({title}.md) | {names} |")
    return pages | {"index": "\n".join(index) + "\n"}
