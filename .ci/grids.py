"""Checks some reference clearing times of each grid model, some power flows, and some refusals.

    grids.py SHARED_FOLDER COMMAND...
"""
import json
import subprocess
import sys
import tempfile
from pathlib import Path

shared, command = Path(sys.argv[1]), sys.argv[2:]
grids = shared / "grids"

# The case, the fault and the trip, in both models where both have a row.
SMALL = {("steps/IEEE9.raw", 7, "5-7"), ("psid/OMIB.raw", 102, None)}
LARGER = {("gridpack/kundur-twoarea_v33.raw", 7, "7-8"), ("griddyn/IEEE39.raw", 29, None),
          ("psid/240busWECC_2018_PSS32_fixed_shunts.raw", 1002, None)}
IMPORTS = [
    ("pglib/pglib_opf_case118_ieee.m", 0, "makes 1819.65 MW, and the least voltage is 0.9540 pu"),
    ("pglib/pglib_opf_case39_epri.m", 2, "does not converge"),
    ("griddyn/IEEE300Bus.raw", 2, "DC line"),
    ("gridpack/IEEE_145bus_v23_PSLF.raw", 2, "versions 32 and 33"),
]


def run(*arguments, code=0):
    done = subprocess.run([*map(str, arguments)], capture_output=True, text=True)
    assert done.returncode == code, done
    return done.stdout + done.stderr


def check(row, out, is_small):
    trip = ["--trip", row["trip"]] if row["trip"] else []
    run(*command, "clearing", grids / row["case"], "--dyr", grids / row["dyr"], "--model", row["model"],
        "--damping", row["damping"], "--fault", row["fault"], *trip, "--out", out)
    fault = json.loads((out / "clearing.json").read_text())["faults"][0]
    assert abs(fault["simulated"] / row["simulated"] - 1) <= 0.02, (row, fault)
    if row["proved"]:
        assert 0.9 * row["proved"] <= fault["proved"] <= fault["simulated"], (row, fault)
        folder = out / fault["folder"]
        run(*command, "verify", folder / "model.json", folder)
        if is_small:
            run(sys.executable, "-B", shared / "check" / "natural.py", folder / "model.json", folder)


rows = [(row, key in SMALL) for row in json.loads((grids / "expected.json").read_text())
        if (key := (row["case"], row["fault"], row["trip"])) in SMALL | LARGER]
assert len(rows) >= len(SMALL | LARGER), "expected.json lacks some rows"
with tempfile.TemporaryDirectory() as scratch:
    for row, is_small in rows:
        check(row, Path(scratch), is_small)
for case, code, text in IMPORTS:
    assert text in run(*command, "import", grids / case, code=code), (case, text)
