"""How well `life.fleet` recovers a known law, and how its time grows: `python -m tests.benchmarks.fleet`."""

import contextlib
import io
import tempfile
import time
import warnings
from pathlib import Path

import numpy as np

from netrel import life
from netrel.cli import main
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
    accuracy()
    growth()
