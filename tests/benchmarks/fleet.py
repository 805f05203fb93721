"""How well `life.fleet` recovers a known law, and how its time grows: `python -m tests.benchmarks.fleet`."""

import contextlib
import io
import sys
import tempfile
import time
import warnings
from pathlib import Path

import numpy as np

from netrel import life
from netrel.cli import main
from netrel.life.fleet_rates.curves import FEWEST_FAILURES, fit_poisson
from netrel.life.fleet_rates.exposure import Exposure
from netrel.life.fleet_rates.period import Period
from tests.life.fleet_rates.synthetic import SCENARIOS, recovery, synthetic


def accuracy(fleets=500):
    print(
        "fleet | failures | unfitted | shape bias | rate bias | coverage: shape, scale, forecast, uncertainty"
    )
    for name, scenario in SCENARIOS.items():
        found = recovery(range(fleets), **scenario)
        mean = {key: np.mean(values) for key, values in found.items()}
        biases = [f"{mean[key] - 1:+.1%}" for key in ("shape", "rate")]
        covered = [f"{mean[key + ' covered']:.1%}" for key in ("shape", "scale", "forecast", "rate")]
        print(name, f"{mean['failures']:.0f}", fleets - len(found["shape"]), *biases, *covered, sep=" | ")


def few(fleets=1000):
    """Among the fleets that have enough failures for a fit, as only those get an interval."""
    print("laid | mean failures | fitted | coverage: shape, scale")
    rng = np.random.default_rng(0)
    for oldest, newest, shape in ((1970, 2020, 1.573), (1958, 1988, 2.4)):
        laid = np.arange(oldest, newest, dtype=float)
        exposure = Exposure(laid, np.full(len(laid), np.inf), np.ones(len(laid)), Period(2010, 2020))
        cells, undated = exposure.expected(shape).clip(0), np.zeros(10)
        for mean in (5, 8, 10, 20):
            scale, hits = (cells.sum() / mean) ** (1 / shape), []
            for _ in range(fleets):
                dated = rng.poisson(cells * mean / cells.sum()).astype(float)
                if dated.sum() >= FEWEST_FAILURES and (curve := fit_poisson(dated, undated, exposure, 0.95)):
                    pairs = (shape, curve.shape_interval), (scale, curve.scale_years_interval)
                    hits.append([low <= truth <= high for truth, (low, high) in pairs])
            covered = [f"{share:.1%}" for share in np.mean(hits, axis=0)]
            print(f"{oldest} to {newest}", mean, len(hits), *covered, sep=" | ", flush=True)


def growth():
    print("rows | function (s) | command, reading included (s)")
    life.fleet(*synthetic(0))  # loads the libraries
    for rows in (10_000, 100_000, 1_000_000):
        inventory, log = synthetic(0, km=rows * 4.2, share=0.36)
        start = time.process_time()
        life.fleet(inventory, log)
        function = time.process_time() - start
        with tempfile.TemporaryDirectory() as folder, contextlib.redirect_stdout(io.StringIO()):
            paths = [Path(folder, name) for name in ("inventory.csv", "log.csv")]
            for path, table in zip(paths, (inventory, log), strict=True):
                lines = (
                    ",".join(map(str, row)).replace("nan", "") for row in zip(*table.values(), strict=True)
                )
                path.write_text("\n".join([",".join(table), *lines]))
            start = time.process_time()
            assert main(["life", "fleet", *map(str, paths)]) == 0
            command = time.process_time() - start
        print(f"{len(log['year']):,} | {function:.2f} | {command:.2f}")


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    for part in sys.argv[1:] or ("accuracy", "few", "growth"):
        {"accuracy": accuracy, "few": few, "growth": growth}[part]()
