import base64
import zlib
from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from seismolab import InputError, load_record, load_suite
from seismolab.core.document import Document
from seismolab.core.uploads import Answer, Upload
from seismolab.motions import saved_record, saved_suite
from seismolab.motions.uploaded import suite_of, with_digest
from seismolab.studies import screening
from seismolab.studies.near_fault import Settings
from seismolab.studies.report import html_page
from tests.conftest import ROOT

SAVED = ROOT / "tests" / "saved" / "page-1.toml"
UPLOAD = Upload((("زلزله 'a'.txt", b"\0\xff" * 50),), (Answer("a\n.txt", "dt", "0.02 s"),))
DOCUMENT = Document("near-fault", Settings(bays=4), {"far": (UPLOAD,)}, {"view": "'''[page]"})


def read(data):
    return Document.from_bytes("near-fault", Settings, data, "a.toml")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n"])
def test_a_file_holds_the_whole_document(encoding, line_end):
    assert read(DOCUMENT.to_toml().replace("\n", line_end).encode(encoding)) == DOCUMENT


def test_a_file_of_the_first_version_opens():
    document = read(SAVED.read_bytes())
    assert (document.settings.bays, document.shown["frame"]) == (4, "3")
    (record,) = suite = saved_suite(SAVED, "far")
    assert (record.dt, record.npts, record.pga) == (0.02, 200, pytest.approx(0.3 * 9.80665))
    assert "release" not in suite.note
    with pytest.raises(InputError, match="no upload"):
        saved_record(SAVED, "wave")


def test_other_numbers_than_were_saved_are_told_of():
    upload = Upload.of({"a.AT2": load_record("el-centro").to_text().encode()})
    assert "release" not in suite_of(with_digest(upload, suite_of(upload))).note
    assert "release" in suite_of(with_digest(upload, [load_record("friuli-tmz000")])).note


def test_only_uploads_may_make_a_file_large():
    large = Upload.of({"a": b"".join(n.to_bytes(4) for n in range(0, 2**32, 8191))})
    text = DOCUMENT.with_uploads("far", large).to_toml()
    assert len(text) > 10**6 and read(text.encode()).upload("far") == large
    with pytest.raises(InputError, match="limit of 1 MB"):
        read(b"#" * 10**6 + b"\n" + text.encode())


def test_a_link_holds_all_but_the_uploads():
    opened = Document.from_link("near-fault", Settings, f"a.ipynb#{DOCUMENT.link('ab12')}")
    assert opened == DOCUMENT.with_uploads("far")


def test_a_link_may_end_a_sentence():
    for link in (DOCUMENT.link(), DOCUMENT.link("ab12")):
        assert Document.from_link("near-fault", Settings, f"{link}).").shown == DOCUMENT.shown


def test_a_file_in_the_wrong_place_is_named_for_what_it_is():
    with pytest.raises(InputError, match="cut short"):
        read(DOCUMENT.to_toml().encode()[:-20])
    with pytest.raises(InputError, match="report"):
        read(html_page("Drift", "").encode())
    with pytest.raises(InputError, match="saved_suite"):
        load_suite(SAVED)
    with pytest.raises(InputError, match="another page"):
        screening.Building.load(SAVED.with_name("near-fault-1.toml"))
    for wrong in (SAVED, Settings()):
        with pytest.raises(InputError, match=r"Settings\.load"):
            screening.run(wrong)
        with pytest.raises(InputError, match=r"Settings\.load"):
            screening.sweep("period", [0.2], wrong)


def test_a_link_that_is_cut_or_swells_is_refused():
    swelling = base64.urlsafe_b64encode(zlib.compress(b" " * 10**7)).decode().rstrip("=")
    for link in (DOCUMENT.link()[:-9], f"near-fault.{swelling}", "near-fault.é", ""):
        with pytest.raises(InputError, match="link"):
            Document.from_link("near-fault", Settings, link)


@settings(max_examples=100)
@given(st.data())
def test_a_damaged_file_opens_or_gives_our_own_error(data):
    text = DOCUMENT.to_toml()
    start = data.draw(st.integers(text.index("[page]"), len(text)))
    end = data.draw(st.integers(start, start + 30))
    with suppress(InputError):
        document = read((text[:start] + data.draw(st.text(max_size=3)) + text[end:]).encode())
        assert document.settings == DOCUMENT.settings
