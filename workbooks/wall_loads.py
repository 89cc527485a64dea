"""wall_loads.xlsx: the pressure diagram of layered soil, and the force of one soil by three methods."""

from openpyxl import Workbook

from workbooks import charts, terms
from workbooks.form import Form, Input, Result, new_book

_LAYERS = 6
_ROWS = 3 * _LAYERS + 1
"""Each layer has a top, a bottom and perhaps an end of tension; one has the water table."""
_WALL = "lam,beta,kh,kv"


def build() -> Workbook:
    book = new_book()
    layered = Form(book, "Layers", "Wall loads: pressure diagram", (30, 9, 11, 9, 2, 11, 11, 11, 11, 11))
    single = Form(book, "One soil", "Wall loads: force of one soil", (33, 9, 11, 9, 2, 18, 18, 18))
    points = charts.Points(layered)
    _layered(layered, points)
    _single(single, points)
    return book


def _layered(form: Form, points: charts.Points) -> None:
    form.inputs(
        4,
        "Inputs, for both sheets",
        {
            terms.STATE: "active",
            terms.METHOD: "slipline",
            terms.LAM: 0,
            terms.BETA: 0,
            terms.KH: 0,
            terms.KV: 0,
            terms.SURCHARGE: 10,
            Input("water_depth", "Water table depth; blank if dry", "", "m", (0, terms.BIG)): 4,
            Input("gamma_water", "Unit weight of water", "γw", "kN/m³", (1e-6, terms.BIG)): 9.81,
        },
    )
    form.put("F4:J4", "Layers, from the top", "heading")
    form.row(5, 6, ("thickness, m", "γ, kN/m³", "φ", "δ", "c, kPa"), "column")
    soils = [(2, 18, 26, 13, 8), (3, 19, 32, 20, 0), (2, 20, 36, 24, 0)]
    for index in range(_LAYERS):
        form.row(6 + index, 6, soils[index] if index < len(soils) else [None] * 5, "input")
    for column, entry in zip("FGHIJ", (terms.HEIGHT, terms.GAMMA, terms.PHI, terms.DELTA, terms.COHESION), strict=True):
        form.validate(f"{column}6:{column}{5 + _LAYERS}", entry.allowed)
    form.name("layers", f"F6:J{5 + _LAYERS}")
    case = f"state,layers,{_WALL},surcharge,water_depth,gamma_water,method"
    resultant = f'MECHANISM("PRESSURE",{case})'
    form.results(
        15,
        "Forces normal to the face",
        [
            Result(description, "", terms.or_none(terms.labelled(label, resultant)), unit, "0.00")
            for description, label, unit in (
                ("Soil", "effective_force", "kN/m"),
                ("Water", "water_force", "kN/m"),
                ("Total", "value", "kN/m"),
                ("Height of the total above the heel", "lever_arm", "m"),
            )
        ],
    )
    form.message("A21:D26", terms.check("PRESSURE", case))
    form.put("F13:J13", "Pressure normal to the face, kPa", "heading")
    form.row(14, 6, ("depth, m", "effective", "water", "total", "layer"), "column")
    for index in range(_ROWS):
        cells = [f'=IFERROR(INDEX(PRESSURE({case}),{index + 2},{column}),"")' for column in range(1, 6)]
        form.row(15 + index, 6, cells[:4], "value", "0.00")
        form.put(f"J{15 + index}", cells[4], "value")

    def at(column: str, index: int) -> str:  # unused rows repeat the last point
        span = form.reference(f"{column}15:{column}{14 + _ROWS}")
        return f"=INDEX({span},MAX(1,MIN({index + 1},COUNT({span}))))"

    lines = [
        points.line(title, [(at(column, i), at("F", i)) for i in range(_ROWS)], colour)
        for title, column, colour in (("total", "I", "B3261E"), ("effective", "G", "8A6D3B"), ("water", "H", "1F4E79"))
    ]
    charts.chart(form, "A35:J54", ("pressure, kPa", "depth, m"), lines, downward=True)
    form.notes(
        56,
        {
            "Method": "each layer takes the coefficients of a wall wholly in that soil, applied to the effective "
            "weight above "
            "it. Tension is cut off. γ is the total unit weight. Seismic loading below the water table is refused.",
            "Units": terms.ANY_UNITS,
            "Signs": terms.WALL_SIGNS,
            "Basis": "pressures are normal to the face, per unit of its area. Wall friction adds effective × tan δ "
            "along it.",
            "Source": "the coefficients of the chosen method; slipline is after Sokolovski (1960) and Ichihara et "
            "al. (1973).",
        },
    )


def _single(form: Form, points: charts.Points) -> None:
    form.inputs(
        4,
        "Inputs; the rest are on the sheet Layers",
        {terms.HEIGHT: 6, terms.GAMMA: 18, terms.PHI: 30, terms.DELTA: 20, terms.COHESION: 0},
    )
    case = f"state,height,gamma,phi,delta,{_WALL},cohesion"
    blocks = (
        (
            11,
            "THRUST: tension left out",
            "THRUST",
            ",surcharge,method",
            (
                ("Force, at δ to the normal", "force", "kN/m"),
                ("Horizontal part", "horizontal", "kN/m"),
                ("Vertical part, downward on the wall", "vertical", "kN/m"),
                ("Height above the heel", "lever_arm", "m"),
                ("Adhesion, along the face", "adhesion_force", "kN/m"),
                ("Crack depth", "crack_depth", "m"),
                ("Force with tension counted", "net_force", "kN/m"),
            ),
        ),
        (
            24,
            "WEDGE: one plane, tension counted",
            "WEDGE",
            ",surcharge",
            (("Force", "force", "kN/m"), ("Plane from horizontal", "plane_angle", "degrees")),
        ),
        (
            32,
            "ARCHING: that wedge, without the surcharge",
            "ARCHING",
            "",
            (("Force", "force", "kN/m"), ("Height above the heel", "lever_arm", "m")),
        ),
    )
    for row, heading, name, more, lines in blocks:
        call = f"{name}({case}{more})"
        form.results(
            row,
            heading,
            [Result(text, "", terms.or_none(terms.labelled(label, call)), unit, "0.00") for text, label, unit in lines],
        )
        form.message(f"A{row + len(lines) + 1}:D{row + len(lines) + 4}", terms.check(name, case + more))
    surface = points.surface(f'SLIPSURFACE("THRUST",{case},surcharge,method)')
    charts.section(form, points, "F4:H20", charts.wall_and_ground(points, surface, "lam", "beta"), 1.5)
    depths = [f"height*{min(i / 20, 0.99)}" for i in range(21)]
    curve = points.line("arching pressure", [(f"=ARCHINGPRESSURE({z},{case})", f"={z}") for z in depths])
    charts.chart(form, "F22:H38", ("pressure, kPa", "depth, m"), [curve], downward=True)
    form.notes(
        40,
        {
            "Units": terms.ANY_UNITS,
            "Signs": terms.WALL_SIGNS,
            "Basis": "forces are per unit length of wall, inclined at δ to the normal of the face.",
            "Source": "the chosen method for THRUST; Park's modified Mononobe-Okabe method for WEDGE and ARCHING.",
        },
    )
