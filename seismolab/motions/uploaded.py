"""The records in a page's uploads, on the page and in the file that it saves."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import lru_cache

import numpy as np

from seismolab.core.document import digest_of, saved_uploads
from seismolab.core.errors import InputError, require_choice
from seismolab.core.text import FilePath
from seismolab.core.units import TIME
from seismolab.core.uploads import EVERY_FILE, Upload
from seismolab.motions.formats import Given, read_memory
from seismolab.motions.record import Record, warned
from seismolab.motions.suites import Suite, suite_in

OWN_RECORD = "record"
"""The slot of records that are looked at one at a time, and the selection that names one."""
_READ_OTHERWISE = (
    "This release of seismolab reads other numbers from the upload than the release that saved it."
)


def _given(upload: Upload, file: str = EVERY_FILE) -> Given:
    answers = upload.answers_for(file)
    try:
        step = TIME.parse(answers["dt"]) if "dt" in answers else None
    except InputError as error:
        raise InputError(f"Time step: {error}") from None
    return Given(step, answers.get("units"), answers.get("layout"))


def _given_by_file(upload: Upload) -> Given:
    files = {answer.file for answer in upload.answers} - {EVERY_FILE}
    return replace(_given(upload), by_file={file: _given(upload, file) for file in files})


def _samples_digest(records: Iterable[Record]) -> str:
    """In single precision, so that a last digit's rounding does not count."""
    samples = [np.append(one.acceleration, one.dt).astype("<f4").tobytes() for one in records]
    return digest_of(b"".join(samples))


def _is_read_otherwise(upload: Upload, records: Iterable[Record]) -> bool:
    return upload.read_as not in ("", _samples_digest(records))


def with_digest(upload: Upload, records: Iterable[Record]) -> Upload:
    """The upload, with a note of the records that were read from it."""
    return replace(upload, read_as=_samples_digest(records))


# Records compare by identity. Each reading is remembered, or else every change of a setting would
# give new records, and start every analysis again.


@lru_cache(maxsize=8)
def suite_of(upload: Upload) -> Suite:
    """For a study, so without vertical components."""
    suite = suite_in(dict(upload.files), _given_by_file(upload))
    if _is_read_otherwise(upload, suite):
        return replace(suite, note=f"{suite.note} {_READ_OTHERWISE}".strip())
    return suite


@lru_cache(maxsize=64)
def records_of(upload: Upload) -> tuple[Record, ...]:
    """Every component."""
    records = read_memory(dict(upload.files), _given_by_file(upload)).records
    if _is_read_otherwise(upload, records):
        return tuple(warned(record, _READ_OTHERWISE) for record in records)
    return tuple(records)


def by_name(records: Iterable[Record]) -> dict[str, Record]:
    """A name that repeats gets a number."""
    named: dict[str, Record] = {}
    for record in records:
        name = record.name
        repeats = 1
        while name in named:
            repeats += 1
            name = f"{record.name} ({repeats})"
        named[name] = record
    return named


def own_records(uploads: Sequence[Upload]) -> dict[str, Record]:
    """By name. A record that is uploaded again replaces the earlier one."""
    named: dict[str, Record] = {}
    for upload in uploads:
        named |= by_name(records_of(upload))
    return named


def saved_suite(path: FilePath, slot: str = "records") -> Suite:
    """The records that were uploaded for a study, from the file that **Save settings** gave.

    The near-fault page has two slots, "near" and "far".
    """
    return suite_of(saved_uploads(path, slot)[-1])


def saved_record(path: FilePath, name: str) -> Record:
    """One uploaded record, from a file that the ground-motion page or the frame page saved."""
    named = own_records(saved_uploads(path, OWN_RECORD))
    require_choice("name", name, named)
    return named[name]
