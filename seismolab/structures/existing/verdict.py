"""What screening concludes of a building, as plain data that another study can be handed."""

from dataclasses import dataclass


@dataclass(frozen=True)
class ScreeningVerdict:
    """`coefficient` is the strength over the weight, and `weak_storey` counts from 1. `period` (s)
    and `severe_pga` (m/s²) are those that the method used."""

    zone: str
    group: str
    meaning: str
    failure_type: str
    coefficient: float
    weak_storey: int
    period: float
    severe_pga: float
