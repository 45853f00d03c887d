"""Models that `actor-control generate` does not make."""
import json
import random


def torus(folder, side, disturbed):
    """Different oscillators with four neighbours each. If disturbed, one is hit once the start has died down."""
    draw = random.Random(1)
    subsystems, initial = {}, {}
    for i in range(side * side):
        row, column = divmod(i, side)
        steps = ((0, 1), (0, -1), (1, 0), (-1, 0))
        neighbours = [(row + down) % side * side + (column + right) % side for down, right in steps]
        coupling = "".join(f" + {draw.uniform(0.1, 0.5):.3f}*x{i}*y{j}" for j in neighbours)
        rate = f"-{draw.uniform(1, 2):.3f}*y{i}*(1 - x{i}^2) - x{i}{coupling}"
        subsystems[f"s{i}"] = {"dynamics": {f"x{i}": f"y{i}", f"y{i}": rate}, "controlled": [f"y{i}"]}
        initial.update({f"{state}{i}": round(draw.uniform(-0.3, 0.3), 3) for state in "xy"})
    disturbances = [{"time": 10, "add": {"x0": 0.7, "y0": 0.3}}] if disturbed else []
    model = {"format": 1, "subsystems": subsystems, "initial": initial, "disturbances": disturbances}
    return write(folder / f"torus-{side}-{len(disturbances)}.json", model)


def spring_ring(folder, size):
    """Different oscillators with linear coupling, whose design needs the refinement with a whole block."""
    draw = random.Random(1)
    subsystems, initial = {}, {}
    for i in range(size):
        springs = "".join(f" + 0.1*(x{j % size} - x{i})" for j in (i - 1, i + 1))
        rate = f"-{draw.uniform(1, 2):.3f}*y{i}*(1 - x{i}^2) - x{i}{springs}"
        subsystems[f"s{i}"] = {"dynamics": {f"x{i}": f"y{i}", f"y{i}": rate}, "controlled": [f"y{i}"]}
        initial[f"x{i}"] = round(draw.uniform(0.2, 0.6), 3)
    return write(folder / f"spring-ring-{size}.json", {"format": 1, "subsystems": subsystems, "initial": initial})


def write(path, model):
    path.write_text(json.dumps(model))
    return path
