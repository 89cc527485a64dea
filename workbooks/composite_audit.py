"""kpe_audit.xlsx: the moments of Ichihara et al. in native formulas."""

from openpyxl import Workbook

from workbooks import audit, charts, terms
from workbooks.audit import FLATTEST, Step
from workbooks.form import Form, Input, Result, new_book


def _moment(x: str, y: str) -> str:
    """Of gravity and inertia at the paper's x (down) and y (toward the backfill)."""
    return f"((1-kv)*({y})-kh*({x}))"


def _sector(along: str, across: str) -> str:
    """(10), between the radii OB and OD."""
    ends = [f"{r}^3*(3*{{t}}*{along.format(a)}+{across.format(a)})" for r, a in (("{od}", "{n}"), ("{ob}", "{n}+{w}"))]
    return f"({ends[0]}-{ends[1]})/(3+27*{{t}}^2)"


STEPS = [
    Step("t", "t", "", "tan φ", "TAN(RADIANS(phi))"),
    Step("b", "β", "", "in radians", "RADIANS(beta)"),
    Step("psi", "ψ", "(27)", "atan(kh / (1 − kv)); the paper's θ0", "ATAN(kh/(1-kv))"),
    Step("b0", "β0", "(26)", "β − ψ", "{b}-{psi}"),
    Step("d0", "Δ0", "(30)", "asin(sin β0 / sin φ)", "IF({b0}=0,0,ASIN(ROUND(SIN({b0})/SIN(RADIANS(phi)),14)))"),
    Step("i1", "i1", "(34)", "(β0 − Δ0)/2 + π/4 − φ/2", "({b0}-{d0})/2+PI()/4-RADIANS(phi)/2"),
    Step("n", "η", "", "i1 − β: the dip of AD", "{i1}-{b}"),
    Step(
        "w",
        "ω0",
        "",
        f"the sweep, negative if concave; at least {FLATTEST} in size",
        f"IF(ABS({{omega}})<{FLATTEST},{FLATTEST},{{omega}})",
    ),
    Step(
        "oa",
        "OA",
        "(6)",
        "cos(ω0 + η + λ) / sin ω0; radii are negative if concave (17)",
        "COS({w}+{n}+RADIANS(lam))/SIN({w})",
    ),
    Step("ob", "OB", "(6)", "cos(η + λ) / sin ω0", "COS({n}+RADIANS(lam))/SIN({w})"),
    Step("od", "OD", "(13)", "OB exp(ω0 t)", "{ob}*EXP({w}*{t})"),
    Step("ad", "AD", "(13)", "OD − OA", "{od}-{oa}"),
    Step("fd", "FD", "", "AD sin i1 / cos β", "{ad}*SIN({i1})/COS({b})"),
    Step(
        "m1",
        "M1",
        "(7)",
        "area OBA × [(1 − kv) yG − kh xG]",
        "{oa}*{ob}*SIN({w})/6*" + _moment("{oa}*SIN({n})+{ob}*SIN({n}+{w})", "{oa}*COS({n})+{ob}*COS({n}+{w})"),
    ),
    Step("mx", "Mx", "(10)", "∫ y dA over the sector OBD", _sector("COS({})", "(-SIN({}))")),
    Step("my", "My", "(10)", "∫ x dA over the sector OBD", _sector("SIN({})", "COS({})")),
    Step("m2", "M2", "(9)", "(1 − kv) Mx − kh My", _moment("{my}", "{mx}")),
    Step(
        "m3",
        "M3",
        "(14)",
        "area ADF × [(1 − kv) yG − kh xG]",
        "SIGN({w})*{ad}*{fd}*COS({n})/6*" + _moment("(2*{od}+{oa})*SIN({n})-{fd}", "(2*{od}+{oa})*COS({n})"),
    ),
    Step(
        "p",
        "σ̃ FD/2",
        "(32)",
        "FD² cos β (1 − kv) (cos β0 + sin φ cos Δ0) / (2 cos²φ cos ψ)",
        "{fd}^2*COS({b})*(1-kv)*(COS({b0})+SIN(RADIANS(phi))*COS({d0}))/(2*COS(RADIANS(phi))^2*COS({psi}))",
    ),
    Step("pn", "PDN", "(33)", "(σ̃ FD/2) [1 + sin φ cos(β + ψ + Δ0)]", "{p}*(1+SIN(RADIANS(phi))*COS({b}+{psi}+{d0}))"),
    Step("ps", "PDS", "(33)", "(σ̃ FD/2) sin φ sin(β + ψ + Δ0)", "{p}*SIN(RADIANS(phi))*SIN({b}+{psi}+{d0})"),
    Step(
        "m4",
        "M4",
        "(3)",
        "l1 PDN + l2 PDS, with l1 = OD sin η − FD/3 and l2 = OD cos η (15)",
        "SIGN({w})*(({od}*SIN({n})-{fd}/3)*{pn}+{od}*COS({n})*{ps})",
    ),
    Step(
        "l0",
        "l0",
        "(16)",
        "OB sin(ω0 + η + λ − δ) − cos δ / 3, or (24) if concave",
        "SIGN({w})*({ob}*SIN({w}+{n}+RADIANS(lam-delta))-COS(RADIANS(delta))/3)",
    ),
    Step(
        "force",
        "PPE",
        "(1)",
        "(−M1 + M2 + M3 + M4) / l0; if concave (2), M1 − M2",
        "IF(AND({l0}>0,{ad}>=0,ABS(delta)<=phi),(SIGN({w})*({m2}-{m1})+{m3}+{m4})/{l0},NA())",
    ),
    Step("k", "KPE", "(5)", "2 PPE cos δ / cos λ", "2*{force}*COS(RADIANS(delta))/COS(RADIANS(lam))"),
]


def build() -> Workbook:
    book, case = new_book(), "phi,delta,lam,beta,kh,kv"
    form = Form(book, "Audit", "Seismic passive pressure on a spiral and a Rankine zone: audit", audit.WIDTHS)
    form.inputs(4, "Inputs", {terms.PHI: 30, terms.DELTA: 15, terms.LAM: 0, terms.BETA: 0, terms.KH: 0.2, terms.KV: 0})
    omega = Input("omega0", "Sweep of the spiral", "ω0", "rad", (-3.1416, 3.1416))
    form.inputs(
        12,
        "Angle: from the add-in, typed, or by Solver",
        {omega: "=" + terms.labelled("omega0", f'MECHANISM("KPE",{case})'), audit.STEP: 0.02},
    )
    cells = audit.hand_calculation(form, STEPS, {"omega": "omega0"})
    form.name("hand_result", cells["k"])
    around, is_best = audit.neighbours(form, STEPS, {"omega": "omega0"}, "step")
    form.results(
        18,
        "Result",
        [
            Result("At this angle: Solver's target", "KPE", "=hand_result", style="0.00000"),
            *audit.verdicts(form, 19, "hand_result", f"KPE({case})", is_best),
        ],
    )
    near = [
        Result(f"{steps:+d} × step" if steps else "As is", "", f"={cell}", style="0.00000")
        for steps, cell in enumerate(around, -2)
    ]
    form.results(25, "The coefficient at neighbouring angles", near)
    form.message("A32:D37", terms.check("KPE", case))
    points = charts.Points(form)
    t, w, n, ob, ad, i1 = (form.reference(cells[key]) for key in ("t", "w", "n", "ob", "ad", "i1"))
    height = "COS(RADIANS(lam))"
    curve = [
        (
            f"={ob}*(EXP({w}*{t}*{i}/20)*COS({n}+{w}*{20 - i}/20)-COS({n}+{w}))/{height}",
            f"={ob}*(SIN({n}+{w})-EXP({w}*{t}*{i}/20)*SIN({n}+{w}*{20 - i}/20))/{height}",
        )
        for i in range(21)
    ]
    top = f"{ad}*COS(RADIANS(phi))/COS({i1}+RADIANS(phi))/{height}"  # AC, by the sine rule
    end = f"=-TAN(RADIANS(lam))+{top}*COS(RADIANS(beta))", f"=1+{top}*SIN(RADIANS(beta))"
    surface = points.line("slip surface", [*curve, end], charts.COLOURS[0], 2)
    edge = points.line("AD", [("=-TAN(RADIANS(lam))", 1), curve[-1]], charts.COLOURS[2], 1)
    charts.section(form, points, "F31:I45", [*charts.wall_and_ground(points, surface, "lam", "beta"), edge], 3.4)
    form.notes(
        47,
        {
            "Without the add-in": f"{audit.WITHOUT_ADD_IN} In Solver, minimise C19 by changing C13.",
            "Units": f"{terms.ANGLES} Moments are for γ = 1 and a face 1 long.",
            "Signs": terms.WALL_SIGNS,
            "Basis": terms.NORMAL_BASIS,
            "Source": f"{terms.ICHIHARA} The equation numbers are theirs; their α1 is λ.",
        },
    )
    return book
