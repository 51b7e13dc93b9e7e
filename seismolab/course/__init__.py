"""What the lessons' notebooks call: checked exercises, plots and sliders. See docs/course.md."""

from seismolab.course.checking import Lesson
from seismolab.course.plan_sketch import plan_motion
from seismolab.course.plots import experiment, plot
from seismolab.course.sway_sketch import motion

__all__ = ["Lesson", "experiment", "motion", "plan_motion", "plot"]
