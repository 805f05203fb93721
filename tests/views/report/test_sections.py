"""What the author of a new section, or of a new renderer, relies on."""

import math
import re

import pytest

import netrel
from netrel import InputError, LimitError, Network
from netrel.arguments import on_command_line
from netrel.files.shipped import shipped_models
from netrel.network.properties.table import PROPERTIES, Property
from netrel.results import TextTable
from netrel.views.report import analyses, blocks, page
from netrel.views.report.section import Content, Finding, Rank, Section, or_left_out
from netrel.views.report.sections import SECTIONS, assumptions


@pytest.fixture
def net():
    net = Network("a", "b")
    net.add_cable("A", "a", "b", reliability=0.98)
    return net


@pytest.fixture
def report_with(net, monkeypatch):
    """The report, with one more section that `write` fills."""

    def report(write):
        sections = list(SECTIONS)
        sections.insert(sections.index(assumptions.SECTION), Section("extra", "One more", write))
        monkeypatch.setattr(page, "SECTIONS", sections)
        return netrel.report(net)

    return report


def test_one_entry_gives_a_section_its_place_in_the_page_and_the_summary(report_with):
    findings = [Finding("Last."), Finding("First.", Rank.CAVEAT)]
    report = report_with(lambda study: Content([blocks.Paragraph(f"Of {study.net.sources[0]}.")], findings))
    assert '<section id="extra"><h2>One more</h2>\n<p>Of a.</p></section>' in report.html
    assert (report.summary[1], report.summary[-1]) == ("First.", "Last.")
    assert report.html.count('href="#extra"') == 2


@pytest.mark.parametrize(
    ("error", "reason"), [(InputError("no"), "this needs customers"), (LimitError("too large"), "too large")]
)
def test_a_section_says_why_it_is_left_out(report_with, error, reason):
    def write(study):
        with or_left_out("customers"):
            raise error

    report = report_with(write)
    assert report.left_out["extra"] == reason
    assert f"<li>One more: {reason}.</li>" in report.html and 'id="extra"' not in report.html


def test_the_text_of_every_block_stays_text(report_with):
    text = '"><x-tag>\x00'
    column = blocks.Column(text)
    rows = [blocks.Row([text], ["A"]), blocks.Row([blocks.Number(math.inf, text)])]
    content = [
        blocks.Heading(text),
        blocks.Paragraph([text, blocks.Span(text, "code"), blocks.Link(text, "cuts")]),
        blocks.Bullets([text]),
        blocks.Facts([(text, text)], text),
        blocks.Table([column], rows, text),
        blocks.Ranking([column], rows, column),
        blocks.Illustrated(blocks.Picture(b"<svg/>", text), [blocks.Paragraph(text)]),
    ]
    html = report_with(lambda study: Content(content, [Finding(text)], headline=text, alarm=text)).html
    assert "<x-tag" not in html and "\x00" not in html
    assert html.count("&#34;&gt;&lt;x-tag&gt;\\x00") == 20


def test_a_property_with_a_title_gets_a_column_among_the_inputs(net, monkeypatch):
    label = PROPERTIES["label"]
    monkeypatch.setitem(PROPERTIES, "label", Property(label.check, label.on, label.column, title="Remark"))
    net.add_cable("B", "a", "b", reliability=0.5, label="spare", cost=7)
    inputs = netrel.report(net).html.split('id="inputs"')[1]
    assert '<th class="n">Cost</th><th>Remark</th>' in inputs
    assert '<td class="n">7</td><td>spare</td>' in inputs


def test_the_exact_method_is_not_tried_again_once_it_has_given_up(net, monkeypatch):
    calls = []

    def give_up(net, **options):
        calls.append(net)
        raise LimitError("too meshed")

    monkeypatch.setattr(analyses, "importance", give_up)
    left_out = netrel.report(net).left_out
    assert len(calls) == 1 and left_out.pop("importance") == "too meshed"
    assert list(left_out) == ["formula", "sums", "curve", "availability", "renewal"]
    assert "repair_hours" in left_out.pop("availability")
    assert all("past the limits" in reason for reason in left_out.values())


def test_a_reason_names_keywords_in_python_and_flags_on_the_command_line():
    def reasons(**options):
        return " ".join(netrel.report(netrel.load(shipped_models()["bridge"]), **options).left_out.values())

    assert re.findall(r"\S*(?:new.type|max.states)", reasons()) == ["new_type"]
    assert "more max_states" in reasons(max_states=1)
    with on_command_line():
        assert "--new-type" in reasons() and "more --max-states" in reasons(max_states=1)


@pytest.mark.parametrize("way", ["--json", "to_dict()"])
def test_a_caption_does_not_send_the_reader_to_the_json(way):
    table = blocks.table_of(TextTable(f"Targets: 2 of 9 ({way} has all)", ("name",), [("a",), ("b",)]))
    assert table.caption == "Targets: 2 of 9"
