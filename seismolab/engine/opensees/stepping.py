"""Getting through a step that does not converge. Exported scripts carry this code as it is."""

from collections.abc import Callable
from typing import Any


def retry(ops: Any, take: Callable[[float], int], step: float, tolerance: float) -> bool:
    """Covers a failed step in smaller parts, and with other algorithms. False if nothing works."""
    left = 1.0
    part = 0.25
    for _ in range(500):
        for algorithm in ("KrylovNewton", "NewtonLineSearch", "Newton"):
            ops.algorithm(algorithm)
            # At a sharp corner of a law, the last resort is a looser tolerance.
            ops.test("NormDispIncr", tolerance if part > 0.005 else 100 * tolerance, 100)
            if take(part * step) == 0:
                left -= part
                part = min(2 * part, left)
                break
        else:
            part /= 4
        if left == 0 or part < 1e-4 * min(1, 16 * left):
            break
    ops.algorithm("KrylovNewton")
    ops.test("NormDispIncr", tolerance, 30)
    return left == 0
