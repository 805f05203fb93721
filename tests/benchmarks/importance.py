"""Importance and cuts beside analyze, each from a fresh network: python -m tests.benchmarks.importance"""

import netrel
from tests.benchmarks.engine import model, timed

if __name__ == "__main__":
    print("| network | each cable's unreliability | `analyze` | `importance` | `cuts` to order 3 |")
    print("| --- | --- | ---: | ---: | ---: |")
    for name, q in (("north-america", None), ("north-america", 1e-9), ("grid10", None)):
        net = model(name, unreliability=q)
        base, ranking = (
            min(timed(function, net.replace())[0] for _ in range(3))
            for function in (netrel.analyze, netrel.importance)
        )
        seconds, found = timed(netrel.cuts, net, 3)
        ranked = f"{ranking / base:.1f}× that"
        listed = f"{len(found.cuts):,} in {seconds:.2f} s" if found else "refused"
        print(f"| {name} | {q or '0.01 to 0.15'} | {base:.3f} s | {ranked} | {listed} |")
