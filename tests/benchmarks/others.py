"""Ours beside pypassive and pyslope. Run: pip install pypassive pyslope; python -m tests.benchmarks.others"""

import contextlib
import io

import numpy as np
import pypassive
import pyslope

import solvers
from tests.benchmarks.speed import one_by_one, seconds, walls


def their_passive(phi, delta):
    """Duncan and Mokwa's spiral, for a vertical wall and level ground, on the `resultant` basis."""
    soil = pypassive.SoilLayer(0, phi, unit_weight=1, delta=delta)
    return 2 * pypassive.DuncanMokwaLogSpiral(soil, pypassive.RetainingWall(1)).passive_force().fun


def bishop(phi, beta, c, gamma, height):
    slope = pyslope.Slope(height=height, angle=beta)
    slope.set_materials(pyslope.Material(gamma, phi, c, depth_to_bottom=10 * height))
    slope.update_analysis_options(slices=50, iterations=2500)
    with contextlib.redirect_stderr(io.StringIO()):
        slope.analyse_slope()
    return slope.get_min_FOS()


if __name__ == "__main__":
    cases = walls(300)[:2]
    gaps = abs(np.array([their_passive(*case) for case in cases.T]) / solvers.kpassive(*cases, method="composite") - 1)
    theirs, ours = one_by_one(their_passive, cases), one_by_one(solvers.kpe, cases)
    print(f"pypassive {theirs * 1e3:.2f} ms, KPE {ours * 1e3:.2f} ms; median difference {np.median(gaps):.2%}")
    for case in ((20, 60, 10, 20, 5.195), (30, 45, 10, 19, 10), (35, 30, 5, 19, 12), (10, 35, 25, 18, 8)):
        times = [seconds(lambda solve=solve, case=case: solve(*case)) for solve in (solvers.slopefs, bishop)]
        print(
            case,
            f"SLOPEFS {solvers.slopefs(*case):.3f} in {times[0]:.2f} s, Bishop {bishop(*case):.3f} in {times[1]:.2f} s",
        )
