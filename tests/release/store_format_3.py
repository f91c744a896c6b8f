"""Writes stored/format_3/ as a user would have. Run it with commit a02e0ee on the path."""

import json
import os
import pickle
import sys
import warnings
from pathlib import Path

from click.testing import CliRunner

import siree
from siree.cli.main import siree as command

sys.path.insert(0, str(Path(__file__).parents[1]))
from helpers.observe import what_format_3_holds

CONTACTS = """time,source,target,weight
2024-03-01 09:00+01:00,ann,bo,2
2024-03-01 09:30+01:00,bo,cy,1
2024-03-02 11:00+01:00,bo,di,3
2024-03-03 08:15+01:00,cy,di,1
2024-03-04 17:00+01:00,ann,cy,1
2024-03-05 10:00+01:00,di,ed,2
2024-03-05 12:00+01:00,ann,bo,1
"""
PEOPLE = {
    name: {"role": role, "fee": fee}
    for name, role, fee in zip(
        ["ann", "bo", "cy", "di", "ed"],
        ["guest", "nurse", "nurse", "ill", "ill"],
        [5, 9, 4, 2, 2],
        strict=True,
    )
}
QUICK = {"runs": 100, "effort": 1}


def results():
    timed = siree.read_network("given.csv", timed=True, weights="contacts")
    fixed = siree.read_network("given.csv", weights="contacts")
    # No λ really gives the second its R0, and the last two are beyond later formats' limits.
    models = [
        siree.SIR(r0=0.5, infectious_period="3d", seed_count=1),
        siree.SIR(r0=0.6, infectious_period="1d", repeat_every="30d", seeds=["ann"], nodes=PEOPLE),
        siree.SIR(r0=0.5, infectious_period="3d", latent_period="1e12d", start="2024-03-01"),
        siree.SIR(transmission=0.3, infectious_period="3d", repeat_every="7d", start="9000-01-01"),
    ]
    yield from (timed, *models, *(siree.simulate(timed, model, runs=100) for model in models))
    counting = {"value": "role=ill", "group": "role", "cost": "fee"}
    yield siree.contain(timed, models[1], 9, remove="nodes", **counting, **QUICK)
    yield siree.choose_seeds(timed, models[0], 1, **QUICK)
    model = siree.SIR(r0=0.8, seeds=["ann"], nodes=PEOPLE)
    plan = siree.contain(
        fixed, model, 1e40, cost=dict.fromkeys(PEOPLE, 1e40), remove="nodes", **QUICK
    )
    yield from (plan, plan.confirm(runs=50), siree.predict(fixed, model, group="role"))
    yield siree.promote(fixed, model, 1, **QUICK)
    yield siree.choose_seeds(fixed, siree.SIR(r0=0.8), 1, **QUICK)
    yield siree.compare(fixed, model, [plan, "random"], r0=[0.5, 0.8], **QUICK)


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    os.chdir(Path(__file__).with_name("stored") / "format_3")
    Path("given.csv").write_text(CONTACTS)
    reading = "given.csv --timed --weights contacts --infectious-period 3d --seeds ann"
    for suffix in ("csv", "tsv", "txt", "gml", "graphml", "gexf"):
        outputs = f"--output plan.csv --remaining remaining.{suffix}"
        CliRunner().invoke(command, f"contain {reading} --budget 1 --strategy ring {outputs}")
    CliRunner().invoke(command, "seeds given.csv --budget 2 --output seeds.csv")

    stored = list(results())
    untouched = pickle.dumps(stored)
    Path("held.json").write_text(json.dumps(list(map(what_format_3_holds, stored))) + "\n")
    # Results keep what they have worked out, so they are stored before use and after it.
    Path("results.pickle").write_bytes(untouched)
    Path("used_results.pickle").write_bytes(pickle.dumps(stored, protocol=2))
