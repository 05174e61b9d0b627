"""A rule with a memory: halve the catch after two low assessments in a row."""
import json
import sys


def decide(replicate, settings):
    low = replicate["estimate"]["ssb_ratio"] < settings["trigger"]
    strikes = (replicate["state"] or 0) + 1 if low else 0
    cut = strikes >= 2
    return {
        "value": settings["catch_per_year"] * (0.5 if cut else 1),
        "zone": "trigger" if cut else "target",
        "state": strikes,  # comes back with this replicate's next decision
    }


for line in sys.stdin:
    request = json.loads(line)
    advice = [decide(replicate, request["settings"]) for replicate in request["replicates"]]
    print(json.dumps({"advice": advice}), flush=True)
