"""The critical height under seismic coefficients that vary with height (Chan, Koh and Chen 1980, IV to VI)."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.polynomial import Polynomial
from numpy.typing import ArrayLike

from solvers.analysis import Analysis, explains
from solvers.cases import MAX_MAGNITUDE, Batch, DomainError, given, numbers, one_case, option
from solvers.checks import SLACK
from solvers.results import Block
from solvers.slopes.checks import USE_EXTENT, read_slope, require_crest, require_standing_ground
from solvers.slopes.critical import MECHANISMS, Critical, reach
from solvers.slopes.profile_search import Problem
from solvers.slopes.report import Report

MAX_DEGREE = 10
TALLEST = 1e9
"""The greatest N* looked for."""
_FAMILIES = {
    "any": ("toe", "stretched", "raised"),
    "toe": ("toe",),
    "raised": ("toe", "raised"),
    "stretched": ("stretched",),
}


@dataclass(frozen=True)
class ProfileResult(Block):
    """The critical height and its block. Lengths are in the unit of c/γ; angles are the report's, in radians."""

    n_star: float
    critical_height: float
    """Of the slope; or with `slope_height`, of the smallest block that fails below its crest."""
    mechanism: str = "none"
    """toe, raised or stretched."""
    kind: str = "none"
    """toe, sunken, raised, sagging, partially sunken or stretched."""
    limit: str = "none"
    """The limit that binds: L/H, d/H, both, unlimited extent or none."""
    theta0: float | None = None
    theta1: float | None = None
    r0: float | None = None
    top_length: float | None = None
    """L."""
    toe_distance: float | None = None
    """d."""
    raised_height: float | None = None
    """H_T."""
    value: float = np.inf
    """n_star again, under the label that every mechanism has."""


def nstarprofile(
    phi: float,
    beta: float,
    alpha: float,
    kx: ArrayLike,
    ky: ArrayLike,
    c_over_gamma: float,
    mechanism: str = "any",
    max_extent: float | None = None,
    slope_height: float | None = None,
) -> ProfileResult:
    """The lowest slope that fails, or with `slope_height` the smallest block that fails below the crest.

    `kx` and `ky` are the horizontal and vertical load over weight (ky = 1 is gravity alone), as polynomial
    coefficients in height above the toe, lowest first. They are constant below the toe.

    >>> round(nstarprofile(20, 60, 0, [0.225, 0.0362], [1], 1).n_star, 2)
    5.5
    """
    case = {"phi": phi, "beta": beta, "alpha": alpha, "c_over_gamma": c_over_gamma}
    result: Any = _analyse(kx, ky, mechanism, max_extent, slope_height, **case).block
    return result


@explains(nstarprofile)
def _analyse(
    kx: ArrayLike,
    ky: ArrayLike,
    mechanism: str,
    max_extent: float | None,
    slope_height: float | None,
    **case: float,
) -> Analysis:
    mechanism = option("mechanism", mechanism, MECHANISMS)
    with one_case(**case, **given(max_extent=max_extent, slope_height=slope_height)) as batch:
        problem = _read(batch, _polynomial("kx", kx), _polynomial("ky", ky))
        crest = float(batch["slope_height"][0]) if "slope_height" in batch else None
        found = (
            _lowest_slope(batch, problem, mechanism)
            if crest is None
            else _smallest_block(batch, problem, mechanism, crest)
        )
        if found is None:
            return Analysis(ProfileResult(np.inf, np.inf), cautions=lambda: ["the slope is stable at any height"])
        height, critical = found
        total = crest or height
        report = Report(problem.slope.take(0), critical._replace(share=critical.share * height / total))
        _require_weight(problem.ky, total * max(1, report.surface().imag.max()))
        share = height / total
        if report.limit(share) == "unlimited extent":
            _require_settled(problem, critical, height, crest)
        block = ProfileResult(
            height / problem.strength,
            height,
            report.mechanism,
            report.kind,
            report.limit(share),
            report.theta0,
            report.theta1,
            report.r0 and report.r0 * total,
            critical.top * critical.share * height,
            critical.toe * height,
            report.raised * total,
            height / problem.strength,
        )
        middle = (report.raised + 1) / 2 * total  # where the sketch's arrow takes its loads
        drawn = Report(report.slope._replace(kx=problem.kx(middle), ky=problem.ky(middle)), report.critical)
        return Analysis(block, drawn.sketch, lambda: report.cautions(share) + _extent_cautions(problem))


def _lowest_slope(batch: Batch, problem: Problem, mechanism: str) -> tuple[float, Critical] | None:
    slope = problem.slope.take(0)
    drive = _drive(problem, max(slope.beta, slope.alpha))
    weightless = min(_positive_roots(problem.ky), default=np.inf)
    if drive(0) <= SLACK and not _positive_roots(drive - SLACK) and np.isinf(weightless):
        return None
    require_crest(batch, problem.slope)
    families = _FAMILIES[mechanism]
    # A fitted profile that has swung to 1 g into the slope is far outside the range of its fit.
    reversed_at = min(_positive_roots((problem.kx + problem.ky).trim()), default=np.inf)
    tallest = min(TALLEST * problem.strength, weightless, reversed_at)
    height = problem.lowest_failure(families, None, tallest)
    if height is None:
        _require_weight(problem.ky, tallest)
        raise DomainError(
            f"no block fails at any height up to {tallest:g}, beyond which the profile is not credible; check kx"
        )
    return height, problem.blocks(np.array([height]), families, None).take(0)


def _smallest_block(batch: Batch, problem: Problem, mechanism: str, crest: float) -> tuple[float, Critical]:
    require_crest(batch, problem.slope)
    _require_weight(problem.ky, crest)
    if mechanism in ("any", "raised") and (height := problem.lowest_failure(("toe",), crest, crest)):
        return height, problem.blocks(np.array([height]), ("toe",), crest).take(0)
    if mechanism != "raised":  # the other blocks take the whole height
        whole = problem.blocks(np.array([crest]), ("toe" if mechanism == "toe" else "stretched",), None).take(0)
        if whole.demand * crest >= problem.strength * (1 - 1e-9):
            return crest, whole
    raise DomainError(
        f"no block fails in a slope of slope_height = {crest:g}: it is below its critical height, which "
        "NSTARPROFILE gives without slope_height"
    )


def _require_settled(problem: Problem, critical: Critical, height: float, crest: float | None) -> None:
    """Refuse a result that is set by the length of the longest block searched."""
    shorter = replace(problem, slope=problem.slope._replace(extent=reach(problem.slope) / 10))
    families = _FAMILIES["any"] if crest in (None, height) else ("toe",)
    if (
        shorter.blocks(np.array([height]), families, None if crest == height else crest).demand[0]
        < 0.999 * critical.demand
    ):
        raise DomainError(
            "the shaken upper ground slides without the slope, so ever longer blocks give ever lower values; "
            + USE_EXTENT
        )


def _read(batch: Batch, kx: Polynomial, ky: Polynomial) -> Problem:
    batch.require(bool(ky(0) >= 1e-9), f"ky = {ky(0):g} at the toe must be above 0; gravity alone is ky = 1")
    slope = read_slope(batch)._replace(kx=kx.coef[:1], ky=ky.coef[:1])
    require_standing_ground(batch, slope)
    problem = Problem(slope, kx, ky, float(batch["c_over_gamma"][0]))
    batch.require(
        "max_extent" in batch or not _upper_ground_slides(problem),
        "the profile makes the rising ground slide far above the crest, so ever longer blocks take N* to 0; "
        + USE_EXTENT,
    )
    return problem


def _drive(problem: Problem, angle: float) -> Polynomial:
    """Positive at the heights where friction alone cannot hold ground inclined at `angle`."""
    excess = angle - problem.slope.phi[0]
    return (problem.kx * np.cos(excess) + problem.ky * np.sin(excess)).trim()


def _upper_ground_slides(problem: Problem) -> bool:
    alpha = problem.slope.alpha[0]
    if alpha <= 0:
        return False
    downhill, uphill = _drive(problem, alpha), -_drive(problem, alpha + 2 * problem.slope.phi[0])
    return any(drive.degree() > 0 and drive.coef[-1] > 0 for drive in (downhill, uphill))


def _extent_cautions(problem: Problem) -> list[str]:
    if _upper_ground_slides(problem):
        return ["the profile grows without bound up the rising ground; only max_extent keeps N* from falling"]
    return []


def _positive_roots(polynomial: Polynomial) -> list[float]:
    try:
        return [
            root.real
            for root in map(complex, np.array(polynomial.roots(), complex))
            if root.real > 0 and abs(root.imag) < 1e-9 * root.real
        ]
    except np.linalg.LinAlgError:
        raise DomainError("the coefficients of kx and ky differ too much in size; change the unit") from None


def _require_weight(ky: Polynomial, height: float) -> None:
    weightless = min(_positive_roots(ky), default=np.inf)
    if weightless <= height:
        raise DomainError(f"ky falls to 0 at a height of {weightless:g}, where the soil is weightless; refit it")


def _polynomial(name: str, value: ArrayLike) -> Polynomial:
    terms = numbers(name, value)
    if not terms.size or terms.size != max(terms.shape, default=1):
        raise ValueError(f"{name} must be one row or column of coefficients, lowest power first")
    if terms.size > MAX_DEGREE + 1:
        raise DomainError(f"{name} has {terms.size} coefficients; the limit is degree {MAX_DEGREE}")
    if not (abs(terms) <= MAX_MAGNITUDE).all():
        raise DomainError(f"the coefficients of {name} must be finite numbers within ±{MAX_MAGNITUDE:g}")
    return Polynomial(terms.ravel()).trim()
