"""Processor time against a table's size: `python -m tests.benchmarks.tables`. All tables are synthetic.

An argument such as `register` picks the cases whose names start with it.
"""

import datetime
import random
import sys
import tempfile
import time
import warnings
from pathlib import Path

import xlsxwriter

import netrel
from netrel.tables.layouts import FAILURE_LOG, LIVES
from netrel.tables.reader import read


def lives(rng, index):
    return round(rng.uniform(0, 60), 6), rng.randrange(2)


def log(rng, index):
    day = datetime.date(2000, 1, 1) + datetime.timedelta(rng.randrange(9000))
    return day.strftime("%d.%m.%Y"), f"K{rng.randrange(50_000)}", rng.choice(["PE", "paper"])


def register(rng, index):
    return f"K{index}", f"N{index}", f"N{index + 1}", round(rng.uniform(0.9, 1), 6)


def typed_register(rng, index):
    kind, metres, laid = rng.choice(list(SCALES)), rng.randrange(20, 3000), rng.randrange(1950, 2024)
    return f"K{index}", f"N{index}", f"N{index + 1}", kind, metres, laid


def load_with_types(file):
    types = file.with_name("types.toml")
    law = "weibull = {{shape = 2.5, scale_years = {}, reference_km = 1}}"
    types.write_text("\n".join(f"[type.{name}]\n{law.format(scale)}" for name, scale in SCALES.items()))
    return netrel.load(file, types=types, as_of=2025)


SCALES = {"PE": 50, "paper": 70, "XLPE": 90}
CASES = {
    "lives, CSV": (("time", "failed"), lives, ".csv", lambda file: read(file, LIVES).settle()),
    "lives, decimal commas": (("time", "failed"), lives, ".txt", lambda file: read(file, LIVES).settle()),
    "lives, XLSX": (("time", "failed"), lives, ".xlsx", lambda file: read(file, LIVES).settle()),
    "dated log, CSV": (("date", "cable", "type"), log, ".csv", lambda file: read(file, FAILURE_LOG).settle()),
    "register, CSV, to a network": (("name", "from", "to", "reliability"), register, ".csv", netrel.load),
    "register of typed Weibull cables, CSV, to a network": (
        ("name", "from", "to", "type", "length_m", "year_laid"),
        typed_register,
        ".csv",
        load_with_types,
    ),
}


def write(file, rows):
    if file.suffix == ".xlsx":
        with xlsxwriter.Workbook(file, {"constant_memory": True}) as book:
            sheet = book.add_worksheet()
            for line, row in enumerate(rows):
                sheet.write_row(line, 0, row)
        return
    text = "\n".join(",".join(map(str, row)) for row in rows)
    file.write_text(text.replace(",", ";").replace(".", ",") if file.suffix == ".txt" else text)


def main(wanted=""):
    warnings.simplefilter("error")
    print("| table | 100,000 rows | 1,000,000 rows | ratio |\n| --- | ---: | ---: | ---: |")
    with tempfile.TemporaryDirectory() as folder:
        for name, (header, row, suffix, load) in CASES.items():
            if not name.startswith(wanted):
                continue
            times = []
            for count in (100_000, 1_000_000):
                rng, file = random.Random(0), Path(folder, f"table{suffix}")
                write(file, [header, *(row(rng, index) for index in range(count))])
                start = time.process_time()
                load(file)
                times.append(time.process_time() - start)
            print(
                f"| {name} | {times[0]:.2f} s | {times[1]:.1f} s | {times[1] / times[0]:.1f}× |", flush=True
            )


if __name__ == "__main__":
    main(*sys.argv[1:])
