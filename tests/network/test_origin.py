"""How the input was read survives a conversion, and reaches the report."""

import hashlib
import warnings

import pytest

import netrel
from netrel import InputError, ModelWarning
from netrel.network.internals import origin_of, set_origin
from netrel.network.origin import FaultRecord, Origin, RemovedCable
from netrel.tables.readings import ColumnReading
from tests.oracle import bridge

SUFFIXES = ["toml", "xlsx", "graphml", "gml", "json", "dot"]
ORIGIN = Origin(
    files={"plan.xlsx": "ab" * 32},
    warnings=['plan.xlsx: "=x" <b>\n is odd ', "-"],
    columns=[ColumnReading("plan.xlsx", "Länge", "length_km", "m"), ColumnReading("plan.xlsx", "", None)],
    as_of=2026.25,
    removed=[RemovedCable("007", "paper", 0.1 + 0.2, 1970, 2015), RemovedCable(None, None, None, None, 2001)],
    fault_record=FaultRecord(144, 2016, 2025, 14.4),
)


@pytest.mark.filterwarnings("error::netrel.ModelWarning")
@pytest.mark.parametrize("suffix", SUFFIXES)
def test_a_file_keeps_the_origin_and_does_not_repeat_its_warnings(tmp_path, suffix):
    set_origin(net := bridge(), ORIGIN)
    netrel.save(net, file := tmp_path / f"model.{suffix}")
    back = origin_of(netrel.load(file))
    assert back.files == {**ORIGIN.files, str(file): hashlib.sha256(file.read_bytes()).hexdigest()}
    assert (back.warnings, back.columns[:2], back.removed) == (
        ORIGIN.warnings,
        ORIGIN.columns,
        ORIGIN.removed,
    )
    assert (back.as_of, back.fault_record) == (ORIGIN.as_of, ORIGIN.fault_record)


def test_the_report_of_a_converted_register_says_how_that_was_read(tmp_path):
    (register := tmp_path / "plan.csv").write_text("from,to,reliability,Length (m),laid\na,b,0.9,250,1990\n")
    with pytest.warns(ModelWarning, match="ages count to today"):
        net = netrel.load(register, source="a", target="b")
    netrel.save(net, model := tmp_path / "model.toml")
    assert str(tmp_path) not in model.read_text("utf-8")
    with warnings.catch_warnings(action="error"):
        report = netrel.report(netrel.load(model))
    section = report.html.partition('<section id="reading"')[2].partition("</section>")[0]
    for text in ("plan.csv: ages count to today", "Length (m)", "length_km", 'id="warnings"'):
        assert text in section
    assert hashlib.sha256(register.read_bytes()).hexdigest() in report.html
    before_origin = model.read_text("utf-8").partition("\n# How")[0]
    assert report.model_sha256 == hashlib.sha256(before_origin.encode()).hexdigest()


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("warnings = 'x'", "warnings must be a list"),
        ("warnings = [1]", "each of warnings must be text"),
        ("removed = [{ name = 'A' }]", "removed: year_removed is missing"),
        ("removed = [{ year_removed = 'x' }]", "removed: year_removed must be"),
        ("files = [{ name = 1, sha256 = '' }]", "files: name must be text"),
        ("colour = 1", "unknown key 'colour'"),
    ],
)
def test_a_spoilt_origin_is_refused(tmp_path, line, message):
    netrel.save(bridge(), file := tmp_path / "model.toml")
    file.write_text(f"{file.read_text()}[origin]\n{line}\n")
    with pytest.raises(InputError, match=f"model.toml: origin: {message}"):
        netrel.load(file)
