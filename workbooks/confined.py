"""confined_backfill.xlsx: a smooth wall beside a basement or rock face, and the anchor check."""

from openpyxl import Workbook

from workbooks import charts, terms
from workbooks.form import Form, Input, Result, new_book

_WIDTHS = (35, 7, 11, 9, 2, 18, 18, 18)
_LENGTH = (1e-6, terms.BIG)
_NOTES = {
    "Units": terms.ANY_UNITS,
    "Signs": "λ is positive when soil rests on the face; β is positive when the ground rises from the wall.",
    "Basis": "forces are per unit length of wall and normal to it. The wall is smooth; the soil is dry and has no "
    "cohesion.",
    "Source": "Chouery (2006), Slip surface by variation for a smooth wall.",
}


def build() -> Workbook:
    book = new_book()
    wall = Form(book, "Confined", "Confined backfill", _WIDTHS)
    anchor = Form(book, "Anchor", "Anchored wall: can the soil hold the anchor?", _WIDTHS)
    points = charts.Points(wall)
    _confined(wall, points)
    _anchor(anchor, points)
    return book


def _confined(form: Form, points: charts.Points) -> None:
    distance = Input("distance", "Distance to the obstacle, square to the face", "x0", "m", _LENGTH)
    form.inputs(
        4,
        "Inputs",
        {
            terms.STATE: "active",
            terms.HEIGHT: 6,
            terms.GAMMA: 19,
            terms.PHI: 30,
            distance: 1.5,
            terms.LAM: 0,
            terms.BETA: 0,
            terms.SURCHARGE: 0,
        },
    )

    def case(height: str = "height", reach: str = "distance") -> str:
        return f'state,{height},gamma,phi,{reach},"",lam,beta,surcharge'

    def value(label: str, **changes: str) -> str:
        return terms.labelled(label, f"CONFINED({case(**changes)})")

    form.results(
        14,
        "Results",
        [
            Result("Force on the wall", "E", terms.or_none(value("force")), "kN/m", "0.00"),
            Result("Its height above the heel", "", terms.or_none(value("lever_arm")), "m"),
            Result("Depth at which the surface ends", "y1", terms.or_none(value("end_depth")), "m"),
            Result("Weight of the sliding soil", "W", terms.or_none(value("weight")), "kN/m", "0.00"),
            Result("Pressure at the heel", "", terms.or_none(value("heel_pressure")), "kPa", "0.00"),
            Result(
                "Coulomb's force, with no obstacle",
                "",
                terms.or_none(value("force", reach="1000*height")),
                "kN/m",
                "0.00",
            ),
        ],
    )
    form.message("A22:D27", terms.check("CONFINED", case()))
    surface = points.surface(f'SLIPSURFACE("CONFINED",{case()})')
    x, y = "distance/height*COS(RADIANS(lam))", "distance/height*SIN(RADIANS(lam))"
    top = "distance/height/COS(RADIANS(beta-lam))"
    ends = [(f"={x}", f"={y}"), (f"=-TAN(RADIANS(lam))+{top}*COS(RADIANS(beta))", f"=1+{top}*SIN(RADIANS(beta))")]
    obstacle = points.line("obstacle", ends, charts.COLOURS[2], 1)
    charts.section(form, points, "F4:H21", [*charts.wall_and_ground(points, surface, "lam", "beta"), obstacle], 1.4)
    depths = [f"height*{max(i / 12, 0.001):.4f}" for i in range(13)]
    lines = [
        points.line(title, [("=" + value("heel_pressure", height=z, reach=reach), f"={z}") for z in levels])
        for title, reach, levels in (("confined", "distance", depths), ("no obstacle", "1000*height", depths[::12]))
    ]
    charts.chart(form, "F23:H40", ("wall pressure, kPa", "depth, m"), lines, downward=True)
    form.notes(
        42,
        {
            "Obstacle": "it is parallel to the face and exerts no force; one beyond Coulomb's wedge gives Coulomb.",
            **_NOTES,
        },
    )


def _anchor(form: Form, points: charts.Points) -> None:
    inputs = {
        terms.HEIGHT._replace(name="anchor_height"): 6,
        terms.GAMMA._replace(name="anchor_gamma"): 19,
        terms.PHI._replace(name="anchor_phi"): 30,
        Input("bond_distance", "Distance to the middle of the bond", "x0", "m", _LENGTH): 4.6,
        Input("bond_depth", "Depth of the middle of the bond", "y1", "m", _LENGTH): 3.4,
        Input("inclination", "Anchor below horizontal", "ξ", "degrees", (-89, 89)): 20,
        Input("design_force", "Design force of the anchors", "T", "kN/m", _LENGTH): 56,
    }
    form.inputs(4, "Inputs, for a vertical wall and level ground", dict(inputs))
    case = ",".join(entry.name for entry in inputs)
    form.results(
        13,
        "Results",
        [
            Result(description, symbol, terms.or_none(terms.labelled(label, f"TIEBACK({case})")), unit, "0.00")
            for description, symbol, label, unit in (
                ("Largest anchor force", "Tmax", "max_force", "kN/m"),
                ("Safety factor", "", "safety_factor", ""),
                ("Force on the surface to the anchor", "E", "force", "kN/m"),
                ("Weight above that surface", "W", "weight", "kN/m"),
            )
        ],
    )
    form.message("A19:D24", terms.check("TIEBACK", case))
    surface = points.surface(f'SLIPSURFACE("TIEBACK",{case})')
    x, y = "bond_distance/anchor_height", "1-bond_depth/anchor_height"
    tendon = points.line("anchor", [(0, f"={y}+{x}*TAN(RADIANS(inclination))"), (f"={x}", f"={y}")], charts.COLOURS[1])
    charts.section(form, points, "F4:H24", [*charts.wall_and_ground(points, surface, "0", "0"), tendon], 1.2)
    form.notes(26, _NOTES)
