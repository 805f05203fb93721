"""How the answer was found, and from which files, so that it can be found again."""

from collections.abc import Iterator
from pathlib import Path

from netrel.analysis.reliability import Analysis
from netrel.network.internals import origin_of
from netrel.results import cell
from netrel.version import __version__
from netrel.views.diagram.text import is_timed
from netrel.views.report.blocks import Facts, LineBreak, Span, Text
from netrel.views.report.section import Content, Finding, Rank, Section, Study
from netrel.wording import between, figure, names


def write(study: Study) -> Content:
    skipped = {"method", "why not exact"}
    if not is_timed(study.net):
        skipped.add("horizon")
    digest: Text = [
        Span(study.model_sha256, "code"),
        LineBreak(),
        "of the model as analysed, in the form that ",
        Span("netrel convert", "code"),
        " writes as TOML, up to any notes on its origin",
    ]
    rows: list[tuple[str, Text]] = [("method", _method(study.answer))]
    for label, value in study.answer._tables()[0].rows:
        if label not in skipped:
            rows.append((cell(label), cell(value)))
    rows += [("program", f"netrel {__version__}"), ("model’s SHA-256", digest)]
    for file, sha256 in origin_of(study.net).files.items():
        rows.append((f"file {Path(file).name}", [Span(sha256, "code")]))
    return Content([Facts(rows)], [Finding(text, Rank.CAVEAT) for text in _caveats(study.answer)])


def _method(answer: Analysis) -> str:
    if not answer.interval:
        return (
            "Exact: reductions, then a search over the states of all components. "
            "The unreliability is computed directly."
        )
    if answer.method == "bounded":
        text = "Certain bounds, from a search that leaves out the least likely states and allows for them."
    else:
        histories = f"{answer.samples:,} histories with seed {answer.seed}"
        text = f"An estimate by multilevel splitting, from {histories}."
    return f"{text} Why not exact: {answer.reason}." if answer.reason else text


def _caveats(answer: Analysis) -> Iterator[str]:
    if answer.out_of_service:
        yield f"This is a what-if, with {names(answer.out_of_service)} out of service."
    if answer.interval and answer.method == "bounded":
        low, high = between(*answer.interval)
        yield f"This is bounded, not exact: the chance of failure is certainly between {low} and {high}."
    elif answer.interval:
        yield f"This is sampled, not exact: the chance of failure lies {_between(*answer.interval)}."
    if answer.uncertainty:
        spread = _between(*answer.uncertainty.interval)
        yield f"As the laws are fitted to records, the chance of failure may lie {spread}."


def _between(low: float, high: float) -> str:
    digits = 3 if high > 1.1 * low else 4
    return f"between {figure(100 * low, digits)} % and {figure(100 * high, digits)} % (95 % interval)"


SECTION = Section("method", "Method", write)
