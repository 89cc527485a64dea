"""passive_audit.xlsx and active_audit.xlsx: Soubra and Macuh's sheet, with the hand calculation beside it."""

from openpyxl import Workbook

from workbooks import audit, charts, terms
from workbooks.audit import FLATTEST, Step
from workbooks.form import Form, Input, Result, new_book

_LOADS = (
    ("G", "Weight", "Kγ"),
    ("Q", "Vertical surcharge", "Kq"),
    ("QN", "Normal surcharge", "Kq0"),
    ("C", "Cohesion", "Kc"),
)


def _steps(passive: bool) -> list[Step]:
    """Appendix 1 of the paper. Its ± are carried by φ′ and δ′, and by the sign of the terms of the load."""
    sign, load = ("", "-") if passive else ("-", "")
    shown, load_shown = sign.replace("-", "−"), load.replace("-", "−")
    middle = "SIN({t0})-{w}*SIN({l})+{top}*COS({b})/2"

    def coefficient(key: str, symbol: str, equation: str, text: str, spiral: str, plane: str) -> Step:
        blend = f"{{share}}*({spiral})+IF({{share}}<1,(1-{{share}})*({plane})/COS({{t0}}+{{d}}-{{l}}),0)"
        return Step(key, symbol, equation, text, f"IF({{ok}}=1,{blend},NA())")

    k = "Kp" if passive else "Ka"
    return [
        Step("f", "φ′", "", f"{shown}φ in radians", f"{sign}RADIANS(phi)"),
        Step("d", "δ′", "", f"{shown}δ in radians", f"{sign}RADIANS(delta)"),
        Step("l", "λ", "", "in radians", "RADIANS(lam)"),
        Step("b", "β", "", "in radians", "RADIANS(beta)"),
        Step("t", "t", "", "tan φ′", "TAN({f})"),
        Step("s", "θ1 − θ0", "", f"the sweep, taken as at least {FLATTEST}", f"MAX({{t1}}-{{t0}},{FLATTEST})"),
        Step("e", "E", "", "exp((θ1 − θ0) t)", "EXP({s}*{t})"),
        Step(
            "w",
            "l/r0",
            "(29)",
            "[cos(θ0 − β) − E cos(θ1 − β)] / cos(β − λ)",
            "(COS({t0}-{b})-{e}*COS({t0}+{s}-{b}))/COS({b}-{l})",
        ),
        Step(
            "top",
            "L/r0",
            "(28)",
            "[E sin(θ1 − λ) − sin(θ0 − λ)] / cos(β − λ)",
            "({e}*SIN({t0}+{s}-{l})-SIN({t0}-{l}))/COS({b}-{l})",
        ),
        Step(
            "f1",
            "f1",
            "(20)",
            f"{load_shown}[E³ (3t sin θ1 − cos θ1) − 3t sin θ0 + cos θ0] / (3 (9t² + 1))",
            load + "({e}^3*(3*{t}*SIN({t0}+{s})-COS({t0}+{s}))-3*{t}*SIN({t0})+COS({t0}))/(3*(9*{t}^2+1))",
        ),
        Step(
            "f2",
            "f2",
            "(21)",
            f"{load_shown}(L/r0) E cos(θ1 − β) (2 sin θ0 − 2 (l/r0) sin λ + (L/r0) cos β) / 6",
            load + "{top}*{e}*COS({t0}+{s}-{b})*(" + middle + ")/3",
        ),
        Step(
            "f3",
            "f3",
            "(22)",
            f"{load_shown}(l/r0) sin(θ0 − λ) (2 sin θ0 − (l/r0) sin λ) / 6",
            load + "{w}*SIN({t0}-{l})*(2*SIN({t0})-{w}*SIN({l}))/6",
        ),
        Step("f4", "f4", "(23)", "cos(θ0 + δ′ − λ) − (l/r0) cos δ / 3, for weight", "COS({t0}+{d}-{l})-{w}*COS({d})/3"),
        Step(
            "f4q",
            "f4′",
            "(23)",
            "cos(θ0 + δ′ − λ) − (l/r0) cos δ / 2, for the other loads",
            "COS({t0}+{d}-{l})-{w}*COS({d})/2",
        ),
        Step("ad", "ca/c", "", "wall adhesion: tan δ / tan φ", "IF({t}=0,0,TAN({d})/{t})"),
        Step("f5", "f5", "(24)", "(l/r0) (ca/c) sin(λ − θ0)", "{w}*{ad}*SIN({l}-{t0})"),
        Step(
            "f6",
            "f6",
            "(25)",
            f"{load_shown}(L/r0) (sin θ0 − (l/r0) sin λ + (L/r0) cos β / 2)",
            load + "{top}*(" + middle + ")",
        ),
        Step("f7", "f7", "(26)", "(E² − 1) / 2t", "IF({t}=0,{s},({e}^2-1)/(2*{t}))"),
        Step(
            "f8",
            "f8",
            "(27)",
            "(L/r0) (sin(β − θ0) + (l/r0) sin(λ − β) − (L/r0) / 2)",
            "{top}*(SIN({b}-{t0})+{w}*SIN({l}-{b})-{top}/2)",
        ),
        Step(
            "ok",
            "valid",
            "",
            "1 if θ1 ≥ θ0, |δ| ≤ φ, and l/r0, L/r0 and f4 are positive",
            "IF(AND({t1}>={t0},ABS(delta)<=phi,{w}>0,{top}>-0.000000001,{f4}>0),1,0)",
        ),
        Step(
            "share",
            "spiral",
            "",
            f"1; below a sweep of {FLATTEST}, K passes linearly to the plane's",
            "({t1}-{t0})/{s}",
        ),
        Step(
            "pl",
            "L/l",
            "",
            "on that plane: cos(θ0 − φ′ − λ) / sin(θ0 − φ′ − β)",
            "IF({share}<1,COS({t0}-{f}-{l})/SIN({t0}-{f}-{b}),0)",
        ),
        coefficient(
            "G",
            f"{k}γ",
            "(10)",
            f"{load_shown}2 (f1 − f2 − f3) / ((l/r0)² f4), for |β| ≤ φ",
            "IF(ABS(beta)>phi,NA()," + load + "2*({f1}-{f2}-{f3})/({w}^2*{f4}))",
            "{pl}*COS({b}-{l})*SIN({t0})",
        ),
        coefficient(
            "Q",
            f"{k}q",
            "(11)",
            f"{load_shown}f6 / ((l/r0) f4′), for |β| ≤ φ",
            "IF(OR(ABS(beta)>phi,{f4q}<=0),NA()," + load + "{f6}/({w}*{f4q}))",
            "{pl}*SIN({t0})",
        ),
        coefficient(
            "QN", f"{k}q0", "(13)", "−f8 / ((l/r0) f4′)", "IF({f4q}<=0,NA(),-{f8}/({w}*{f4q}))", "{pl}*SIN({t0}-{b})"
        ),
        coefficient(
            "C",
            f"{k}c",
            "(12)",
            "(f7 − f5) / ((l/r0) f4′)",
            "IF({f4q}<=0,NA(),({f7}-{f5})/({w}*{f4q}))",
            "COS({b}-{l})*COS({f})/SIN({t0}-{f}-{b})+{ad}*SIN({t0}-{l})",
        ),
        Step(
            "k",
            "K",
            "",
            "the coefficient chosen in C9",
            'IF(RIGHT(chosen,1)="G",{G},IF(RIGHT(chosen,1)="Q",{Q},IF(RIGHT(chosen,1)="N",{QN},{C})))',
        ),
    ]


def build(state: str) -> Workbook:
    passive, book = state == "passive", new_book()
    prefix, wall = "KP" if passive else "KA", "phi,delta,lam,beta"
    form = Form(
        book, "Audit", f"{state.capitalize()} earth pressure on a rotating log-spiral block: audit", audit.WIDTHS
    )
    chosen = Input("chosen", "Coefficient to optimise", "", "", tuple(prefix + load for load, *_ in _LOADS))
    case = {terms.PHI: 40, terms.DELTA: 26.667} if passive else {terms.PHI: 30, terms.DELTA: 20}
    form.inputs(4, "Inputs", {**case, terms.LAM: 0, terms.BETA: 0, chosen: f"{prefix}G"})
    angles = {
        Input(name, f"Radius to the {end}", symbol, "rad", (-3.1416, 3.1416)): "="
        + terms.labelled(name, f"MECHANISM(chosen,{wall})")
        for name, end, symbol in (("theta0", "heel", "θ0"), ("theta1", "ground", "θ1"))
    }
    form.inputs(11, "Angles: from the add-in, typed, or by Solver", {**angles, audit.STEP: 0.02})
    steps = _steps(passive)
    cells = audit.hand_calculation(form, steps, {"t0": "theta0", "t1": "theta1"})
    form.name("hand_result", cells["G"])
    maximum = "FALSE" if passive else 'chosen<>"KAC"'
    around, is_best = audit.neighbours(form, steps, {"t0": "theta0", "t1": "theta1"}, "step", maximum)
    best = terms.labelled("value", f"MECHANISM(chosen,{wall})")
    form.results(
        18,
        "Result",
        [
            Result(
                "At these angles: Solver's target",
                "K",
                f"=IFERROR(KTRIAL(chosen,theta0,theta1,{wall}),{cells['k']})",
                style="0.00000",
            ),
            *audit.verdicts(form, 19, cells["k"], best, is_best),
        ],
    )
    audit.neighbour_grid(form, 26, around, ("θ0", "θ1"))
    form.put("A32:D32", "Hand value less the add-in's, at these angles", "heading")
    for row, (load, description, symbol) in enumerate(_LOADS, 33):
        form.put(f"A{row}", description)
        form.put(f"B{row}", symbol, align="center")
        form.put(
            f"C{row}", terms.or_none(f'{cells[load]}-KTRIAL("{prefix}{load}",theta0,theta1,{wall})'), "value", "0.0E+00"
        )
        form.put(f"D{row}", audit.mark(f"ABS(C{row}/{cells[load]})<=0.000001", unknown="none"), "result")
    form.flag_failures("D33:D36")
    form.message("A38:D43", terms.check("chosen", wall))
    points = charts.Points(form)
    t, w, s = (form.reference(cells[key]) for key in ("t", "w", "s"))
    scale = f"({w}*COS(RADIANS(lam)))"
    spiral = [
        (
            f"=(EXP({s}*{t}*{i}/20)*SIN(theta0+{s}*{i}/20)-SIN(theta0))/{scale}",
            f"=(COS(theta0)-EXP({s}*{t}*{i}/20)*COS(theta0+{s}*{i}/20))/{scale}",
        )
        for i in range(21)
    ]
    surface = points.line("slip surface", spiral, charts.COLOURS[0], 2)
    charts.section(form, points, "F33:I47", charts.wall_and_ground(points, surface, "lam", "beta"), 3.4)
    goal = "minimise C19" if passive else "maximise C19 (minimise for KAC)"
    form.notes(
        49,
        {
            "Without the add-in": f"{audit.WITHOUT_ADD_IN} In Solver, {goal} by changing C12:C13, with C13 ≥ C12.",
            "Units": f"{terms.ANGLES} θ runs from the downward vertical through the pole toward the backfill.",
            "Signs": terms.WALL_SIGNS,
            "Basis": f"{terms.LENGTH_BASIS} Each coefficient has its own optimum: choose it in C9.",
            "Source": f"{terms.SOUBRA} The equation numbers are theirs.",
        },
    )
    return book
