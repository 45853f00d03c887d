"""The measurements of the joint policy, of auto and of margins."""
import json

from programs import NOT_CERTIFIED, ROOT
from rows import Row, at_most

CASES = ROOT / "tests" / "cases"
POLICIES = ["local", "hurwitz", "negotiated", "joint"]
SECONDS = "{:.1f} s"
MARGINS = [
    ("pendulums", "design.sampled=true simulation.sample-period=0.005 simulation.delay=0.005"),
    ("pendulums", "design.gain-tolerance=0.05 tolerances.m=0.1 tolerances.k=0.2"),
    ("dc-microgrid", "tolerances.P1=0.1 tolerances.P2=0.1"),
]


def effort(run):
    return f"{run.result['totalEffort']:.3g}" if run.code == 0 else "none"


def masses(size):
    """Unit masses on hardening springs and dampers, hung from a wall and kicked at the free end."""
    def force(k):
        stretch, speed = (f"(q{k} - q{k - 1})", f"(v{k} - v{k - 1})") if k > 1 else ("q1", "v1")
        return f"(50*{stretch} + 200*{stretch}^3 + 1.5*{speed})" if k <= size else "0"

    return {
        "subsystems": {
            f"mass{k}": {"dynamics": {f"q{k}": f"v{k}", f"v{k}": f"{force(k + 1)} - {force(k)} - 0.8*v{k}"}}
            for k in range(1, size + 1)},
        "initial": {f"q{size}": 0.05, f"v{size}": 0.3}}


def pendulums(size):
    """Inverted pendulums of five lengths on stiff torsion springs, with the middle one pushed."""
    def rate(k):
        twists = [f"40*(a{other} - a{k})" for other in (k - 1, k + 1) if 1 <= other <= size]
        return " + ".join([f"{10 + 7 * k % 5}*sin(a{k}) - 0.2*w{k}", f"u{k}", *twists])

    return {
        "subsystems": {
            f"p{k}": {"dynamics": {f"a{k}": f"w{k}", f"w{k}": rate(k)}, "inputs": [f"u{k}"]}
            for k in range(1, size + 1)},
        "initial": {f"a{size // 2}": 0.3}}


def field(setting):
    """each field model's whole `run` with no policy named"""
    for model in sorted((CASES / "field").glob("*.json")):
        run = setting.product.run("run", model)
        yield at_most(30, f"{model.stem}: {run.result['policy']}, effort {effort(run)}", run.wall, SECONDS)


def policies(setting):
    """the total bound under local, hurwitz, negotiated and joint"""
    networks = [CASES / "networks" / f"{name}.json" for name in ("van-der-pol-9", "spring-chain", "spring-chain-weak")]
    for model in [*sorted((CASES / "field").glob("*.json")), *networks]:
        runs = [
            setting.product.run("design", model, "--set", f"design.policy={name}", codes=(0, NOT_CERTIFIED))
            for name in POLICIES]
        yield Row(model.stem, ", ".join(map(effort, runs)))


def chains(setting):
    """stiff chains under joint, designed and verified"""
    for chain in (masses, pendulums):
        seconds = {}
        for size in (20, 200):
            model = setting.scratch / f"{chain.__name__}-{size}.json"
            model.write_text(json.dumps(chain(size)))
            run = setting.product.run("design", model, "--set", "design.policy=joint")
            check = setting.product.verify(model, run)
            seconds[size] = run.wall + check.wall
            yield Row(f"{size} {chain.__name__}, effort {effort(run)}", f"design {run}; verify {check}")
        yield at_most(15, f"200 {chain.__name__} over 20", seconds[200] / seconds[20])


def margins(setting):
    """the total bound with margins"""
    for name, settings in MARGINS:
        options = [part for each in settings.split() for part in ("--set", each)]
        run = setting.product.run("design", CASES / "field" / f"{name}.json", *options)
        yield Row(f"{name}, {settings}", f"{effort(run)}, floor {run.result.get('floor', 0):.2g}, {run}")
