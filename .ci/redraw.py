"""Prints the nine oscillators with other parameters from the paper's ranges. Usage: redraw.py MODEL SEED"""
import json
import random
import re
import sys

model = json.load(open(sys.argv[1]))
draw = random.Random(int(sys.argv[2]))
for subsystem in model["subsystems"].values():
    x, y = subsystem["dynamics"]
    neighbours = sorted(set(re.findall(r"y\d+", subsystem["dynamics"][y])) - {y})
    couplings = "".join(f" + ({draw.uniform(-0.8, 0.8):.2f})*{x}*{other}" for other in neighbours)
    subsystem["dynamics"][y] = f"-{draw.uniform(1, 2):.2f}*{y}*(1 - {x}^2) - {x}{couplings}"
json.dump(model, sys.stdout)
