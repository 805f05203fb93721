"""`netrel.report`: a document to hand over, with the answer, its analyses, and what they rest on."""

import hashlib
import html
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import cast

from netrel.analysis.objectives import objective_for
from netrel.analysis.reliability import analyze
from netrel.arguments import DEFAULT_PRECISION
from netrel.checks import number
from netrel.engine.strategy import Method
from netrel.errors import InputError, warnings_heard
from netrel.files.model.writing import model_text
from netrel.network.network import Network
from netrel.network.to_problem import require_network
from netrel.results import Result, TextTable
from netrel.storage.atomic import check_writable, write_file
from netrel.storage.text import FilePath
from netrel.views.diagram.paper import Page, page_named
from netrel.views.report.analyses import Analyses
from netrel.views.report.choice import asked_for, choose
from netrel.views.report.document import Document, document_of
from netrel.views.report.sections import SECTIONS
from netrel.views.report.study import Study
from netrel.views.report.to_html import to_html


@dataclass(frozen=True)
class Report(Result):
    """What `report` returns. It shows its page in Jupyter, and its summary when printed.

    Attributes
    ----------
    summary : list of str
        The answer in plain words, a sentence each, with the headline first.
    objective, objective_reason : str
        The name of the number that the report leads with, and a sentence on why it does.
    value : float
        That number, for the network as it is.
    unit : str
        Its unit. A probability's is empty.
    reliability, unreliability : float or None
        The chances that the network works throughout its horizon, and that it does not. They are None, as
        are `method` and `interval`, if the objective is an index of `supply`.
    method : str or None
        How they were found, as in the result of `analyze`.
    interval : tuple of float or None
        Certain bounds on a bounded unreliability, or the 95 % interval of a sampled one.
    left_out : dict of str to str
        The names of the sections that do not apply, each with the reason.
    model_sha256 : str
        The hash of the model as analysed, in the form that `save` writes as TOML, less any ``[origin]``.
    html : str
        The whole page. It is not part of `to_dict()`.
    """

    summary: list[str]
    objective: str
    objective_reason: str
    value: float
    unit: str
    reliability: float | None
    unreliability: float | None
    method: str | None
    interval: tuple[float, float] | None
    left_out: dict[str, str]
    model_sha256: str
    html: str = field(repr=False)
    _alarmed: bool = field(repr=False)

    def _status(self) -> int:
        return int(self._alarmed)

    def _tables(self) -> list[TextTable]:
        return [TextTable("", (), [(line,) for line in (*self.summary, self.objective_reason)])]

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
    precision: float = DEFAULT_PRECISION,
    max_states: int | None = None,
    objective: str | None = None,
    page: Page = "A4",
) -> Report:
    """Write a reliability report, as one HTML page that needs no other file, as PDF or for Word.

    The first page has the objective in plain words, the diagram and the few things to do. The analyses that
    serve the objective follow, and then the assumptions and inputs.

    Parameters
    ----------
    net : Network
        The network or station. Every cable needs a failure law.
    path : str or path, optional
        The file to write, whose name ends in ``.html``, ``.pdf`` or ``.docx``.
    budget : float, optional
        What the renewal plan may cost. Without it, the plan is an example for a tenth of the cost of
        renewing everything, or for the cheapest cable if that costs more.
    new_type : str, optional
        The type of the cables that the plan lays, as in `renew`.
    method, seed, precision, max_states
        How the reliability is found, as in `analyze`.
    objective : {"unreliability", "downtime", "saidi", "saifi", "ens"}, optional
        The number to lead with, to rank by and to plan for. Without it, that is SAIDI if the model has
        customers, and devices or open points. Else it is the downtime, if the model has repair times and
        either every node is a target or the unreliability is above 0.9. Else it is the unreliability.
    page : {"A4", "A3", "letter"}
        The size of the paper.

    Returns
    -------
    Report
        The summary, the main figures and the page.

    Raises
    ------
    InputError
        If the model has no answer, if it lacks what a stated `objective`, `budget` or `new_type` needs, or
        if `path` has another ending.
    LimitError
        If `method` is ``"exact"`` and the network is past the limits of that method.

    Examples
    --------
    >>> net = Network("a", "b")
    >>> net.add_cable("A", "a", "b", reliability=0.98)
    >>> written = report(net)
    >>> written.summary[0]
    'The chance that the network fails is 2 %, or about 1 in 50.'
    >>> list(written.left_out)
    ['curve', 'availability', 'renewal']
    """
    suffix = ".html" if path is None else Path(path).suffix.lower()
    if suffix not in (".html", ".htm", ".pdf", ".docx"):
        raise InputError(f"{path}: the name of a report ends in .html, .pdf or .docx")
    page = cast(Page, page_named(page))
    check_writable(path)
    require_network(net)
    if budget is not None:
        budget = number("budget", budget)
    asked = None if objective is None else objective_for(net, objective)
    reliability = partial(analyze, net, method=method, seed=seed, precision=precision, max_states=max_states)
    with warnings_heard() as heard:
        analyses = Analyses(net, reliability, seed)
        goal, reason = asked_for(asked) if asked else choose(analyses)
        study = Study(net, analyses, goal, reason, _digest(net), budget, new_type, page, heard)
        value = study.value  # a model that has none is refused before any section is written
        answer = None if study.is_supply else study.answer
        document = document_of(study, SECTIONS)
    web_page = to_html(document, page)
    if path is not None:
        write_file(path, _on_paper(document, suffix, page) if suffix in (".pdf", ".docx") else web_page)
    return Report(
        summary=[document.headline, *(finding.text for finding, _ in document.summary)],
        objective=goal.name,
        objective_reason=reason,
        value=value,
        unit=goal.unit,
        reliability=answer.reliability if answer else None,
        unreliability=answer.unreliability if answer else None,
        method=answer.method if answer else None,
        interval=answer.interval if answer else None,
        left_out=dict(document.left_out),
        model_sha256=study.model_sha256,
        html=web_page,
        _alarmed=any(chapter.content.alarm for chapter in document.chapters),
    )


def _on_paper(document: Document, suffix: str, page: Page) -> bytes:
    if suffix == ".pdf":
        from netrel.views.report.to_pdf import to_pdf

        return to_pdf(document, page)
    from netrel.views.report.to_word import to_word

    return to_word(document, page)


def _digest(net: Network) -> str:
    """Of the model as `save` writes it, so that it covers every flag and every file that went into it."""
    with warnings_heard(only=True):
        try:
            text = model_text(net)
        except InputError:  # two nodes read the same as text
            text = repr([net.sources, net.targets, net.time_years, dict(net.nodes), dict(net.components)])
    return hashlib.sha256(text.encode(errors="backslashreplace")).hexdigest()
