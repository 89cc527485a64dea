"""nstar_audit.xlsx: the toe spiral of Chan, Koh and Chen in native formulas."""

from openpyxl import Workbook

from workbooks import audit, charts, terms
from workbooks.audit import FLATTEST, Step
from workbooks.form import Form, Input, Result, new_book


def _work(x: str, y: str) -> str:
    """Of gravity and inertia at x into the slope and y down from the pole."""
    return f"((1-kv)*({x})+kh*({y}))"


STEPS = [
    Step("t", "t", "", "tan φ", "TAN(RADIANS(phi))"),
    Step("a", "α", "", "in radians", "RADIANS(alpha)"),
    Step("b", "β", "", "in radians", "RADIANS(beta)"),
    Step("s", "θh − θ0", "", f"the sweep, taken as at least {FLATTEST}", f"MAX({{t1}}-{{t0}},{FLATTEST})"),
    Step("th", "θh", "", "θ0 plus that sweep", "{t0}+{s}"),
    Step("e", "E", "", "exp((θh − θ0) t)", "EXP({s}*{t})"),
    Step(
        "top",
        "L/r0",
        "(124)",
        "[sin(θ0 + β) − E sin(θh + β)] / sin(β − α)",
        "(SIN({t0}+{b})-{e}*SIN({th}+{b}))/SIN({b}-{a})",
    ),
    Step(
        "h",
        "H/r0",
        "(125)",
        "[E sin(θh + α) − sin(θ0 + α)] sin β / sin(β − α)",
        "({e}*SIN({th}+{a})-SIN({t0}+{a}))*SIN({b})/SIN({b}-{a})",
    ),
    Step("xk", "xK", "", "the crest from the pole, into the slope: cos θ0 − (L/r0) cos α", "COS({t0})-{top}*COS({a})"),
    Step("yk", "yK", "", "and down: sin θ0 + (L/r0) sin α", "SIN({t0})+{top}*SIN({a})"),
    Step(
        "sx",
        "Sx",
        "",
        "[E³ (3t cos θh + sin θh) − 3t cos θ0 − sin θ0] / (3 (9t² + 1))",
        "({e}^3*(3*{t}*COS({th})+SIN({th}))-3*{t}*COS({t0})-SIN({t0}))/(3*(9*{t}^2+1))",
    ),
    Step(
        "sy",
        "Sy",
        "",
        "[E³ (3t sin θh − cos θh) − 3t sin θ0 + cos θ0] / (3 (9t² + 1))",
        "({e}^3*(3*{t}*SIN({th})-COS({th}))-3*{t}*SIN({t0})+COS({t0}))/(3*(9*{t}^2+1))",
    ),
    Step("f1", "f1", "", "work of the sector: (1 − kv) Sx + kh Sy", _work("{sx}", "{sy}")),
    Step(
        "f2",
        "f2",
        "",
        "work of the triangle from the pole to the top",
        "{top}*SIN({t0}+{a})/6*" + _work("COS({t0})+{xk}", "SIN({t0})+{yk}"),
    ),
    Step(
        "f3",
        "f3",
        "",
        "work of the triangle from the pole to the face",
        "{h}/SIN({b})*{e}*SIN({th}+{b})/6*" + _work("{xk}+{e}*COS({th})", "{yk}+{e}*SIN({th})"),
    ),
    Step("loss", "D", "", "dissipation: (E² − 1) / 2t", "IF({t}=0,{s},({e}^2-1)/(2*{t}))"),
    Step("share", "spiral", "", f"1; below a sweep of {FLATTEST}, N passes linearly to the plane's", "({t1}-{t0})/{s}"),
    Step(
        "plane",
        "N plane",
        "",
        "2 cos φ sin β / [−cos(θ0 + β − φ) ((1 − kv) cos θ0 + kh sin θ0)]",
        "IF({share}<1,-2*COS(RADIANS(phi))*SIN({b})/(COS({t0}+{b}-RADIANS(phi))*"
        + _work("COS({t0})", "SIN({t0})")
        + "),0)",
    ),
    Step(
        "k",
        "N",
        "(143)",
        "(H/r0) D / (f1 − f2 − f3), if H, L and the work are positive",
        "IF(AND({share}>=0,{h}>0,{top}>=0,{f1}-{f2}-{f3}>0),{share}*{h}*{loss}/({f1}-{f2}-{f3})+(1-{share})*{plane},NA())",
    ),
]


def build() -> Workbook:
    book, case = new_book(), 'phi,beta,alpha,kh,kv,"toe"'
    form = Form(book, "Audit", "Slope stability factor of a toe spiral: audit", audit.WIDTHS)
    form.inputs(4, "Inputs", {terms.PHI: 20, terms.FACE: 60, terms.ALPHA: 0, terms.KH: 0.1, terms.KV: 0})
    angles = {
        Input(name, f"Radius to the {end}", symbol, "rad", (-3.1416, 3.1416)): "="
        + terms.labelled(name, f'MECHANISM("NSTAR",{case})')
        for name, end, symbol in (("theta0", "upper ground", "θ0"), ("theta1", "toe", "θh"))
    }
    form.inputs(11, "Angles: from the add-in, typed, or by Solver", {**angles, audit.STEP: 0.02})
    given = {"t0": "theta0", "t1": "theta1"}
    cells = audit.hand_calculation(form, STEPS, given)
    form.name("hand_result", cells["k"])
    around, is_best = audit.neighbours(form, STEPS, given, "step")
    form.results(
        18,
        "Result",
        [
            Result("At these angles: Solver's target", "N", "=hand_result", style="0.00000"),
            *audit.verdicts(form, 19, "hand_result", f"NSTAR({case})", is_best),
            Result("With stretched spirals too", "N*", terms.or_none("NSTAR(phi,beta,alpha,kh,kv)"), style="0.00000"),
        ],
    )
    audit.neighbour_grid(form, 26, around, ("θ0", "θh"))
    form.message("A32:D37", terms.check("NSTAR", case))
    points = charts.Points(form)
    t, s, h, e, th = (form.reference(cells[key]) for key in ("t", "s", "h", "e", "th"))
    spiral = [
        (
            f"=(EXP({s}*{t}*{i}/20)*COS(theta0+{s}*{i}/20)-{e}*COS({th}))/{h}",
            f"=({e}*SIN({th})-EXP({s}*{t}*{i}/20)*SIN(theta0+{s}*{i}/20))/{h}",
        )
        for i in range(21)
    ]
    surface = points.line("slip surface", spiral, charts.COLOURS[0], 2)
    charts.section(form, points, "F25:I41", charts.slope_ground(points, surface), 2.9)
    form.notes(
        43,
        {
            "Without the add-in": f"{audit.WITHOUT_ADD_IN} In Solver, minimise C19 by changing C12:C13.",
            "Units": f"{terms.ANGLES} θ runs down from the horizontal through the pole that points into the slope.",
            "Signs": terms.SLOPE_SIGNS,
            "Basis": f"{terms.SLOPE_BASIS} The least N holds only while α + atan(kh / (1 − kv)) ≤ φ.",
            "Source": f"{terms.CHAN} The equation numbers are theirs; their series for the work is summed in closed "
            "form.",
        },
    )
    return book
