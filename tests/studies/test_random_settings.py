"""Random legal settings of every study give a result, or a refusal that names the setting.

SEISMOLAB_RANDOM_SETTINGS sets how many are tried for each study.
"""

import os
import random
from types import NoneType, UnionType
from typing import Annotated, Literal, Union, get_args, get_origin

import pytest

from seismolab import InputError, Record, load_record
from seismolab.core.inputs import Inputs, Measure
from seismolab.core.tables import internal
from seismolab.studies.claims import claims_of
from seismolab.studies.registry import studies

COUNT = int(os.environ.get("SEISMOLAB_RANDOM_SETTINGS", "5"))
CHEAP = {
    "bracing": {"pga_step": "0.1 g", "storeys": [3]},
    "cd": {"storeys": [3]},
    "frame": {"incremental": False},
    "near-fault": {"storeys": [3]},
    "tunnel-form": {"incremental": False, "far_field": False, "heights": [], "intensities": []},
}
"""Settings that only multiply the work. Where one is a list of heights, its height is drawn."""
KEEP = object()


def value_of(kind, marks, chance):
    """A value from the field's own range, often at an end of it; or KEEP if it states none."""
    origin, parts = get_origin(kind), get_args(kind)
    if origin is Annotated:
        nested = [mark for part in parts[1:] for mark in getattr(part, "metadata", [part])]
        return value_of(parts[0], [*marks, *nested], chance)
    if origin in (Union, UnionType):
        return value_of(chance.choice([one for one in parts if one is not NoneType]), marks, chance)
    if origin is Literal:
        return chance.choice(parts)
    if origin is tuple and parts[1:] == (...,) and get_origin(parts[0]):
        item = value_of(parts[0], [], chance)
        return KEEP if item is KEEP else [item]
    if kind is bool:
        return chance.random() < 0.5
    for mark in marks:
        if isinstance(mark, Measure):
            inside_it = [chance.uniform(mark.low, mark.high) for _ in range(6)]
            return chance.choice([mark.low, mark.high, *inside_it])
    ends = {end: getattr(m, end) for m in marks for end in ("ge", "le") if hasattr(m, end)}
    if kind is int and len(ends) == 2:
        return chance.randint(ends["ge"], ends["le"])
    return KEEP


def changes_of(inputs, chance, cheap):
    """New values for about half of the fields, and for those of nested groups."""
    changes = {}
    for name, field in type(inputs).model_fields.items():
        present = getattr(inputs, name)
        if isinstance(present, Inputs):
            changes[name] = changes_of(present, chance, {})
        elif name in cheap and name != "storeys":
            changes[name] = cheap[name]
        elif name in cheap or chance.random() < 0.5:
            value = value_of(field.annotation, field.metadata, chance)
            if value is not KEEP:
                changes[name] = value
    return changes


def names_in(inputs):
    names = set(type(inputs).model_fields)
    for _, value in inputs:
        if isinstance(value, Inputs):
            names |= names_in(value)
    return names


def legal_settings(name, seed):
    """The first draw that passes the checks of one field against another."""
    chance = random.Random(f"{name} {seed}")
    defaults = studies()[name].package.pipeline.defaults()
    for _ in range(200):
        try:
            return defaults.changed(**changes_of(defaults, chance, CHEAP.get(name, {})))
        except InputError as error:
            assert error.field, f"A refusal names no setting: {error}"
    raise AssertionError("No draw was legal.")


def two_records():
    """Their first six seconds, which have the strongest shaking."""
    records = map(load_record, ("el-centro", "friuli-tmz270"))
    return [Record(one.acceleration[: round(6 / one.dt)], one.dt, name=one.name) for one in records]


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore:These sizes do not fit")
@pytest.mark.parametrize("seed", range(COUNT))
@pytest.mark.parametrize("name", studies())
def test_a_result_or_a_refusal_that_names_the_setting(name, seed):
    settings, pipeline = legal_settings(name, seed), studies()[name].package.pipeline
    print(settings.to_toml())
    try:
        result = pipeline.run(settings, two_records())
    except InputError as error:
        named = error.field or any(field in str(error) for field in names_in(settings))
        assert named, f"A refusal names no setting: {error}"
        return
    found = internal(result)
    assert [failure.message for failure in found.batch.failures.values()] == []
    assert not {"nan", "nan%", "inf", "inf%"} & set(repr(result).replace(".", " ").split())
    assert pipeline.report_of(result).html()
    for claim in getattr(claims_of(name), "listed", ()):
        assert claim.judge(found).evidence
