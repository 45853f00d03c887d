"""Builds and runs the programs that the benchmarks compare."""
import functools
import json
import os
import subprocess
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
RELEASE = "2038ba2"
CLI = Path("src", "ActorControl.Cli")
NOT_CERTIFIED = 1


@dataclass
class Run:
    """One finished command of the product."""
    folder: Path
    code: int
    wall: float
    processor: float
    peak_bytes: int

    @property
    def result(self):
        """Read anew each time: a child's peak memory counts from this process's size, which must stay small."""
        return json.loads((self.folder / "result.json").read_text())

    @property
    def seconds(self):
        return self.result["run"]["seconds"]

    @property
    def mebibytes(self):
        return self.peak_bytes / 2**20

    def __str__(self):
        return f"{self.wall:.2f} s, {self.processor:.2f} s of processor time, {self.mebibytes:,.0f} MiB"


def dotnet(*arguments):
    done = subprocess.run(["dotnet", *map(str, arguments)], capture_output=True, text=True)
    if done.returncode:
        raise SystemExit(done.stdout + done.stderr)


def published(checkout, folder):
    dotnet("publish", checkout / CLI, "-c", "Release", "-p:RunAnalyzers=false", "-o", folder)
    return Product(folder)


def released(folder):
    # Beside the folder and not in it, because the build ignores all files under its output.
    source = folder.with_name("released-source")
    source.mkdir()
    archive = subprocess.run(["git", "-C", ROOT, "archive", RELEASE], check=True, stdout=subprocess.PIPE).stdout
    subprocess.run(["tar", "-x", "-C", source], input=archive, check=True)
    return published(source, folder)


def installed(folder):
    # A version of its own keeps NuGet's cache from serving an earlier build.
    version, feed = f"0.0.0-benchmark.{int(time.time())}", folder / "feed"
    dotnet("pack", ROOT / CLI, "-c", "Release", "-p:RunAnalyzers=false", f"-p:PackageVersion={version}", "-o", feed)
    dotnet("tool", "install", "ActorControl.Cli", "--version", version, "--source", feed, "--tool-path", folder)
    return Product(folder)


def in_turn(products, *arguments, repeats):
    """The fastest run of each product. They take turns, so that a drift in the machine's speed hits all alike."""
    rounds = [[product.run(*arguments) for product in products] for _ in range(repeats)]
    return [min(runs, key=lambda run: run.wall) for runs in zip(*rounds)]


class Product:
    """The actor-control command in a folder, which also takes its results."""

    def __init__(self, folder):
        self.folder, self.command = folder, folder / "actor-control"

    def output(self, *arguments):
        return subprocess.run([self.command, *map(str, arguments)], check=True, capture_output=True, text=True).stdout

    def network(self, size):
        """A model of different Van der Pol subsystems with three neighbours each."""
        path = self.folder / f"network-{size}.json"
        if not path.exists():
            generate = ["generate", "van-der-pol", "--size", str(size), "--topology", "random", "--seed", "1"]
            with path.open("w") as file:
                subprocess.run([self.command, *generate], check=True, stdout=file, stderr=subprocess.DEVNULL)
        return path

    def run(self, *arguments, codes=(0,)):
        """Runs a command that must succeed, so that no figure comes from a design that was not certified."""
        folder = Path(tempfile.mkdtemp(dir=self.folder))
        return self.measure([*arguments, "--out", folder], folder, codes)

    def verify(self, model, run, *options):
        return self.measure(["verify", model, run.folder, *options], run.folder, codes=(0,))

    def measure(self, arguments, folder, codes):
        command = [str(part) for part in (self.command, *arguments)]
        start = time.perf_counter()
        process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        _, status, usage = os.wait4(process.pid, 0)
        wall, code = time.perf_counter() - start, os.waitstatus_to_exitcode(status)
        if code not in codes:
            raise SystemExit(f"{' '.join(command)} ended with code {code}")
        return Run(folder, code, wall, usage.ru_utime + usage.ru_stime, usage.ru_maxrss * 1024)

    def median(self, *arguments, key=lambda run: run.wall):
        return sorted((self.run(*arguments) for _ in range(3)), key=key)[1]

    def solve(self, problem, repeats):
        """The seconds of the fastest solve, without reading the file."""
        answer = json.loads(self.output("sdp", problem, "--repeat", repeats))
        if answer["status"] not in ("optimal", "near-optimal"):
            raise SystemExit(f"{problem}: {answer['status']}")
        return answer["seconds"]


class Csdp:
    """CSDP on one thread, with OpenBLAS free to choose its best kernels."""

    def __init__(self, scratch):
        self.scratch = scratch
        for name in ("OPENBLAS_CORETYPE", "OPENBLAS_L2_SIZE"):
            os.environ.pop(name, None)
        os.environ.update(OPENBLAS_NUM_THREADS="1", OMP_NUM_THREADS="1")

    @functools.cached_property
    def start_up(self):
        trivial = self.scratch / "trivial.dat-s"
        trivial.write_text("1\n1\n1\n1\n0 1 1 1 1\n1 1 1 1 1\n")
        return self.wall(trivial, 30)

    def solve(self, problem, repeats):
        """The seconds of the fastest run, less those of a run on a problem of size one."""
        return self.wall(problem, repeats) - self.start_up

    def wall(self, problem, repeats):
        def once():
            start = time.perf_counter()
            code = subprocess.run(["csdp", problem], stdout=subprocess.DEVNULL, cwd=self.scratch).returncode
            if code not in (0, 3):
                raise SystemExit(f"csdp {problem} ended with code {code}")
            return time.perf_counter() - start
        return min(once() for _ in range(repeats))
