# Every figure and table: what it is made from, and which files it gives.

PRINTED = code.portable(ROOT / "data/printed_table.csv")
CRITERIA = code.portable(ROOT / "data/claims.toml")
IN_PAPER = [line.partition(",")[0] for line in Path(PRINTED).read_text().splitlines()[1:]]

for name in sorted(set(networks.unlisted) - set(IN_PAPER)):
    logger.warning(f"networks.{name} is not used: add it to real_networks or synthetic_networks.")


def checksums(*paths):
    return {Path(path).name: checksum(Path(path)) for path in paths}


SYNTHETIC, REAL, OFFLINE = (config[f"{kind}_networks"] for kind in ("synthetic", "real", "offline"))
EVERY = list(dict.fromkeys(SYNTHETIC + REAL))
GENERATED = [name for name in SYNTHETIC if "nodes" in networks[name]]

# The parts behind each figure. Its drawing is in siree.plots.registry, and its caption in report/.
FIGURES = {
    "fig1": jobs.parts("agreement", SYNTHETIC),
    "fig2": jobs.parts("ranks", SYNTHETIC),
    "fig3": jobs.parts("gains", SYNTHETIC),
    "fig4": jobs.parts("growth", SYNTHETIC),
    "fig5": jobs.parts("gains", REAL),
    "offline_gain": jobs.parts("gains", OFFLINE),
    "simulated_gain": jobs.parts("simulated_gains", EVERY),
    "overstatement": jobs.parts("simulated_gains", EVERY),
    "new_ranks": jobs.parts("ranks", SYNTHETIC),
    "new_gains": jobs.parts("simulated_gains", EVERY),
    "realisations": jobs.parts("realisations", GENERATED),
    "seed_fraction": expand("results/parts/verdicts/{value}.json", value=config["seed_fractions"]),
}
# The script, parts and settings of each table
TABLES = {
    "table1": ("networks_table", [part(name) for name in EVERY], checksums(PRINTED)),
    "offline_networks": (
        "networks_table",
        [part(name) for name in dict.fromkeys(SYNTHETIC + OFFLINE)],
        checksums(PRINTED),
    ),
    "strategy_ratios": (
        "ratios_table",
        jobs.parts("simulated_gains", REAL),
        {"betas": config["summary_betas"]},
    ),
    "optimum": (
        "optimum_table",
        expand("results/parts/optimum/{graph}.json", graph=range(config["optimum_graphs"])),
        {},
    ),
}
PAPER = ["fig1", "fig2", "fig3", "fig4", "fig5", "table1"]
EXTRAS = [name for name, parts in FIGURES.items() if parts and name not in (*PAPER, "offline_gain")]
EXTRAS += ["strategy_ratios", "optimum"]


def results(*names):
    """Every file of these figures and tables."""
    files = []
    for name in names:
        if name in FIGURES:
            files += multiext(f"results/figures/{name}", ".pdf", ".png", ".csv")
        elif name.startswith("claims"):
            files += multiext(f"results/{name}", ".md", ".csv")
        else:
            files += multiext(f"results/tables/{name}", ".csv", ".md", ".tex")
        files.append(f"results/provenance/{name}.json")
    return list(map(str, files))


def evidence(real, fraction=0):
    """The parts that the claims are judged on: those of the paper's own networks."""
    small = [name for name in SYNTHETIC if name in IN_PAPER]
    every = small + [name for name in real if name in IN_PAPER and name not in small]
    return {
        "statistics": [part(name) for name in every],
        "agreement": jobs.parts("agreement", small, fraction),
        "ranks": jobs.parts("ranks", small, fraction),
        "gains": jobs.parts("gains", every, fraction),
        "growth": jobs.parts("growth", small, fraction),
    }


def shown(path, name):
    """Marks a file for `snakemake --report`, under its caption."""
    group = "Paper" if name in PAPER else "Extras" if name in EXTRAS else "Offline"
    category = "Verdicts" if name.startswith("claims") else group
    caption = ROOT / f"workflow/report/{name}.rst"
    return report(path, caption=str(caption), category=category, labels={"result": name})
