"""What a program written against an earlier release can see.

Each recorded.json in tests/release/stored/ is what this file prints when the commit of that format
is on the path.
"""

import csv
import dataclasses
import inspect
import json
import os
import sys
import tempfile
import warnings
from pathlib import Path

import networkx as nx
from click.testing import CliRunner

import siree
from siree.cli.main import siree as command

STRATEGIES = ("lei", "dp", "ecp", "rd", "gradient", "exchange")
# Users only receive these.
NEVER_BUILT = ("Comparison", "Containment", "Prediction", "Promotion", "SeedChoice")
FILES = {
    "net.txt": "a b\na c\nb c\nb d\nc d\nc f\nd e\ne f\nf g\ng h\nh i\nh j\nj k\nb a\nl m\n",
    "allowed.csv": "from,to\na,k\na,b\ne,i\nl,c\nb,f\n",
    "timed.csv": "time,from,to\n1,b,c\n2,a,b\n3,b,d\n4,d,e\n5,a,f\n",
    "people.csv": "id,role,fee\na,guest,5\nb,nurse,9\nc,ill,1\nd,ill,2\ne,ill,2\nf,nurse,3\n",
}
COMMANDS = (
    "stats net.txt",
    "stats net.txt --largest-component --skip-rows 1 --delimiter space --columns 2,1 --no-header",
    "predict net.txt --output out.csv",
    "predict net.txt --seeds a,k --transmission 0.4 --recovery 0.9 --time-course out.csv",
    "promote net.txt --budget 2 --strategy LEI --candidates allowed.csv --seed-fraction 0.2",
    *(f"promote net.txt --budget 3 --strategy {s} --rng-seed 4 -o out.csv" for s in STRATEGIES),
)
# Their values depend on the random numbers, or on the default strategy.
LOOSE_COMMANDS = (
    "simulate net.txt --runs 20000 --rng-seed 1 --threads 2",
    "promote net.txt --budget 3 --strategy lei --confirm --runs 20000 -o out.csv",
    "promote net.txt --budget 3 --effort 2 --confirm -o out.csv",
)
# Format 2 added these.
LATER_COMMANDS = (
    "stats net.txt --directed --weights cascade",
    "predict net.txt --directed --weights cascade --seeds a --immune d,e --no-check -o out.csv",
    "contain net.txt --budget 2 --strategy degree --transmission 1 --seeds a -o out.csv",
    "contain net.txt --budget 1 --remove nodes --transmission 1 --seeds k -o out.csv",
    "promote net.txt --budget 1 --transmission 1 --seeds a --candidates allowed.csv -o out.csv",
    "simulate net.txt --transmission 1 --seeds a --immune g --sizes out.csv",
)
# Format 3 added these. In time order they leave out the R0, which that format had wrong.
_SURE = "--timed --transmission 1 --infectious-period 1e12 --start 0"
_PEOPLE = "--nodes people.csv --among role=nurse --value role=ill --cost fee --group role"
THIRD_COMMANDS = (
    "predict net.txt --r0 0.9 --infectious-period 4 --seeds a --no-check -o out.csv",
    "stats timed.csv --timed",
    f"simulate timed.csv {_SURE} --seeds a --repeat-every 7 -o out.csv",
    f"seeds timed.csv {_SURE} --budget 1 --among role=guest,nurse --nodes people.csv -o out.csv",
    f"contain timed.csv {_SURE} --seeds a --remove nodes --budget 10 {_PEOPLE} -o out.csv",
    "compare net.txt --action remove-nodes --budget 1 --strategy ring --transmission 1 --seeds k",
)


def run(line):
    """In the working folder."""
    for name, text in FILES.items():
        Path(name).write_text(text)
    done = CliRunner().invoke(command, [*line.split(), "--json"], catch_exceptions=False)
    seen = {"json": json.loads(done.stdout)}
    if "--timed" in line:
        seen["json"].pop("r0", None)
    if "out.csv" in line:
        header, *rows = csv.reader(Path("out.csv").read_text().splitlines())
        cells = zip(*([_value(cell) for cell in row] for row in rows[:15]), strict=True)
        seen["csv"] = dict(zip(header, map(list, cells), strict=True))
    return seen


def _value(cell):
    return cell if cell.isalpha() or not cell else float(cell)


def flags():
    return {
        name: sorted(flag for p in each.params for flag in (*p.opts, *p.secondary_opts))
        for name, each in command.commands.items()
    }


def signatures():
    plan = siree.promote(nx.path_graph(3), siree.SIR(transmission=0.2), 1, "dp")
    functions = {name: getattr(siree, name) for name in siree.__all__}
    methods = ("confirm", "apply", "plot", "draw", "to_frame")
    functions |= {name: getattr(plan, name) for name in methods if hasattr(plan, name)}
    return {
        name: {p.name: [p.kind.name, _default(p)] for p in inspect.signature(f).parameters.values()}
        for name, f in functions.items()
        if not (isinstance(f, type) and issubclass(f, Exception)) and name not in NEVER_BUILT
    }


def _default(parameter):
    if parameter.default is parameter.empty:
        return "required"
    return "a function" if callable(parameter.default) else repr(parameter.default)


def library():
    graph, model = nx.lollipop_graph(4, 4), siree.SIR(transmission=0.3, seeds=[5])
    prediction, plan = siree.predict(graph, model), siree.promote(graph, model, 2, "gradient")
    course = prediction.time_course()
    return {
        "model": [model.transmission, model.recovery, model.seed_fraction, repr(model.seeds)],
        "default seed fraction": siree.SIR(transmission=0.3).seed_fraction,
        "prevalence": prediction.prevalence,
        "probabilities": list(map(list, prediction.probabilities.items())),
        "course": [course.index.name, *course.columns, *course.iloc[3]],
        "plan": [repr(plan.edges), plan.prevalence_before, plan.prevalence_after, *plan.gains],
        "simulation": list(dataclasses.asdict(siree.simulate(graph, model, runs=9))),
        "confirmation": list(dataclasses.asdict(plan.confirm(runs=9)))[:3],
    }


def what_format_3_holds(stored):
    """Without the R0, for the reason above."""
    held = {} if isinstance(stored, siree.Comparison | siree.SeedChoice) else what_it_holds(stored)
    if hasattr(stored, "to_dict"):
        held["dict"] = {key: value for key, value in stored.to_dict().items() if key != "r0"}
    if getattr(stored, "contacts", None) is not None:
        held["times"] = stored.contacts.time.tolist()
    return json.loads(json.dumps(held, default=str))


def what_it_holds(stored):
    """What a user can read from a public object, as far as JSON can hold it."""
    names = (
        *("labels", "notes", "directed", "weighting", "recovery", "seed_fraction", "seeds"),
        *("prevalence", "standard_error", "runs", "probabilities", "strategy", "edges", "gain"),
        *("simulated_before", "simulated_after", "prevalence_before", "prevalence_after", "gains"),
    )
    held = {name: getattr(stored, name) for name in names if hasattr(stored, name)}
    if isinstance(stored, siree.Containment):
        held["nodes"] = stored.nodes
    if hasattr(stored, "sizes"):
        held["sizes"] = stored.sizes.tolist()
    if hasattr(stored, "time_course"):
        held["course"] = stored.time_course().head(4).to_dict("split")
    if hasattr(stored, "apply"):
        held["columns"], held["applied"] = list(stored.to_frame()), type(stored.apply()).__name__
        stored = stored.apply(as_network=True)
    if isinstance(stored, siree.Network):
        graph = stored.to_networkx()
        held["graph"] = list(graph.nodes(data=True)), list(graph.edges(data=True))
    return json.loads(json.dumps({"type": type(stored).__name__} | held, default=str))


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        later = LATER_COMMANDS if "contain" in command.commands else ()
        third = THIRD_COMMANDS if "compare" in command.commands else ()
        seen = {line: run(line) for line in COMMANDS + later + third + LOOSE_COMMANDS}
    seen |= {"flags": flags(), "signatures": signatures(), "library": library()}
    lines = (f"{json.dumps(key)}: {json.dumps(value)}" for key, value in seen.items())
    sys.stdout.write("{\n" + ",\n".join(lines) + "\n}\n")
