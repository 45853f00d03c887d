"""Runs the two programs that the benchmarks compare."""
import functools
import json
import os
import subprocess
import time
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent


@dataclass
class Run:
    """One finished command of the product."""
    folder: Path
    wall: float
    peak_bytes: int
    processor: float

    @functools.cached_property
    def result(self):
        return json.loads((self.folder / "result.json").read_text())

    @property
    def seconds(self):
        return self.result["run"]["seconds"]


class Product:
    """The Release build, which is what `dotnet run -c Release` starts."""

    def __init__(self, scratch):
        self.scratch, self.runs = scratch, 0
        project = ROOT / "src" / "ActorControl.Cli"
        subprocess.run(["dotnet", "build", "-c", "Release", project], check=True, stdout=subprocess.DEVNULL)
        self.command = ["dotnet", str(project / "bin" / "Release" / "net10.0" / "actor-control.dll")]

    def output(self, *arguments):
        return subprocess.run([*self.command, *map(str, arguments)], check=True, capture_output=True, text=True).stdout

    def network(self, size):
        """A model of different Van der Pol subsystems with three neighbours each."""
        path = self.scratch / f"network-{size}.json"
        if not path.exists():
            path.write_text(self.output("generate", "van-der-pol", "--size", size, "--topology", "random", "--seed", 1))
        return path

    def run(self, *arguments):
        """Runs a command that must succeed, so that no figure comes from a design that was not certified."""
        self.runs += 1
        folder = self.scratch / f"run-{self.runs}"
        start = time.perf_counter()
        process = subprocess.Popen([*self.command, *map(str, arguments), "--out", folder],
                                   stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        _, status, usage = os.wait4(process.pid, 0)
        if status:
            raise SystemExit(f"actor-control {' '.join(map(str, arguments))} ended with code {os.waitstatus_to_exitcode(status)}")
        return Run(folder, time.perf_counter() - start, usage.ru_maxrss * 1024, usage.ru_utime + usage.ru_stime)

    def median(self, *arguments, key=lambda run: run.wall, repeats=3):
        return sorted((self.run(*arguments) for _ in range(repeats)), key=key)[repeats // 2]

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
