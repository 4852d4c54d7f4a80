"""Design the solvents that `--top all` leaves out for their shortcut cost, to see if any would win.

python benchmarks/left_out.py FIRST SECOND [--save DIR]
"""

import argparse
from dataclasses import replace

from azeosynth.studies import Study, Workers, run
from azeosynth.studies.running.pipeline import screen_study
from azeosynth.studies.running.plan import design_tasks
from azeosynth.studies.running.rounds import design_all

if __name__ == "__main__":
    parser = argparse.ArgumentParser()
    parser.add_argument("pair", nargs=2)
    parser.add_argument("--save", help="a folder to resume from")
    given = parser.parse_args()
    feed = {"components": dict.fromkeys(given.pair, 0.5)}
    study = Study.from_dict({"feed": feed, "entrainers": {"optimise_top": "all"}})
    with Workers(save=given.save) as pool:
        designs = run(study, workers=pool, progress=False).to_dict()["designs"]
        best = designs[0]["tac_usd_per_year"]
        left = {each["cas"] for each in designs if each["status"] == "not_designed"}
        tasks = [
            replace(task, rival_cost=best, separation=replace(task.separation, time_limit=20.0))
            for task in design_tasks(study, screen_study(study))
            if task.entrainer and task.entrainer.cas in left
        ]
        found = [each for each in design_all(tasks, pool, True) if each["status"] == "optimal"]
    cheapest = min(found, key=lambda each: each["tac_usd_per_year"])
    print(
        f"{len(tasks)} of {len(designs)} plants were left out, and {len(found)} of those exist. "
        f"The cheapest, with {cheapest['entrainer']}, costs "
        f"{cheapest['tac_usd_per_year'] / best:.2f} times the recommended plant."
    )
