"""Advises its setting times its argument, after any wait that its settings ask for."""
import json
import sys
import time

for line in sys.stdin:
    asked = json.loads(line)
    time.sleep(asked["settings"].get("wait", 0))
    advice = {"value": asked["settings"]["value"] * float(sys.argv[1]), "zone": "target"}
    print(json.dumps({"advice": [advice for _ in asked["replicates"]]}), flush=True)
