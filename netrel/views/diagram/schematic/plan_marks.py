"""Mark a plan on a finished drawing, so that the layout is the same with and without it."""

from netrel.views.diagram import style
from netrel.views.diagram.canvas import Canvas, Wire
from netrel.views.diagram.figure import Figure
from netrel.views.diagram.plan import PlanMarks
from netrel.views.diagram.style import Look
from netrel.views.diagram.text import wrapped


def mark_plan(canvas: Canvas, figure: Figure, plan: PlanMarks) -> None:
    """Lay a band under each cable that the plan changes, and draw the cables that it adds."""
    actions = plan.actions()
    marks = zip(figure.cables, figure.cable_marks, strict=True)
    changed = {mark.id: actions[cable.name] for cable, mark in marks if cable.name in actions}
    for id, action in changed.items():
        canvas.tips[id] += f"; {action}"
    wires = [wire for wire in canvas.wires if wire.id.removesuffix("-end") in changed]
    centres = {shape.id: shape.centre for shape in canvas.shapes}
    for number, link in enumerate(plan.links):
        start, end = (centres[figure.node_marks[figure.index[node]].id] for node in link.ends)
        bow = 20j * (end - start) / (abs(end - start) or 1)
        curve = [start, (2 * start + end) / 3 + bow, (start + 2 * end) / 3 + bow, end]
        look: Look = {"color": style.PLAN_EDGE, "penwidth": 1.2, "style": "dashed"}
        wires.append(Wire(curve, look, f"planned-{number}", curved=True))
        canvas.add(wires[-1:])
        canvas.tips[wires[-1].id] = f"{link.name}; {actions[link.name]}"
    canvas.wires[:0] = [
        Wire(wire.points, look, curved=wire.curved)
        for wire in wires
        for look in _band(float(wire.look["penwidth"]))
    ]


def explain_plan(canvas: Canvas, plan: PlanMarks) -> None:
    """Put the plan's sign and summary below what is drawn."""
    low, _ = canvas.bounds
    for look in _band(1):
        canvas.stroke(low - 16j, low + 28 - 16j, look)
    canvas.text(low + 34 - 10j, wrapped(plan.summary, 90), style.TEXT)


def _band(width: float) -> list[Look]:
    layers = ((style.PLAN_EDGE, 4.2), (style.PLAN_FILL, 3))
    return [{"color": colour, "penwidth": width + extra} for colour, extra in layers]
