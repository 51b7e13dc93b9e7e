"""What a page shows, apart from its wording: its numbers, its warnings and its banner's tone."""

import html
import re

from tests.views.using import words

_NUMBER = re.compile(r"(?<![\w.])-?\d+(?:\.\d+)?")


def _printed(widget):
    text = html.unescape(re.sub(r"<[^>]*>", " ", words(widget)))
    return _NUMBER.findall(text.replace("−", "-"))


def numbers(widget):
    return [float(text) for text in _printed(widget)]


def shows(widget, *values, within=0.05):
    """Whether each value is printed: rounded to any number of places that keeps it `within`."""

    def matches(text, value):
        half_a_digit = 0.5001 * 10 ** -len(text.partition(".")[2])
        return abs(float(text) - value) <= min(half_a_digit, within * abs(value))

    printed = _printed(widget)
    return all(any(matches(text, value) for text in printed) for value in values)


def warnings(widget):
    return re.findall(r'<p class="sl-warning">(.*?)</p>', words(widget))


def tone(widget):
    """Of its first banner."""
    return re.search(r"sl-banner sl-(\w+)", words(widget))[1]
