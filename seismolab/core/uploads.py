"""Files that a user gave to a page, kept as they came, and their form in a saved file."""

import base64
import binascii
import io
import zipfile
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple, Self

import tomli_w

from seismolab.core.archives import unpack
from seismolab.core.errors import InputError
from seismolab.core.inputs import Inputs
from seismolab.core.text import MAX_FILE_BYTES

EVERY_FILE = ""


class Answer(NamedTuple):
    """What the user said of a file that does not state it, such as its time step."""

    file: str
    """A file's name, or `EVERY_FILE`."""
    key: str
    value: str


@dataclass(frozen=True)
class Upload:
    """The files that were chosen together, each with its name."""

    files: tuple[tuple[str, bytes], ...] = field(repr=False)
    answers: tuple[Answer, ...] = ()
    read_as: str = ""
    """A digest of the numbers that were first read, to tell if a later release reads others."""

    @classmethod
    def of(cls, files: Mapping[str, bytes]) -> Self:
        return cls(tuple(files.items()))

    @property
    def names(self) -> list[str]:
        return [name for name, _ in self.files]

    @property
    def size(self) -> int:
        return sum(len(data) for _, data in self.files)

    def answers_for(self, file: str = EVERY_FILE) -> dict[str, str]:
        """Those given for every file, and then this file's own."""
        shared = {one.key: one.value for one in self.answers if one.file == EVERY_FILE}
        return shared | {one.key: one.value for one in self.answers if one.file == file}

    def answered(self, answer: Answer) -> Self:
        """With this answer in place of an earlier one to the same question."""
        others = [one for one in self.answers if (one.file, one.key) != (answer.file, answer.key)]
        return replace(self, answers=(*others, answer))

    @cached_property
    def toml(self) -> str:
        """The keys of its table in a saved file. The files are a zip, in base64."""
        archive = io.BytesIO()
        with zipfile.ZipFile(archive, "w") as packed:
            for name, data in self.files:
                # A ZipInfo has a fixed date, so that equal files give equal text.
                packed.writestr(zipfile.ZipInfo(name), data, zipfile.ZIP_DEFLATED)
        about = {"answers": [list(answer) for answer in self.answers], "read_as": self.read_as}
        text = base64.encodebytes(archive.getvalue()).decode()
        return f"{tomli_w.dumps(about)}zip = '''\n{text}'''\n"


class SavedUpload(Inputs):
    """An upload's table in a saved file."""

    slot: str
    answers: tuple[tuple[str, str, str], ...] = ()
    read_as: str = ""
    zip: str

    def unpacked(self, room: int = MAX_FILE_BYTES) -> Upload:
        name = f"The upload “{self.slot}” in it"
        try:
            archive = base64.b64decode(self.zip)
        except (binascii.Error, ValueError):
            raise InputError(f"{name} is damaged or cut short. Fetch or save it again.") from None
        answers = tuple(Answer(*answer) for answer in self.answers)
        return Upload(tuple(unpack(name, archive, room)), answers, self.read_as)
