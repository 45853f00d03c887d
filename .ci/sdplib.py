"""Checks the sdp command against SDPLIB's published answers. Usage: sdplib.py FOLDER PROGRAM..."""
import csv
import json
import subprocess
import sys

folder, *program = sys.argv[1:]
wrong = 0
for name, expected in list(csv.reader(open(f"{folder}/optima.tsv"), delimiter="\t"))[1:]:
    answer = json.loads(subprocess.run([*program, "sdp", f"{folder}/{name}.dat-s"], stdout=subprocess.PIPE).stdout)
    if "infeasible" in expected:
        is_right = answer["status"] == expected.replace(" ", "-")
    else:
        is_solved = answer["status"] in ("optimal", "near-optimal")
        is_right = is_solved and abs(answer["objective"] / float(expected) - 1) <= 1e-5
    print("right" if is_right else "WRONG", name, expected, answer)
    wrong += not is_right
sys.exit(wrong)
