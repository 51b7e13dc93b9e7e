import pytest
from pydantic import ValidationError

from seismolab import InputError
from seismolab.core.tables import Column, Table, symbols, verbatim
from seismolab.core.units import FORCE, LENGTH, STRESS
from seismolab.studies.screening import Building, load_example
from seismolab.studies.screening.examples import EXAMPLES


@pytest.mark.parametrize(
    ("quantity", "text", "si"),
    [
        (FORCE, "1 tonf", 9806.65),
        (FORCE, "2.5kN", 2500),
        (STRESS, "210 kgf/cm2", 20_593_965),
        (LENGTH, "3,2 m", 3.2),
        (LENGTH, "۳٫۲", 3.2),
    ],
)
def test_units_are_read(quantity, text, si):
    assert quantity.parse(text) == pytest.approx(si)


@pytest.mark.parametrize(
    ("text", "words"), [("1,250 kN", "two ways"), ("3 m", "not a unit"), ("many", "not a number")]
)
def test_doubtful_numbers_are_refused(text, words):
    with pytest.raises(InputError, match=words):
        FORCE.parse(text)


@pytest.mark.parametrize("name", EXAMPLES)
def test_settings_survive_saving(name, tmp_path):
    building = load_example(name).changed(period=0.1 + 0.2, assumptions={"damping": 1 / 30})
    building.save(tmp_path / "b.toml")
    assert Building.load(tmp_path / "b.toml") == building


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ('height = "3.2 m"', 'hieght = "3.2 m"', "storeys #2, hieght: .*Did you mean 'height'"),
        ('height = "3.2 m"', 'height = "-3 m"', "storeys #2, height: .*give 1.5 to 12 m"),
        ('height = "3.2 m"', "height = nan", "storeys #2, height: .*out of range"),
        ('"210 kgf/cm²"', "21", 'concrete_strength: .*as in "21 MPa"'),
        ('flexural_strength = "63.7 tonf"', "", "storeys #2, flexural_strength: missing"),
        ("format_version = 2", "format_version = 99", "newer than this seismolab"),
    ],
)
def test_a_bad_file_names_the_field_and_the_mend(old, new, words):
    text = load_example().to_toml()
    assert old in text
    with pytest.raises(InputError, match=words):
        Building.from_toml(text.replace(old, new))


def test_users_text_stays_text():
    table = Table(
        Column("name", "Name", ["=1+1", "<b>a_b</b>"]), Column("f", "F", [-1e3, 2e3], FORCE)
    )
    assert table.csv().splitlines()[1] == "'=1+1,-1"
    assert "&lt;b&gt;a_b&lt;/b&gt;" in table.html()
    assert symbols(f"C_by of {verbatim('<i>block_B')}") == "C<sub>by</sub> of &lt;i&gt;block_B"


def test_settings_cannot_be_changed_in_place():
    building = load_example()
    with pytest.raises(InputError, match=r"changed\(period="):
        building.period = 1.0
    assert building == load_example()


@pytest.mark.parametrize("caught", [InputError, ValidationError])
def test_a_change_in_place_raises_the_error_of_either_release(caught):
    building = load_example("tehran")
    with pytest.raises(caught, match=r"changed\(name=") as raised:
        building.name = "mine"
    assert raised.value.errors()[0]["type"] == "frozen_instance" and building.name != "mine"
