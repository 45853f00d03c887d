"""The measurements. Each yields (measure, value) rows."""
import sys
from dataclasses import dataclass
from pathlib import Path
from statistics import geometric_mean, mean, median

from programs import ROOT, Csdp, Product

SAMPLE = ROOT / "samples" / "van-der-pol-9.conf"
SDPLIB = ["control2", "control3", "truss5", "truss6", "theta2", "mcp124-1", "gpp100", "arch0"]


@dataclass
class Setting:
    product: Product
    csdp: Csdp
    shared: Path


def design(setting):
    """1,000 subsystems on one thread, against CSDP on the dense form of the same problems"""
    sys.path.insert(0, str(setting.shared / "check"))
    from check import dense_designs
    from model import Model

    network = setting.product.network(1000)
    run = setting.product.median("design", network, "--threads", 1, key=lambda run: run.seconds["design"])
    entries = run.result["subsystems"]
    dense = dict(dense_designs(Model(network).centre(run.result["equilibrium"]), run.result))
    ours = run.seconds["design"] / len(entries)
    theirs = mean(best["seconds"] for best in dense.values()) - setting.csdp.start_up
    efforts = [(sum(entries[name]["bound"].values()), best["effort"]) for name, best in dense.items()]
    yield "Design per subsystem, construction and messaging included", f"{ours * 1e3:.3f} ms"
    yield "CSDP's solve of the dense form", f"{theirs * 1e3:.1f} ms"
    yield "Ratio", f"{theirs / ours:.0f}"
    pairs = setting.product.median("design", network, "--threads", 1, "--set", "design.blocks=pairs", key=lambda run: run.seconds["design"])
    yield "Ratio with `design.blocks = pairs`", f"{theirs * len(entries) / pairs.seconds['design']:.0f}"
    yield "Exact check per subsystem", f"{run.seconds['verify'] / len(entries) * 1e3:.3f} ms"
    yield "Total effort over the dense optimum", f"{sum(a for a, _ in efforts) / sum(b for _, b in efforts) - 1:.2%}"
    yield "Worst subsystem with an effort above 0.01", f"{max(a / b for a, b in efforts if b > 0.01) - 1:.2%}"


def sdplib(setting):
    """the same SDPLIB files in both solvers"""
    ratios = []
    for name in SDPLIB:
        problem = setting.shared / "sdplib" / f"{name}.dat-s"
        ours, theirs = setting.product.solve(problem, 10), setting.csdp.solve(problem, 10)
        ratios.append(theirs / ours)
        yield name, f"{ours * 1e3:.1f} ms against {theirs * 1e3:.1f} ms: {ratios[-1]:.2f}"
    yield "Geometric mean", f"{geometric_mean(ratios):.2f}"


def exported(setting):
    """our own reduced problems in both solvers, to full accuracy"""
    folder = setting.product.scratch / "exported"
    setting.product.run("design", setting.product.network(20), "--export-sdp", folder)
    times = [(setting.product.solve(problem, 200), setting.csdp.solve(problem, 10)) for problem in sorted(folder.iterdir())]
    yield "Mean solve", f"{mean(a for a, _ in times) * 1e3:.2f} ms against {mean(b for _, b in times) * 1e3:.2f} ms"
    yield "Geometric mean of the ratios", f"{geometric_mean(b / a for a, b in times):.1f}"


def scale(setting):
    """whole processes, Lyapunov search included, on all cores"""
    product = setting.product
    small, large = (product.median("design", product.network(size)) for size in (1000, 10000))
    runs = {
        "`design`, 1,000": small,
        "`design`, 10,000": large,
        "`design`, 10,000, `hurwitz`": product.run("design", product.network(10000), "--set", "design.policy=hurwitz"),
        "`run`, 10,000": product.run("run", product.network(10000)),
        "`design`, 1,000, `negotiated`": product.run("design", product.network(1000), "--set", "design.policy=negotiated"),
    }
    for name, run in runs.items():
        size = len(run.result["subsystems"])
        yield name, (f"{run.wall:.1f} s, {run.peak_bytes / 2**20:.0f} MiB, effort {run.result['totalEffort']:.1f}, "
                     f"{run.result['run']['messages'] / size:.1f} messages per subsystem")
    yield "10,000 over 1,000", f"{large.wall / small.wall:.1f}"
    yield "The report at 10,000", f"{(runs['`run`, 10,000'].folder / 'report.html').stat().st_size / 1e6:.2f} MB"
    yield "Result files per subsystem", f"{sum(file.stat().st_size for file in large.folder.iterdir()) / 1e7:.1f} kB"


def threads(setting):
    """two solver threads against one: the median ratio of five pairs of runs, taken in turn so that drift cancels"""
    for size in (1000, 10000):
        network = setting.product.network(size)
        pairs = [[setting.product.run("design", network, "--threads", count) for count in (1, 2)] for _ in range(5)]
        phases = ", ".join(f"{phase} {median(one.seconds[phase] / two.seconds[phase] for one, two in pairs):.2f}"
                           for phase in ("lyapunov", "design", "verify"))
        whole = [one.wall / two.wall for one, two in pairs]
        yield f"{size:,} subsystems", f"{phases}; whole process {median(whole):.2f}, from {min(whole):.2f} to {max(whole):.2f}"


def small(setting):
    """whole processes on small models"""
    region = ROOT / "tests" / "cases" / "regions" / "van-der-pol.json"
    yield "`run` of the README's sample", f"{setting.product.median('run', SAMPLE, repeats=5).wall:.2f} s"
    yield "`lyapunov` of one oscillator at degree 6", f"{setting.product.median('lyapunov', region, '--set', 'design.lyapunov-degree=6').wall:.2f} s"


def extremes(setting):
    """processor time on one subsystem with very many samples, or states"""
    cases = ROOT / "tests" / "cases" / "reported"
    for measure, command, name in (("`run` with a million samples", "run", "million-samples"),
                                   ("`design` of 100 linear states", "design", "hundred-states")):
        run = setting.product.median(command, cases / f"{name}.json", key=lambda run: run.processor)
        yield measure, f"{run.processor:.1f} s"


def cluster(setting):
    """three spawned workers against one process, on the same cores"""
    for name, model in (("The README's sample", SAMPLE), ("1,000 subsystems", setting.product.network(1000))):
        alone, spread = setting.product.median("design", model), setting.product.median("design", model, "--spawn", 3)
        yield name, f"{spread.wall:.1f} s against {alone.wall:.1f} s"
    before = loopback_bytes()
    setting.product.run("design", setting.product.network(10000), "--spawn", 3)
    yield "Traffic per subsystem at 10,000, heartbeats and TCP included", f"{(loopback_bytes() - before) / 1e7:.1f} kB"


def loopback_bytes():
    return int(Path("/sys/class/net/lo/statistics/tx_bytes").read_text())


SECTIONS = {section.__name__: section for section in (design, sdplib, exported, scale, threads, small, extremes, cluster)}
