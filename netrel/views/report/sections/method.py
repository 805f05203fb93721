"""How the answer was found, and from which files, so that it can be found again."""

from collections.abc import Iterator
from pathlib import Path

from netrel.analysis.objectives import DOWNTIME, UNRELIABILITY, advice_on
from netrel.analysis.reliability import Analysis
from netrel.network.internals import origin_of
from netrel.results import cell
from netrel.version import __version__
from netrel.views.diagram.text import is_timed
from netrel.views.report.blocks import Facts, LineBreak, Span, Text
from netrel.views.report.headline import ALL_BUT_CERTAIN
from netrel.views.report.section import Content, Finding, Rank, Section
from netrel.views.report.study import Study
from netrel.wording import between, figure, names


def write(study: Study) -> Content:
    digest: Text = [
        Span(study.model_sha256, "code"),
        LineBreak(),
        "of the model as analysed, in the form that ",
        Span("netrel convert", "code"),
        " writes as TOML, up to any notes on its origin",
    ]
    rows: list[tuple[str, Text]] = [*_how(study)]
    rows += [("program", f"netrel {__version__}"), ("model’s SHA-256", digest)]
    for file, sha256 in origin_of(study.net).files.items():
        rows.append((f"file {Path(file).name}", [Span(sha256, "code")]))
    return Content([Facts(rows)], [Finding(text, Rank.CAVEAT) for text in caveats(study)])


def _how(study: Study) -> Iterator[tuple[str, str]]:
    if study.is_supply:
        yield "method", "Exact: each fault is followed through tripping, switching and repair, one at a time."
    elif study.objective is DOWNTIME:
        error = study.analyses.availability().error_bound
        accuracy = f"Each unavailability to within {figure(error, 2)}" if error else "Exact"
        yield "method", f"{accuracy}: a search over the states of all components, in the steady state."
    else:
        yield "method", _method(study.answer)
        skipped = {"method", "why not exact"}
        if not is_timed(study.net):
            skipped.add("horizon")
        for label, value in study.answer._tables()[0].rows:
            if label not in skipped:
                yield cell(label), cell(value)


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


def caveats(study: Study) -> Iterator[str]:
    if failed := [part.name for part in study.net.components.values() if part.out_of_service]:
        yield f"This is a what-if, with {names(failed)} out of service."
    if study.objective is not UNRELIABILITY:
        return
    answer = study.answer
    if answer.interval and answer.method == "bounded":
        low, high = between(*answer.interval)
        yield f"This is bounded, not exact: the chance of failure is certainly between {low} and {high}."
    elif answer.interval:
        spread = _spread(*answer.interval)
        yield f"This is sampled, not exact{f': the chance of failure lies {spread}' if spread else ''}."
    if answer.uncertainty and (spread := _spread(*answer.uncertainty.interval)):
        yield f"As the laws are fitted to records, the chance of failure may lie {spread}."
    if is_timed(study.net) and (advice := advice_on(study.net, study.objective, answer.unreliability)):
        yield f"{advice[0].upper()}{advice[1:]}."


def _spread(low: float, high: float) -> str | None:
    """None if a reader could not tell the two ends apart."""
    digits = 3 if high > 1.1 * low else 4
    ends = figure(100 * low, digits), figure(100 * high, digits)
    if ends[0] == ends[1] or low > ALL_BUT_CERTAIN:
        return None
    return f"between {ends[0]} % and {ends[1]} % (95 % interval)"


SECTION = Section("method", "Method", write)
