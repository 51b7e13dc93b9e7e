"""What is wrong with a lesson's keys and text, found without running its notebook.

`python -m tests.course.audit NAME [EXERCISE ...]` prints it.
"""

import ast
import re
import sys
from collections import defaultdict

import numpy as np

from seismolab.core.paths import LESSONS
from seismolab.course.keys import NO_ANSWER, key
from seismolab.course.markdown import CLAIM, Block
from seismolab.course.sources import sources

STUDENTS = [str(40_012_300 + at) for at in range(50)]
IDIOMS = re.compile(
    r"\b(shoves?|sails? away|lorry|(is|are) spent|treble[sd]?|turns on this|below the line|"
    r"like a whip|sway gathers|(records?|earthquakes?|pulses?|motions?) asks?|asks? of)\b",
    re.IGNORECASE,
)


def idioms(text):
    return sorted({found[0] for found in IDIOMS.finditer(" ".join(text.split()))})


def _same(answer, first, second):
    if isinstance(answer.value, str):
        return first == second
    a, b = (answer.numbers(answer.outcome(one)) for one in (first, second))
    return a.shape == b.shape and np.allclose(a, b, rtol=1e-6, atol=0)


def _values(found):
    return {name: answer.value for name, answer in found.answers.items()}


def _slips(mine):
    for name, answer in mine.answers.items():
        if answer.judge(answer.value).state != "right":
            yield f"{name}: the key's own answer fails"
        if answer.cases and len(answer.cases) < 3:
            yield f"{name}: try a function on three cases or more"
        for text, slip in answer.slips.items():
            if (verdict := answer.judge(slip)).state == "right":
                yield f"{name}: the slip {text!r} passes"
            elif verdict.message != text:
                yield f"{name}: the slip {text!r} is told {verdict.message!r}"


def _omissions(mine):
    for (name, neutral), changed in mine.omissions.items():
        without = _values(changed)
        verdicts = mine.judge(without)
        if all(verdict.state == "right" for verdict in verdicts.values()):
            yield f"passes with {name} taken as {neutral}"
        for part, answer in mine.answers.items():
            text = verdicts[part].message
            if text in answer.slips and not _same(answer, answer.slips[text], without[part]):
                yield f"{part}: {name} taken as {neutral} is blamed on {text!r}"


def _uses(exercise):
    """For each variable of the solution, the answers that it is computed from."""
    uses = defaultdict(set)
    for line in ast.parse(exercise.solution).body:
        if isinstance(line, ast.Assign):
            read = {node.id for node in ast.walk(line.value) if isinstance(node, ast.Name)}
            found = set().union(*({one} if one in exercise.answers else uses[one] for one in read))
            for target in line.targets:
                if isinstance(target, ast.Name):
                    uses[target.id] = found
    return uses


def _carrying(mine):
    """Where the solution uses an earlier answer, the key must continue from the student's."""
    numeric = [name for name, one in mine.answers.items() if one.like(one.value) is not None]
    uses = _uses(mine.exercise)
    for at, name in enumerate(numeric):
        for earlier in uses[name] & set(numeric[:at]):
            right = mine.answers[earlier].like(mine.answers[earlier].value)
            followed = []
            for factor in (0.1, 0.6, 1.7, 10):
                try:
                    followed.append(mine.changed(answers={earlier: right * factor}).answers[name])
                except NO_ANSWER:
                    continue
            if all(_same(one, one.value, mine.answers[name].value) for one in followed):
                yield f'{name} does not carry {earlier}: write {earlier} = answer("{earlier}", ...)'


def key_faults(source, only=()):
    """A line for each fault, with how many of the students meet it and the first one's numbers."""
    for one in source.exercises.values():
        if not one.key or one.retired or (only and one.name not in only):
            continue
        keys = [key(source.name, one, student) for student in STUDENTS[: 1 + 49 * one.has_numbers]]
        alike = defaultdict(list)
        for mine in keys:
            alike[repr({name: given.value for name, given in mine.numbers.items()})].append(mine)
        if list(keys[0].answers) != one.answers:
            yield f"{one.name}: start each answer(...), or its assignment, at the margin"
            continue
        if one.has_numbers and len(alike) < 3:
            yield f"{one.name}: too few students have different numbers"
        yield from (f"{one.name}: {fault}" for fault in _carrying(keys[0]))
        met = defaultdict(list)
        for chosen, students in alike.items():
            for fault in {*_slips(students[0]), *_omissions(students[0])}:
                met[fault] += [chosen] * len(students)
        for fault, chosen in sorted(met.items()):
            yield f"{one.name}: {fault} ({len(chosen)} of {len(keys)} IDs, such as {chosen[0]})"


def text_faults(source):
    prose = [
        block.text if isinstance(block, Block) else "\n".join([block.task, *block.hints])
        for block in source.blocks
        if (block.kind == "prose" if isinstance(block, Block) else not block.retired)
    ]
    text = CLAIM.sub(r"\1", "\n\n".join(prose))
    tags = re.findall(r"\\tag\{(.*?)\}", text)
    for number, tag in enumerate(tags, 1):
        if not re.fullmatch(rf"{number}(; \w[\w ]*: .+)?", tag):
            yield rf"\tag{{{tag}}} should be \tag{{{number}}}, or \tag{{{number}; paper: N}}"
    for whose, number in re.findall(r"('s\s+)?[Ee]quations?\s+(\d+)", text):
        if not whose and int(number) > len(tags):
            yield f"there is no equation {number}; for the paper's, write \"the paper's equation\""
    sections = re.split(r"^## (.*)$", text, flags=re.MULTILINE)
    if sections[1::2][-3:] != ["Summary", "Open problems", "References"]:
        yield "end with ## Summary, ## Open problems and ## References"
    else:
        if re.findall(r"^(\d)\. ", sections[-3], re.MULTILINE) != ["1", "2"]:
            yield "number two open problems, 1. and 2."
        if len(re.findall(r"^- ", sections[-1], re.MULTILINE)) < 2:
            yield "list two references or more, each after a dash"
    if source.name != "capstone" and not re.search(
        r"\b(animate|motion|plan_motion)\(", source.text
    ):
        yield "show the building moving, with motion(...) or views.animate(...)"
    guide = (LESSONS / "guide" / source.path.name).read_text(encoding="utf-8")
    current = re.sub(r"^::: retired.*?^:::$", "", source.text, flags=re.MULTILINE | re.DOTALL)
    for idiom in idioms(current + guide):
        yield f"say {idiom!r} in plain technical English"


if __name__ == "__main__":
    lesson, names = sources()[sys.argv[1]], sys.argv[2:]
    faults = [*key_faults(lesson, names), *(() if names else text_faults(lesson))]
    print("\n".join(faults) or "No faults.")
    sys.exit(bool(faults))
