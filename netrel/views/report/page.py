"""One page to hand over: the answer, the diagram, every analysis, and what they rest on."""

import base64
import datetime
import hashlib
import heapq
import html
import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import jinja2
from markupsafe import Markup

from netrel import wording
from netrel.analysis.compiled import evaluator_of
from netrel.analysis.reliability import analyze
from netrel.checks import number
from netrel.engine.solver import Method
from netrel.errors import InputError, warnings_heard
from netrel.files.save import model_text
from netrel.network.internals import origin_of
from netrel.network.network import Network
from netrel.network.station import Station
from netrel.results import Result, TextTable, cell
from netrel.storage.atomic import write_file
from netrel.storage.text import FilePath
from netrel.symbolic.export.mathml import pieces
from netrel.symbolic.formula.formula import formula
from netrel.symbolic.formula.lines import size
from netrel.version import __version__
from netrel.views.diagram.figure import is_bundle
from netrel.views.diagram.text import visible
from netrel.views.plots.plot import plot
from netrel.views.report import words
from netrel.views.report.findings import findings_of
from netrel.wording import chance, years

MAX_GATES_TO_PLOT = 500_000
MAX_ROWS = 2000
"""Of the ranking and of the inputs."""
SHORT, LONGEST = 600, 30_000
"""Symbols in a formula that is shown open, and in one that is shown at all."""

_PROPERTIES = {
    "type": "Type",
    "length_km": "km",
    "age_years": "Age (years)",
    "repair_hours": "Repair (h)",
    "cost": "Cost",
    "risks": "Risks",
}


@dataclass(frozen=True)
class Report(Result):
    """What `report` returns. `html` is the page, which shows itself in Jupyter."""

    summary: list[str]
    """The answer in plain words, a sentence each."""
    reliability: float
    unreliability: float
    method: str
    interval: tuple[float, float] | None
    left_out: dict[str, str]
    """The sections that do not apply, each with what it needs."""
    model_sha256: str
    html: str = field(repr=False)
    _agrees: bool = field(repr=False)

    def _status(self) -> int:
        return int(not self._agrees)

    def _tables(self) -> list[TextTable]:
        return [TextTable("", (), [(line,) for line in self.summary])]

    def _repr_html_(self) -> str:
        frame = 'sandbox="allow-scripts" style="width: 100%; height: 80vh; border: 0"'
        return f'<iframe {frame} srcdoc="{html.escape(self.html)}"></iframe>'


def report(
    net: Network,
    path: FilePath | None = None,
    *,
    budget: float | None = None,
    new_type: str | None = None,
    method: Method = "auto",
    seed: int = 0,
    precision: float = 0.01,
    max_states: int | None = None,
) -> Report:
    """A self-contained HTML page on `net`, written to `path` if that is given.

    `budget` and `new_type` are those of `renew`; without a budget, the plan is an example for a tenth of the
    cost of renewing everything. The other arguments are those of `analyze`. A section for which the model
    lacks the data, or that is past a limit, says so in one line.

    Raises InputError if the model has no answer, or lacks what a stated `budget` or `new_type` needs.

    >>> net = Network("a", "b")
    >>> net.add_cable("A", "a", "b", reliability=0.98)
    >>> report(net).summary[0]
    'The chance that the network fails is 2 %, or about 1 in 50.'
    """
    if path is not None and Path(path).suffix.lower() not in (".html", ".htm"):
        raise InputError(f"{path}: the name of a report ends in .html")
    if budget is not None:
        budget = number("budget", budget)
    with warnings_heard() as heard:
        answer = analyze(net, method=method, seed=seed, precision=precision, max_states=max_states)
        found = findings_of(net, answer, budget, new_type)
    results, left_out = found.results, found.left_out
    digest, parts = _digest(net), net.components.values()
    headline, summary = (
        words.headline(net, answer, "cuts" in results and 0 in results["cuts"].orders),
        words.summary(net, answer, results, budget is not None),
    )
    sums = results.get("sums")
    typeset = _typeset(results["formula"]) if "formula" in results else None
    if typeset and not typeset["lines"]:
        count = len(results["formula"]._listing.lines)
        left_out["formula"] = f"its {count:,} lines need more than a page; netrel formula exports them"
    pictures = {
        name: _picture(results[name]) for name in ("curve", "renewal") if _plotted(net, name, results)
    }
    page = _TEMPLATES.get_template("page.html").render(
        net=net,
        title=net.name or "Cable network",
        station=isinstance(net, Station),
        answer=answer,
        headline=headline,
        summary=summary,
        results=results,
        left_out=left_out,
        budgeted=budget is not None,
        typeset_formula=typeset,
        typeset_sums=_typeset_sums(net, sums) if sums is not None else {},
        pictures=pictures,
        places={name: place for place, name in enumerate(net.components)},
        warnings=list(dict.fromkeys([*origin_of(net).warnings, *heard])),
        files=[(Path(file).name, own) for file, own in origin_of(net).files.items()],
        digest=digest,
        today=datetime.date.today(),
        version=__version__,
        most=MAX_ROWS,
        likeliest_cuts=_likeliest(results["cuts"]) if "cuts" in results else [],
        properties={
            key: title for key, title in _PROPERTIES.items() if any(key in own.properties for own in parts)
        },
        long_names=any(len(str(name)) > 30 for name in (*net.components, *net.nodes, *net.types)),
        bundled=any(map(is_bundle, parts)),
        averaged=any(is_bundle(own) and own.properties.get("combine", "mean") == "mean" for own in parts),
        **(_diagram(net, results["diagram"]) if "diagram" in results else {}),
    )
    if path is not None:
        write_file(path, page)
    figures = answer.reliability, answer.unreliability, answer.method, answer.interval
    agrees = sums is None or not sums._status()
    return Report([headline, *(line for _, line in summary)], *figures, left_out, digest, page, agrees)


def _digest(net: Network) -> str:
    """Of the model as `save` writes it, so that it covers every flag and every file that went into it."""
    with warnings_heard(only=True):
        try:
            text = model_text(net)
        except InputError:  # two nodes read the same as text
            text = repr([net.sources, net.targets, net.time_years, dict(net.nodes), dict(net.components)])
    return hashlib.sha256(text.encode(errors="backslashreplace")).hexdigest()


def _likeliest(cuts: Any) -> list[int]:
    """The places of the ten likeliest cuts that are no single points of failure."""
    places = (place for place, order in enumerate(cuts.orders) if order > 1)
    return heapq.nlargest(10, places, key=cuts.probabilities.__getitem__)


def _plotted(net: Network, name: str, results: dict[str, Any]) -> bool:
    """The plot of budgets takes two dozen more plans."""
    return name in results and (name == "curve" or len(evaluator_of(net).diagram) <= MAX_GATES_TO_PLOT)


def _picture(result: Result) -> str:
    return "data:image/svg+xml;base64," + base64.b64encode(plot(result)._render(".svg")).decode()


def _typeset(found: Any) -> dict[str, Any]:
    lines = found._listing.lines
    symbols = sum(size(expression) for _, expression in lines)
    shown = [(name, expression) for name, expression in lines if symbols <= LONGEST]
    return {
        "short": symbols <= SHORT and len(lines) <= 40,
        "lines": [(Markup(*pieces(name)), Markup("<wbr>".join(pieces(value)))) for name, value in shown],
    }


def _typeset_sums(net: Network, sums: Any) -> dict[str, dict[str, Any]]:
    """Those that are short: of a station's two ends, or of the whole network."""
    parts = {"": (net, sums)}
    if isinstance(net, Station) and hasattr(sums, "subsystems"):
        parts = {end: (net.subsystems[end], sums.subsystems[end]) for end in "XY"}
    with warnings_heard(only=True):
        found = {
            label: _typeset(formula(part, "sums"))
            for label, (part, own) in parts.items()
            if sum(each.subgraphs for each in own.sums) <= SHORT and own.sums[0].formula is not None
        }
    return {label: typeset for label, typeset in found.items() if typeset["short"]}


def _diagram(net: Network, diagram: Any) -> dict[str, Any]:
    """The picture, and for each component the ids of its own marks and of those that show where it is."""
    node = {name: f"node-{place}" for place, name in enumerate(net.nodes)}
    marks = {name: {"own": list[str](), "near": list[str]()} for name in net.components}
    for place, part in enumerate(net.components.values()):
        if part.kind == "node":
            marks[part.name]["own"].append(node[part.ends[0]])
        for name in (part.name, *part.risks) if part.kind == "cable" else ():
            marks[name]["own"] += [f"cable-{place}", f"cable-{place}-label"]
            marks[name]["near"] += [node[end] for end in part.ends]
    svg = re.sub(r'\s+xmlns(:\w+)?="[^"]*"', "", diagram.svg, count=2)
    return {"svg": Markup(svg), "marks": list(marks.values()), "extent": diagram._size}


def _text(value: Any) -> Any:
    return visible(value) if isinstance(value, str) and not isinstance(value, Markup) else value


_TEMPLATES = jinja2.Environment(
    loader=jinja2.PackageLoader("netrel.views.report", "templates"),
    autoescape=True,
    finalize=_text,
    undefined=jinja2.StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
)
_TEMPLATES.globals |= {"words": words, "wording": wording, "chance": chance, "years": years}
_TEMPLATES.filters |= {"figure": wording.figure, "cell": cell}
