"""The measurements of power grids."""
import json

from rows import Row, at_least, at_most

NEW_ENGLAND = "griddyn/IEEE39.raw", "griddyn/IEEE39.dyr"
WECC = "psid/240busWECC_2018_PSS32_fixed_shunts.raw", "psid/240busWECC_2018_PSS.dyr"
TEXAS = "gridpack/case_ACTIVSg2000_1.raw", "gridpack/case_ACTIVSg2000_1_dyn.dyr"


def study(setting, files, *options):
    case, dyr = (setting.shared / "grids" / name for name in files)
    run = setting.product.run("clearing", case, "--dyr", dyr, *options)
    return run, json.loads((run.folder / "clearing.json").read_text())["faults"]


def grids(setting):
    """whole studies of clearing times, on all cores"""
    for model in ("classical", "network-preserving"):
        run, faults = study(setting, NEW_ENGLAND, "--model", model)
        shares = [(fault["proved"] or 0) / fault["simulated"] for fault in faults]
        yield Row(f"39 buses, all faults with proofs, {model}", str(run))
        yield Row("Proved over simulated time", f"{min(shares):.2f} to {max(shares):.2f}")
    run, faults = study(setting, WECC, "--simulate-only")
    yield Row(f"240 buses, all {len(faults)} faults, simulated", str(run))
    run, _ = study(setting, TEXAS, "--fault", 7098, "--simulate-only")
    yield Row("2,000 buses, one fault, simulated", str(run))
    yield at_most(2048, "Its peak memory", run.mebibytes, "{:.0f} MiB")


def clearing(setting):
    """every reference clearing time, with each proof verified"""
    errors, shares, ratios = [], [], {}
    for row in json.loads((setting.shared / "grids" / "expected.json").read_text()):
        options = ["--model", row["model"], "--damping", row["damping"], "--fault", row["fault"]]
        options += ["--trip", row["trip"]] if row["trip"] else []
        run, (fault,) = study(setting, (row["case"], row["dyr"]), *options)
        errors.append(abs(fault["simulated"] / row["simulated"] - 1))
        if fault["proved"]:
            shares.append(fault["proved"] / fault["simulated"])
            folder = run.folder / fault["folder"]
            setting.product.measure(["verify", folder / "model.json", folder], folder, codes=(0,))
        if row["proved"]:
            ratios.setdefault(row["model"], []).append((fault["proved"] or 0) / row["proved"])
    yield at_most(0.02, f"Largest error of {len(errors)} simulated times", max(errors), "{:.2%}")
    yield at_most(1, f"Largest of {len(shares)} proved times over the simulated one", max(shares))
    for model, values in ratios.items():
        yield at_least(0.9, f"Least proved time over the reference's, {model}", min(values))
        yield Row("The largest", f"{max(values):.2f}")
