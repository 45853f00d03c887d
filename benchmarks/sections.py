"""The measurements. Each yields rows."""
import functools
import re
import sys
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from statistics import geometric_mean, mean, median

import grids
import networks
import whole
from programs import NOT_CERTIFIED, ROOT, Csdp, in_turn, installed, published, released
from rows import Row, at_least, at_most

SAMPLE = ROOT / "samples" / "van-der-pol-9.conf"
CASES = ROOT / "tests" / "cases"
SDPLIB = ["control2", "control3", "truss5", "truss6", "theta2", "mcp124-1", "gpp100", "arch0"]
POLICIES = ["local", "hurwitz", "negotiated"]
PERCENT, MEBIBYTES = "{:.2%}", "{:,.0f} MiB"


@dataclass
class Setting:
    """Each program is built when a section first needs it."""
    scratch: Path
    shared: Path

    @functools.cached_property
    def product(self):
        return published(ROOT, self.scratch / "published")

    @functools.cached_property
    def release(self):
        return released(self.scratch / "released")

    @functools.cached_property
    def csdp(self):
        return Csdp(self.scratch)


def policy(name):
    return "--set", f"design.policy={name}"


def extra_effort(ours, theirs):
    ours, theirs = ours.result["totalEffort"], theirs.result["totalEffort"]
    return 0 if ours == theirs else ours / theirs - 1 if theirs else float("inf")


def messages_each(run):
    result = run.result
    return result["run"]["messages"] / len(result["subsystems"])


def startup(setting):
    """whole processes on small models, the fastest of ten"""
    programs = [setting.release, setting.product, installed(setting.scratch / "installed")]
    release, *ours = in_turn(programs, "run", SAMPLE, repeats=10)
    yield Row("`run` of the nine oscillators, released", str(release))
    for name, run in zip(("Published", "Installed as a tool"), ours):
        yield Row(name, str(run))
        yield at_most(0.6, f"{name}, over the release", run.wall / release.wall)
    region = CASES / "regions" / "van-der-pol.json"
    release, ours = in_turn(programs[:2], "lyapunov", region, "--set", "design.lyapunov-degree=6", repeats=3)
    yield Row("`lyapunov` of one oscillator at degree 6", f"{ours.wall:.2f} s against {release.wall:.2f} s")


def design(setting):
    """1,000 subsystems on one thread, against CSDP on the dense form of the same problems"""
    csdp = setting.csdp  # It sets the environment that the reference program's CSDP must have too.
    sys.path.insert(0, str(setting.shared / "check"))
    from check import dense_designs
    from model import Model

    network = setting.product.network(1000)

    def designed(product, *options):
        return product.run("design", network, "--threads", 1, *options)

    result = designed(setting.product).result
    entries = result["subsystems"]
    dense = dense_designs(Model(network).centre(result["equilibrium"]), result)

    # CSDP takes minutes, over which the machine's speed drifts. So each fifth of its work has its own runs of ours.
    efforts, turns = [], []
    while part := dict(islice(dense, len(entries) // 5)):
        efforts += [(sum(entries[name]["bound"].values()), best["effort"]) for name, best in part.items()]
        ours = designed(setting.product).seconds
        turns.append({
            "csdp": len(entries) * (mean(best["seconds"] for best in part.values()) - csdp.start_up),
            "ours": ours["design"],
            "check": ours["verify"],
            "release": designed(setting.release).seconds["design"],
            "pairs": designed(setting.product, "--set", "design.blocks=pairs").seconds["design"],
        })

    def each(name):
        return f"{median(turn[name] for turn in turns) / len(entries) * 1e3:.3f} ms"

    def ratio(name):
        return median(turn["csdp"] / turn[name] for turn in turns)

    yield Row("Design per subsystem, construction and messaging included", each("ours"))
    yield Row("CSDP's solve of the dense form", each("csdp"))
    yield at_least(100, "Ratio, the median of five turns", ratio("ours"), "{:.0f}")
    yield Row("Ratio in each turn", ", ".join(f"{turn['csdp'] / turn['ours']:.0f}" for turn in turns))
    yield Row("Ratio of the release", f"{ratio('release'):.0f}")
    yield Row("Ratio with `design.blocks = pairs`", f"{ratio('pairs'):.0f}")
    yield Row("Exact check per subsystem", each("check"))
    total = sum(ours for ours, _ in efforts) / sum(best for _, best in efforts)
    yield at_most(0.01, "Total effort over the dense optimum", total - 1, PERCENT)
    worst = max(ours / best for ours, best in efforts if best > 0.01)
    yield at_most(0.01, "Worst subsystem with an effort above 0.01", worst - 1, PERCENT)


def negotiated(setting):
    """`design` of 1,000 subsystems under `negotiated`, as whole processes"""
    programs, network = [setting.release, setting.product], setting.product.network(1000)
    release, ours = in_turn(programs, "design", network, *policy("negotiated"), repeats=2)
    for name, run in (("Released", release), ("Now", ours)):
        yield Row(name, f"{run}, {run.result['run']['rounds']} rounds, {messages_each(run):.0f} messages a subsystem")
    yield at_least(3, "Times as fast", release.wall / ours.wall)
    yield at_most(0.02, "More effort", extra_effort(ours, release), PERCENT)


def messages(setting):
    """what a `run` and a disturbance cost"""
    network = setting.product.network(1000)
    release, ours = in_turn([setting.release, setting.product], "run", network, repeats=1)
    yield Row("Messages a subsystem in a `run` of 1,000, released", f"{messages_each(release):.0f}")
    yield at_most(100, "Now", messages_each(ours), "{:.1f}")
    costs = []
    for side in (10, 40):
        hit, calm = (networks.torus(setting.scratch, side, disturbed) for disturbed in (True, False))
        [cost] = setting.product.run("run", hit).result["run"]["redesigns"]
        costs.append(cost["messages"])

        # The release does not count by redesign, so its figure is the difference of two runs.
        with_it, without = (setting.release.run("run", model).result["run"]["messages"] for model in (hit, calm))
        value = f"{cost['messages']} messages and {cost['solves']} solves; released, {with_it - without} messages"
        yield Row(f"One disturbance on a torus of {side * side:,}", value)
    yield at_most(1.5, "1,600 over 100", costs[1] / costs[0])


def polynomial(setting):
    """`design` of polynomial models against the release: every test network that it certifies, and large ones"""
    programs, large = [setting.release, setting.product], setting.product.network(1000)
    cases = sorted((CASES / "networks").glob("*.json"))
    tried = {case: setting.release.run("design", case, codes=(0, NOT_CERTIFIED)) for case in cases}
    jobs = {case.stem: [case] for case, run in tried.items() if run.code == 0}
    jobs["1,000 oscillators"] = [large]
    jobs["1,000 oscillators, `hurwitz`"] = [large, *policy("hurwitz")]
    jobs["A ring of 1,000 with springs"] = [networks.spring_ring(setting.scratch, 1000)]
    times, efforts = [], []
    for name, arguments in jobs.items():
        release, ours = in_turn(programs, "design", *arguments, repeats=2)
        times.append(ours.wall / release.wall)
        efforts.append(extra_effort(ours, release))
        yield Row(name, f"{ours.wall:.2f} s against {release.wall:.2f} s, effort {efforts[-1]:+.3%}")
    yield at_most(1.1, "Worst time over the release", max(times))
    yield at_most(0.01, "Worst extra effort", max(efforts), PERCENT)


def scale(setting):
    """whole processes, Lyapunov search included, on all cores"""
    product = setting.product
    runs = {
        "`design`, 1,000": product.median("design", product.network(1000)),
        "`design`, 10,000": product.run("design", product.network(10_000)),
        "`design`, 10,000, `hurwitz`": product.run("design", product.network(10_000), *policy("hurwitz")),
        "`run`, 10,000": product.run("run", product.network(10_000)),
    }
    for name, run in runs.items():
        yield Row(name, f"{run}, {messages_each(run):.1f} messages a subsystem")
    report = runs["`run`, 10,000"].folder / "report.html"
    yield Row("The report at 10,000", f"{report.stat().st_size / 1e6:.2f} MB")
    files = runs["`design`, 10,000"].folder.iterdir()
    yield Row("Result files per subsystem", f"{sum(file.stat().st_size for file in files) / 1e7:.1f} kB")


def size(setting):
    """100,000 subsystems against 10,000, and against the release"""
    product, large = setting.product, setting.product.network(100_000)
    tenth = product.median("design", product.network(10_000))
    yield Row("`design`, 10,000", str(tenth))
    designed = product.run("design", large)
    for command, run in (("design", designed), ("verify", product.verify(large, designed))):
        yield Row(f"`{command}`, 100,000", str(run))
        yield at_most(1024, f"Peak memory of `{command}`", run.mebibytes, MEBIBYTES)
    yield at_most(11, "Time of `design`, 100,000 over 10,000", designed.wall / tenth.wall)
    yield at_most(11, "The same in processor time", designed.processor / tenth.processor)
    designed = setting.release.run("design", large)
    yield Row("`design`, 100,000, released", str(designed))
    yield Row("`verify`, 100,000, released", str(setting.release.verify(large, designed)))


def million(setting):
    """a million subsystems, which the release refuses"""
    product, network = setting.product, setting.product.network(1_000_000)
    designed = product.run("design", network, "--no-size-limits")
    for command, run in (("design", designed), ("verify", product.verify(network, designed, "--no-size-limits"))):
        yield Row(f"`{command}`", str(run))
        yield at_most(10 * 1024, f"Peak memory of `{command}`", run.mebibytes, MEBIBYTES)


def schedules(setting):
    """the explorer on the nine oscillators, with every fault"""
    for name in [*POLICIES, "joint", "auto"]:
        options = ["--schedules", 10_000, "--seed", 1, "--out", setting.scratch / "explored", *policy(name)]
        tally = setting.product.output("explore", SAMPLE, *options)  # A schedule that fails raises an error.
        count, steps, rate = (
            float(re.search(pattern, tally).group(1).replace(",", ""))
            for pattern in (r"([\d,]+) schedules", r"([\d,]+) steps", r"\((\S+) a second"))
        yield at_least(10_000, f"`{name}`: schedules passed", count, "{:,.0f}")
        yield Row(f"`{name}`: steps in each, and schedules a second", f"{steps / count:,.0f} and {rate:,.0f}")


def identical(setting):
    """result.json of the disturbed oscillators, outside `run`, on one thread, on four, under faults and on a cluster"""
    model = CASES / "networks" / "van-der-pol-9-disturbed.json"
    hosts = [("--threads", 1), ("--threads", 4), ("--faults", "all"), ("--spawn", 2)]
    for name in POLICIES:
        runs = [setting.product.run("run", model, *policy(name), *host) for host in hosts]
        first, *others = ({**run.result, "run": None} for run in runs)
        yield at_most(0, f"`{name}`: results that differ", sum(other != first for other in others), "{}")


def sdplib(setting):
    """the same SDPLIB files in both solvers"""
    ratios = []
    for name in SDPLIB:
        problem = setting.shared / "sdplib" / f"{name}.dat-s"
        ours, theirs = setting.product.solve(problem, 10), setting.csdp.solve(problem, 10)
        ratios.append(theirs / ours)
        yield Row(name, f"{ours * 1e3:.1f} ms against {theirs * 1e3:.1f} ms: {ratios[-1]:.2f}")
    yield Row("Geometric mean", f"{geometric_mean(ratios):.2f}")


def exported(setting):
    """our own reduced problems in both solvers, to full accuracy"""
    folder = setting.scratch / "exported"
    setting.product.run("design", setting.product.network(20), "--export-sdp", folder)
    problems = sorted(folder.iterdir())
    ours = [setting.product.solve(problem, 200) for problem in problems]
    theirs = [setting.csdp.solve(problem, 10) for problem in problems]
    yield Row("Mean solve", f"{mean(ours) * 1e3:.2f} ms against {mean(theirs) * 1e3:.2f} ms")
    yield Row("Geometric mean of the ratios", f"{geometric_mean(theirs) / geometric_mean(ours):.1f}")


def threads(setting):
    """two solver threads against one: the median ratio of five pairs of runs, taken in turn so that drift cancels"""
    for subsystems in (1000, 10_000):
        network = setting.product.network(subsystems)
        pairs = [[setting.product.run("design", network, "--threads", count) for count in (1, 2)] for _ in range(5)]
        seconds = [(one.seconds, two.seconds) for one, two in pairs]
        phases = ", ".join(f"{phase} {median(one[phase] / two[phase] for one, two in seconds):.2f}"
                           for phase in ("lyapunov", "design", "verify"))
        whole = [one.wall / two.wall for one, two in pairs]
        spread = f"{median(whole):.2f}, from {min(whole):.2f} to {max(whole):.2f}"
        yield Row(f"{subsystems:,} subsystems", f"{phases}; whole process {spread}")


def extremes(setting):
    """processor time on one subsystem with very many samples, or states"""
    cases = ROOT / "tests" / "cases" / "reported"
    for measure, command, name, limit in (("`run` with a million samples", "run", "million-samples", 20),
                                          ("`design` of 100 linear states", "design", "hundred-states", 60)):
        run = setting.product.median(command, cases / f"{name}.json", key=lambda run: run.processor)
        yield at_most(limit, measure, run.processor, "{:.1f} s")


def cluster(setting):
    """three spawned workers against one process, on the same cores"""
    product = setting.product
    for name, model in (("The nine oscillators", SAMPLE), ("1,000 subsystems", product.network(1000))):
        alone, spread = product.median("design", model), product.median("design", model, "--spawn", 3)
        yield Row(name, f"{spread.wall:.1f} s against {alone.wall:.1f} s")
    before = loopback_bytes()
    product.run("design", product.network(10_000), "--spawn", 3)
    traffic = loopback_bytes() - before
    yield Row("Traffic per subsystem at 10,000, heartbeats and TCP included", f"{traffic / 1e7:.1f} kB")


def loopback_bytes():
    return int(Path("/sys/class/net/lo/statistics/tx_bytes").read_text())


SECTIONS = {section.__name__: section for section in (
    startup, size, million, design, negotiated, messages, polynomial, scale, schedules, identical, sdplib, exported,
    threads, extremes, cluster, whole.field, whole.policies, whole.chains, whole.margins, grids.grids,
    grids.clearing)}
ON_REQUEST = {"million"}
