"""`netrel.report`: one page to hand over, with the answer, every analysis, and what they rest on."""

import hashlib
import html
from dataclasses import dataclass, field
from pathlib import Path

from netrel.analysis.reliability import analyze
from netrel.arguments import DEFAULT_PRECISION
from netrel.checks import number
from netrel.engine.strategy import Method
from netrel.errors import InputError, unknown, warnings_heard
from netrel.files.model.writing import model_text
from netrel.network.network import Network
from netrel.results import Result, TextTable
from netrel.storage.atomic import check_writable, write_file
from netrel.storage.text import FilePath
from netrel.views.diagram.paper import PAPERS, Page
from netrel.views.report.document import Document, document_of
from netrel.views.report.section import Study
from netrel.views.report.sections import SECTIONS
from netrel.views.report.to_html import to_html


@dataclass(frozen=True)
class Report(Result):
    """What `report` returns. It shows its page in Jupyter, and its summary when printed.

    Attributes
    ----------
    summary : list of str
        The answer in plain words, a sentence each, with the headline first.
    reliability, unreliability : float
        The chances that the network works throughout its horizon, and that it does not.
    method : str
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
    reliability: float
    unreliability: float
    method: str
    interval: tuple[float, float] | None
    left_out: dict[str, str]
    model_sha256: str
    html: str = field(repr=False)
    _alarmed: bool = field(repr=False)

    def _status(self) -> int:
        return int(self._alarmed)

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
    precision: float = DEFAULT_PRECISION,
    max_states: int | None = None,
    objective: str | None = None,
    page: Page = "A4",
) -> Report:
    """Write a reliability report: one HTML page that needs no other file and no connection.

    The page gives the answer in plain words, the diagram, every analysis that applies, and the assumptions
    and inputs. A section for which the model lacks the data, or that is past a limit, says so in one line.

    Parameters
    ----------
    net : Network
        The network or station. Every cable needs a failure law.
    path : str or path, optional
        The file to write, whose name ends in ``.html``.
    budget : float, optional
        What the renewal plan may cost. Without it, the plan is an example for a tenth of the cost of
        renewing everything, or for the cheapest cable if that costs more.
    new_type : str, optional
        The type of the cables that the plan lays, as in `renew`.
    method, seed, precision, max_states
        How the reliability is found, as in `analyze`.

    Returns
    -------
    Report
        The summary, the main figures and the page.

    Raises
    ------
    InputError
        If the model has no answer, if it lacks what a stated `budget` or `new_type` needs, or if `path` has
        another ending.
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
    if not isinstance(page, str) or page not in PAPERS:
        raise unknown("page", page, PAPERS)
    check_writable(path)
    if budget is not None:
        budget = number("budget", budget)
    with warnings_heard() as heard:
        answer = analyze(net, method=method, seed=seed, precision=precision, max_states=max_states)
        study = Study(net, answer, _digest(net), budget=budget, new_type=new_type, heard=heard)
        document = document_of(study, SECTIONS)
    web_page = to_html(document, page)
    if path is not None:
        write_file(path, _on_paper(document, suffix, page) if suffix in (".pdf", ".docx") else web_page)
    return Report(
        summary=[document.headline, *(finding.text for finding, _ in document.summary)],
        reliability=answer.reliability,
        unreliability=answer.unreliability,
        method=answer.method,
        interval=answer.interval,
        left_out={own.section.name: own.left_out for own in document.chapters if own.left_out},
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
