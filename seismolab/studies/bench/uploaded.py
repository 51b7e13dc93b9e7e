"""The tests that were uploaded to the bench's page, there and in the file that it saves."""

from collections.abc import Sequence
from functools import lru_cache

from seismolab.core.document import saved_uploads
from seismolab.core.text import FilePath
from seismolab.core.uploads import Upload
from seismolab.studies.bench.reading import read_uploads
from seismolab.studies.bench.specimens import LabTest

OWN_TEST = "specimen"
"""The slot of uploaded tests, and the selection that names one."""


@lru_cache(maxsize=16)
def tests_of(upload: Upload) -> tuple[LabTest, ...]:
    return tuple(read_uploads(dict(upload.files), **upload.answers_for()))


def own_tests(uploads: Sequence[Upload]) -> dict[str, LabTest]:
    """By name. A test that is uploaded again replaces the earlier one."""
    return {test.name: test for upload in uploads for test in tests_of(upload)}


def saved_tests(path: FilePath) -> dict[str, LabTest]:
    """The uploaded tests by name, from the file that **Save settings** gave."""
    return own_tests(saved_uploads(path, OWN_TEST))
