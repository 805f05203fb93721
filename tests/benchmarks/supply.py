"""`supply` from file to answer, beside OpenDSS: `python -m tests.benchmarks.supply`.

Times are processor seconds, the least of several turns. With the argument `pandapower`, it reads that
program's and SimBench's grids instead, and checks which buses are supplied.
"""

import math
import multiprocessing
import resource
import sys
import tempfile
import time
import warnings
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import netrel
from netrel.analysis.supply.study import study_of
from tests.analysis.supply.opendss import opendss_indices, radial, write_script, write_tables


def timed(function, *arguments, **options):
    start = time.process_time()
    result = function(*arguments, **options)
    return result, time.process_time() - start


def by_netrel(cables, nodes):
    """The indices, and the seconds to load and to calculate."""
    net, loading = timed(netrel.load, cables, nodes=nodes, source="b0")
    result, calculating = timed(netrel.supply, net)
    return (result.saifi, result.saidi_hours), loading, calculating


def measure(size, turns, with_opendss):
    """The least seconds to load, to calculate and for OpenDSS, and the process's peak memory in GB."""
    times = []
    with tempfile.TemporaryDirectory() as folder:
        for lines in (radial(0, 20), radial(0, size)):  # the first only loads the libraries
            tables, script = write_tables(lines, folder), write_script(lines, folder)
            times.clear()
            for _ in range(turns):
                found, loading, calculating = by_netrel(*tables)
                expected, peer = timed(opendss_indices, script) if with_opendss else (found, math.nan)
                assert all(math.isclose(*pair, rel_tol=1e-9) for pair in zip(found, expected, strict=True))
                times.append((loading, calculating, peer))
    return *map(min, zip(*times, strict=True)), resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e6


def radial_grids():
    print("lines | load | calculation | in all | calculation ÷ load | memory | OpenDSS | OpenDSS ÷ netrel")
    totals = []
    for size, turns, with_opendss in ((10_000, 5, True), (100_000, 2, False)):
        with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as fresh:
            loading, calculating, peer, memory = fresh.submit(measure, size, turns, with_opendss).result()
        totals.append(total := loading + calculating)
        cells = [f"{seconds:.2f} s" for seconds in (loading, calculating, total)]
        cells.append(f"{calculating / loading:.2f}")
        cells += ["", f"{peer:.2f} s", f"{peer / total:.1f}"] if with_opendss else [f"{memory:.2f} GB"]
        print(f"{size:,}", *cells, sep=" | ")
    print(f"100,000 lines take {totals[1] / totals[0]:.1f} times as long as 10,000")


def pandapower_grids():
    import pandapower
    import pandapower.networks
    import pandapower.topology
    import simbench

    nets = {
        "CIGRE MV": pandapower.networks.create_cigre_network_mv(),
        "mv_oberrhein": pandapower.networks.mv_oberrhein(),
        **{code: simbench.get_simbench_net(code) for code in ("1-MV-urban--0-sw", "1-MVLV-urban-all-0-sw")},
    }
    print("grid | buses | load | calculation | SAIFI | SAIDI")
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "net.json")
        for name, net in nets.items():
            net.pop("profiles", None)
            pandapower.to_json(net, str(file))
            model, loading = timed(netrel.load, file, failures_per_100km_year=3, repair_hours=6)
            netrel.supply(model)  # loads the libraries
            result, calculating = timed(netrel.supply, model)
            supplied = study_of(model).interruptions.supplied[: len(net.bus)]
            assert set(net.bus.index[~supplied]) == pandapower.topology.unsupplied_buses(net)
            figures = f"{result.saifi:.3f}", f"{60 * result.saidi_hours:.1f} min"
            print(name, f"{len(net.bus):,}", f"{loading:.2f} s", f"{calculating:.2f} s", *figures, sep=" | ")


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    if sys.argv[1:] == ["pandapower"]:
        pandapower_grids()
    else:
        radial_grids()
