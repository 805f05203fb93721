import math
import re
import unicodedata

import pytest

import netrel
from netrel import LimitError, Network
from netrel.cli import main
from netrel.symbolic.export import paper
from netrel.symbolic.names import typeset_name
from tests.oracle import bridge, enumerated
from tests.printing.reading import NAMES, opened, pages_of, squeezed, through_libreoffice, within_margins

LAWS = [
    {"failures_per_100km_year": 3},
    {"failures_per_year": 1e-7},
    {"weibull": {"shape": 2.5, "scale_years": 40, "location_years": 1.1}},
    {"lognormal": {"median_years": 30, "sigma": 0.5}},
]


def chain(names, laws=LAWS):
    """Pairs of cables in series."""
    net = Network(0, (len(names) + 1) // 2, time_years=2.5)
    for place, name in enumerate(names):
        net.add_cable(
            name, place // 2, place // 2 + 1, length_km=0.7, age_years=10.3, **laws[place % len(laws)]
        )
    return net


def as_python(element):
    """Word's markup of an equation, as a reader of mathematics takes it."""
    kind, inner = element.tag.partition("}")[2], [as_python(child) for child in element]
    if kind == "t":
        return element.text.translate(str.maketrans("−⋅×", "-**"))
    template = {"d": "(%s)", "sup": "**(%s)"}.get(kind, "%s")
    return template % "".join(inner)


def headline(found):
    return next(own.text for own in opened(found.export("word")).paragraphs if own.style.name == "Headline")


@pytest.mark.parametrize("form", ["expanded", "sums", "factored", "time"])
def test_the_equations_and_the_stated_value_are_the_reliability(form):
    net = chain(["A", "B", "Cable3", "Cable4", "Cable5", "Cable6", "Cable7"])
    found = netrel.formula(net, form)
    lines = []
    for own in opened(found.export("word")).paragraphs:
        text = "".join(map(as_python, own._p.xpath("m:oMath")))
        if own.style.name == "Equation":
            lines.append(text)
        elif own.style.name == "Equation Continued":
            lines[-1] += text
    values = {"exp": math.exp, "ln": math.log, "erfc": math.erfc, "max": max, "min": min, "t": 2.5}
    if form != "time":
        values |= {name: part.chances[0] for name, part in net.components.items()}
    exec("\n".join(lines), values)
    stated = re.match(r"Over the horizon of 2.5 years, F = (0\.\d+)", headline(found))
    exact = netrel.analyze(net).reliability
    assert values["F"] == pytest.approx(exact, rel=1e-11) == float(stated[1])


def test_a_polynomial_has_a_value_only_if_the_components_are_alike():
    alike = chain("ABC", [{"reliability": 0.9}])
    assert f"F = {float(enumerated(alike)):.12g}." in headline(netrel.formula(alike, "polynomial"))
    assert "no value" in headline(netrel.formula(chain("ABC"), "polynomial"))
    assert "no value" in headline(netrel.formula(chain("ABC", [{}])))


@pytest.mark.parametrize("format", ["pdf", "word"])
def test_names_stay_text_and_long_lines_break(format, tmp_path):
    written = netrel.formula(chain([*NAMES, "x" * 150, "a\x00b"]), "time").export(format)
    pages = pages_of(written) if format == "pdf" else through_libreoffice(written, tmp_path)
    text = unicodedata.normalize("NFKC", squeezed(" ".join(page.text for page in pages)))
    assert within_margins(pages) and "¿" not in text  # LibreOffice's mark of an equation it cannot read
    for name in NAMES:
        assert squeezed(name) in text
        if format == "pdf":
            assert f"{squeezed(typeset_name(name))}=" in text


@pytest.mark.parametrize("format", ["text", "latex", "mathml", "python", "c"])
def test_inputs_are_written_as_typed(format):
    written = netrel.formula(chain("ABC"), "time").export(format)
    assert "0.007" in written and "9.2" in written and not re.search("0{9}|9{9}", written)


def test_the_command_writes_both_and_a_huge_formula_is_refused(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    netrel.save(bridge(), "bridge.toml")
    assert main(["formula", "bridge.toml", "-o", "f.pdf", "-o", "f.docx"]) == 0
    assert (tmp_path / "f.pdf").read_bytes().startswith(b"%PDF")
    assert opened((tmp_path / "f.docx").read_bytes()).paragraphs[0].text == "Reliability formula"
    monkeypatch.setattr(paper, "MAX_SYMBOLS", 5)
    with pytest.raises(LimitError, match="at most 5 symbols"):
        netrel.formula(bridge()).export("pdf")
