"""The feedback on an answer, and a student's own numbers."""

import hashlib
import math

import numpy as np
import pytest

from seismolab.core.errors import InputError
from seismolab.course import Lesson, experiment, motion, plan_motion, plot
from seismolab.course.answers import Answer
from seismolab.course.sources import Source
from tests.course import audit


@pytest.mark.parametrize(
    ("given", "state", "words"),
    [
        (50, "right", "Right"),
        (np.float32(50.9), "right", "Right"),
        (..., "blank", "Not answered"),
        (52, "wrong", "Close"),
        (25, "wrong", "The half"),
        (-50, "wrong", "sign"),
        (50_000, "wrong", "Too large by a factor of 1000"),
        (0.5, "wrong", "percentage"),
        (50 * 9.81, "wrong", "mass against weight"),
        (500, "wrong", "cm against mm"),
        (50 / (2 * math.pi), "wrong", "2π"),
        (77, "wrong", "wanted in kN"),
        (math.nan, "wrong", "Not right"),
        ("50 kN", "wrong", "plain numbers"),
        ([50, 50], "wrong", "Give 1 value, not 2"),
    ],
)
def test_feedback_on_a_number(given, state, words):
    verdict = Answer(50, "kN", {"The half is wrong.": 25}).judge(given)
    assert verdict.state == state
    assert words in verdict.message


@pytest.mark.parametrize(
    ("given", "words"),
    [
        ((6, 5, 3), "Right"),
        ([3, 5, 6], "ground up"),
        ([6, 4, 3], "look again at: 2."),
        ([6, ..., ...], "Not answered"),
        ([6, [5, 3]], "plain numbers"),
    ],
)
def test_feedback_on_a_list(given, words):
    assert words in Answer([6, 5, 3]).judge(given).message


@pytest.mark.parametrize(("given", "words"), [(" B.", "Right"), ("a", "Why not"), (7, "in quotes")])
def test_feedback_on_a_choice(given, words):
    assert words in Answer("b", slips={"Why not.": "a"}).judge(given).message


@pytest.mark.parametrize(
    ("given", "words"),
    [
        (lambda x: x[0] ** 2, "Right"),
        (lambda x: x.pop() ** 2, "Right"),
        (lambda x: 2 * x[0], "Square it"),
        (lambda x: 4, "Not right"),
        (lambda x: ..., "nothing yet"),
        (lambda x: 1 / 0, "ZeroDivisionError"),
        (4, "should be a function"),
    ],
)
def test_feedback_on_a_function(given, words):
    slips = {"Square it.": lambda x: 2 * x[0]}
    square = Answer(lambda x: x[0] ** 2, slips=slips, cases=[([2],), ([3],)])
    assert words in square.judge(given).message


def stiffness(m, k):
    return sum(m), [[k, -k], [-k, k]]


@pytest.mark.parametrize(
    ("given", "words"),
    [
        (
            lambda m, k: (3, stiffness(m, k)[1]),
            ["m = [4, 5], k = 7,", "(3, [[7,", "1 of 2 should be 9"],
        ),
        (
            lambda m, k: (sum(m), [[k, -k], [k, k]]),
            ["k = 5,", "1 of its 4", "[1, 0]: it is 5,", "-5"],
        ),
        (lambda m, k: (sum(m), [k, k]), ["should be 2 × 2 values, not 2 values"]),
        (lambda m, k: sum(m), ["returned 3.", "should return 2 results"]),
        (lambda m, k: stiffness(m, k) if k < 6 else None, ["k = 7, it returned None"]),
        (lambda m, k: (sum(m), "k"), ["Result 2 of 2 should hold only plain numbers"]),
        (lambda m, k: (math.nan, stiffness(m, k)[1]), ["(nan,", "should be 3"]),
        (lambda m, k: 1 / (k - 7), ["With m = [4, 5], k = 7."]),
        (lambda m: m, ["With the arguments ([1, 2], 5)"]),
    ],
)
def test_a_wrong_function_is_shown_the_first_call_that_fails(given, words):
    verdict = Answer(stiffness, cases=[([1, 2], 5), ([4, 5], 7)]).judge(given)
    assert verdict.state == "wrong"
    assert [one for one in words if one not in verdict.example] == []


def test_the_failed_call_reaches_the_student_and_a_record_is_cut_short(capsys):
    Lesson("ground-motions").check("own-spectrum", pseudo_acceleration=lambda ground, dt, T: 0.3)
    shown = capsys.readouterr().out
    assert "values in all], dt = 0.01, T = 0.5, it returned 0.3. The result should be" in shown
    assert len(shown) < 1000


@pytest.mark.parametrize(
    ("right", "within", "given"), [(0.1449, 0.02, 0.14), (0.0562, 0.02, 0.06), (1234, 0.002, 1200)]
)
def test_a_rounded_answer_is_close_even_if_a_slip_is_near(right, within, given):
    answer = Answer(right, slips={"A slip.": given * 1.01}, within=within)
    assert answer.judge(given).message.startswith("Close, but rounded")


@pytest.mark.parametrize(("within", "figures"), [(0.05, 2), (0.02, 3), (0.005, 3), (0.004, 4)])
def test_the_figures_asked_for_are_enough(within, figures):
    assert f"keep {figures} significant" in Answer(1, within=within).precision
    for right in np.linspace(1, 1.2, 401):
        assert Answer(right, within=within).judge(float(f"{right:.{figures}g}")).state == "right"


def test_no_slip_is_named_where_another_mistake_fits_as_well():
    assert "Not right" in Answer(50, slips={"One.": 31.2, "Two.": 31.3}).judge(31.25).message
    answer = Answer(50, slips={"One.": 31.2})
    assert answer.judge(31.3).message == "One."
    assert "Not right" in answer.judge(31.3, rivals=[31.301]).message
    assert "Not right" in answer.judge(31.7).message


@pytest.mark.parametrize(
    ("k_factor", "T_factor", "words"),
    [
        (1 / 4, 2, "↳ T: Right, from your k."),
        (1 / 9.81, 9.81**0.5, "↳ T: Right, from your k."),  # not "the weight as the mass"
        (1 / 4, 2 * 9.81**0.5, "✘ T: Starting from your k: You used the weight as the mass."),
        (1000, 1, "✔ T: Right."),
        (-1, 3, "✘ T: Not right yet."),
        (0, 3, "✘ T: Not right yet."),
    ],
)
def test_a_carried_error_is_recognised(capsys, k_factor, T_factor, words):
    lesson = Lesson("ground-motions", "7")
    my = lesson.given("period")
    k = my.n * 12 * my.EI / my.h**3
    T = 2 * math.pi * math.sqrt(my.W / 9.81 / k)
    lesson.check("period", k=k * k_factor, T=T * T_factor)
    assert words in capsys.readouterr().out
    assert not lesson.passed("period")


def test_the_precision_is_said_beforehand():
    lesson = Lesson("ground-motions")
    assert "k, T within 2% (keep 3 significant figures or more)" in repr(lesson.given("period"))
    assert "on 5 test cases" in repr(lesson.given("own-spectrum"))


@pytest.mark.parametrize(
    ("code", "fault"),
    [
        ('y = answer("y", x + stated("c", 0.01))\nanswer("z", 3 * y)', "passes with c taken as 0"),
        ('answer("y", x)\nanswer("z", 3 * x)', "z does not carry y"),
        ('y = answer("y", x, slips={"S": 1.01 * x})\nanswer("z", 3 * y)', "the slip 'S' passes"),
        ('y = answer("y", x, slips={"S": x / 7, "T": x / 7})\nanswer("z", 3 * y)', "'S' is told"),
    ],
)
def test_the_audit_finds_a_check_that_cannot_tell(tmp_path, code, fault):
    path = tmp_path / "9-trial.md"
    path.write_text(
        "::: exercise trial 1 Trial\n```python blank\ny = z = ...\n```\n"
        "```python solution\ny = my.x\nz = 3 * y\n```\n"
        f'```python key\nx = given("x", "X", range(11, 20))\n{code}\n```\n:::'
    )
    assert any(fault in line for line in audit.key_faults(Source(path)))


def test_numbers_follow_the_id_however_it_is_typed():
    def numbers(student):
        return repr(Lesson("ground-motions", student).given("period"))

    assert numbers("40012345") == numbers(40012345) == numbers(" ۴۰۰۱ ۲۳۴۵")
    assert numbers("ab1") == numbers("AB1") != numbers("ab2")
    digest = hashlib.sha256(b"ground-motions/period/n/ab1").hexdigest()
    assert Lesson("ground-motions", "ab1").given("period").n == (6, 8, 9)[int(digest, 16) % 3]


def test_only_the_last_check_counts(capsys):
    lesson = Lesson("ground-motions", "7")
    my = lesson.given("offset")
    lesson.check("offset", off_by=my.e * 9.81 * my.t**2 / 2)
    assert lesson.passed("offset")
    lesson.check("offset", off_by=my.e * 9.81 * my.t)
    assert not lesson.passed("offset")
    assert "Integrate once more" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: Lesson("screenin"), "screening"),
        (lambda: Lesson("ground-motions").given("ofset"), "offset"),
        (lambda: Lesson("ground-motions").check("offset", wrong=1), "off_by=off_by"),
        (lambda: plot("", "", ""), "something to plot"),
        (lambda: plot("", "", "", {"Mine": ([1, 2], [1, 2, 3])}), "'Mine'.*equal length"),
        (lambda: motion("", [0, 1, 2], {"Mine": [0, 1]}), "'Mine'.*each of the 3 times"),
        (lambda: motion("", [0, 1], {"Mine": [0, math.inf]}), "'Mine'.*finite"),
        (lambda: motion("", [0, 1], {"Mine": [0, 1]}, ground=[0]), "'ground'"),
        (lambda: motion("", [1, 0], {"Mine": [0, 1]}), "rising order"),
        (lambda: plan_motion("", [0, 1], {"Mine": [0, 1]}, (2, 1)), "'Mine'.*u_x, u_y and θ"),
        (lambda: experiment(lambda period=1: "", peroid=("T", 0, 1, 1)), "period"),
    ],
)
def test_a_mistaken_call_says_how_to_mend_it(call, words):
    with pytest.raises(InputError, match=words):
        call()


def test_an_answer_of_an_earlier_release_stays_right():
    answer = Answer(1.5, released=[2.8])
    assert [answer.judge(given).state for given in (1.5, 2.81, 2.0)] == ["right", "right", "wrong"]


def test_the_released_capstone_can_plot_more_than_its_ten_records():
    ten, drifts = np.arange(1, 11), np.linspace(1, 2, 28)
    ((_, _, x, y),) = plot("", "Record", "Drift", points={"Near": (ten, drifts)}).curves
    assert (x.tolist(), y.tolist()) == (list(range(1, 29)), drifts.tolist())
    with pytest.raises(InputError, match="equal length"):
        plot("", "Storey", "Drift", points={"Near": (ten, drifts)})


def test_a_right_function_shows_no_warning_which_would_cost_its_marks(recwarn):
    def amplification(r, zeta):
        np.divide(r, 0)
        return 1 / math.hypot(1 - r**2, 2 * zeta * r)

    lesson = Lesson("vibration")
    lesson.check("amplification", amplification=amplification)
    assert lesson.passed("amplification")
    assert not recwarn.list
