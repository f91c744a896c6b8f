import base64
import json
import os
import re
import signal
import subprocess
import time
from itertools import pairwise

import pandas as pd
import pytest
from matplotlib.image import imread

from benchmarks.critical_path import critical_path, read_jobs
from siree.kernels.cache import cache_folders

pytestmark = pytest.mark.xdist_group("finished")

BUDGET_GAIN, CONTAINMENT = ("", "lei/", "exchange/", "sampled/"), ("", "sampled/", "betweenness/")


def under(folder, names):
    return {name for name in names if name.startswith(folder)}


def test_a_second_run_does_nothing(built):
    assert "Nothing to be done" in built.run()
    assert "Nothing to be done" in built.run("--config", "mirror=elsewhere", "runs=1000")


def test_a_new_style_only_redraws(built):
    before = built.results()
    built.edit("src/siree/plots/style.mplstyle", "font.size: 9.5", "font.size: 11")
    assert not built.planned()
    assert not under("parts", built.rebuilt("fig3"))
    assert built.results()["figures/fig3.png"] != before["figures/fig3.png"]


@pytest.mark.parametrize(
    ("setting", "reruns"),
    [
        (
            "effort=2",
            {
                "optimum/1of1",
                *(f"budget_gain/florentine-families/{job}1of1" for job in BUDGET_GAIN),
                *(f"containment/florentine-families/{job}1of1" for job in CONTAINMENT),
                "simulated_gains/G1/0.05/1of1",
                "simulated_gains/florentine-families/0.05/1of1",
            },
        ),
        ("networks={G1: {transmission: 3e-1}}", {"growth/G1/0.05/1of1"}),
        ("realisations=3", {"realisations/G1/0.05/1of1"}),
    ],
)
def test_a_setting_reruns_only_what_depends_on_it(built, setting, reruns):
    assert built.planned("--config", setting) == reruns


def test_going_back_to_a_seed_fraction_gives_its_results_again(built):
    before = built.results()["figures/fig1.csv"]
    built.run("fig1", "--config", "seed_fraction=1e-2")
    assert built.results()["figures/fig1.csv"] != before
    assert not under("parts/agreement", built.rebuilt("fig1"))
    assert built.results()["figures/fig1.csv"] == before


def test_adding_and_replacing_a_network(built):
    (file := built.folder / "my edges.csv").write_text("from,to\na,b\nb,c\nc,d\nd,e\n")
    (built.folder / "own.yaml").write_text(
        "real_networks: [florentine-families, mine]\nnetworks: {mine: {file: my edges.csv}}"
    )
    assert all("/mine/" in part for part in built.planned("own.yaml"))
    assert under("parts/gains", built.rebuilt("fig5", "table1", "own.yaml")) == {
        "parts/gains/mine/0.05/1of1.json"
    }
    file.write_text("from,to\na,b\nb,c\nc,d\n")
    os.utime(file, (0, 0))  # as when a backup is restored
    built.run("table1", "own.yaml")
    table = pd.read_csv(built.folder / "results/tables/table1.csv", index_col="network")
    assert table.nodes.to_dict() == {"G1": 30, "florentine-families": 15, "mine": 4}


def test_an_edited_kernel_runs_in_place_of_the_cached_one(built):
    assert list(cache_folders()[-1].glob("siree.simulation.*.kernel"))
    # The cached kernel is in another module, and only calls this one.
    built.edit(
        "src/siree/simulation/random_bits.py", "return kept, stream", "return every(True), stream"
    )
    experiments = {part.split("/")[0] for part in built.planned()}
    assert {"agreement", "simulated_gains"} <= experiments
    assert not {"gains", "ranks", "growth"} & experiments
    built.run("fig1")
    assert (pd.read_csv(built.folder / "results/figures/fig1.csv").simulated == 1).all()


def test_results_are_the_same_bytes_on_one_core_in_another_order(built):
    for target in ("claims", "fig3"):
        built.run(target, "--cores", "1", "-d", "another folder")
    again, first = built.results("another folder"), built.results()
    assert {"claims.md", "figures/fig3.pdf", "provenance/fig3.json"} <= set(again)
    assert again == {name: first[name] for name in again}


def test_plans_that_are_worth_a_job_of_their_own_give_the_same_results(built):
    part = "parts/gains/G1/0.05/1of1.json"
    before = json.loads(built.results()[part])
    built.edit("workflow/support/sizing.py", "return 5 * self.planning()", "return 5")
    assert built.rebuilt(f"results/{part}") == {"parts/plans/G1.json", part}
    assert json.loads(built.results()[part])["rows"] == before["rows"]


def test_a_killed_run_resumes_to_the_same_results(fresh, finished):
    script, last_line = "workflow/scripts/measure_agreement.py", "betas, runs))\n"
    stall = """
import os, time
if os.environ.get("STALL"):
    open(job.output.part, "w").close()
    time.sleep(600)
"""
    fresh.edit(script, last_line, last_line + stall)
    part = fresh.folder / "results/parts/agreement/G1/0.05/1of1.json"
    options = {"env": os.environ | {"STALL": "1"}, "stderr": subprocess.DEVNULL}
    with subprocess.Popen(
        fresh.command("fig1"), cwd=fresh.folder, start_new_session=True, **options
    ) as run:
        while run.poll() is None and not (part.exists() and part.stat().st_size == 0):
            time.sleep(0.05)
        os.killpg(run.pid, signal.SIGKILL)
    fresh.run("fig1", "--unlock")
    fresh.run("fig1")
    for name in ("figures/fig1.csv", "figures/fig1.png"):
        assert fresh.results()[name] == finished.results()[name]


def test_a_failed_job_leaves_its_traceback_and_no_output(built):
    built.edit("workflow/scripts/draw_agreement.py", "paper.agreement(", "{}['a slip'](")
    assert built.run("fig1", succeeds=False).endswith("- KeyError: 'a slip'\n")
    log = (built.folder / "logs/draw/fig1.log").read_text()
    assert "Traceback" in log
    assert "KeyError: 'a slip'" in log
    assert not under("figures/fig1", built.results())


def test_provenance_reaches_back_to_the_data(finished):
    provenance = json.loads(finished.results()["provenance/fig5.json"])
    assert provenance["datasets"]["florentine-families"]["source"].startswith("networkx.")
    step = provenance["steps"]["gains/florentine-families/0.05/1of1"]
    assert step["after"] == ["bundled/florentine-families"]
    assert step["settings"]["betas"] == [0.2, 1, 2]
    assert {"siree", "code_sha256", "numba", "python"} <= set(step["versions"])


def test_a_run_prints_a_line_for_each_job_and_says_where_the_results_are(finished):
    lines = finished.printed[finished.printed.index("[1/") :].strip().splitlines()
    jobs = [line for line in lines if line.startswith("[")]
    assert jobs[-1].startswith(f"[{len(jobs)}/{len(jobs)}]")
    ready, closing = (line for line in lines if line and line not in jobs)
    assert ready.endswith(f"are ready: open {finished.folder}/results/paper.html")
    assert closing == lines[-1]
    assert closing.endswith(f"open {finished.folder}/results/index.html")


def test_the_paper_is_measured_before_any_extra(finished):
    started = re.findall(r"Measuring results/parts/(\w+)", finished.printed)
    of_paper = [name in ("agreement", "ranks", "gains", "growth") for name in started]
    assert of_paper == sorted(of_paper, reverse=True)


def test_one_page_shows_every_result_with_its_caption(finished):
    results = finished.results()
    page = results["index.html"].decode()
    linked = set(re.findall(r'(?:href|src)="([^#"]+)"', page))
    beside = {
        name for name in results if not re.search("^parts/|offline|^(index|paper|extras)", name)
    }
    assert linked == beside
    assert "<strong>Figure 1.</strong>" in page
    assert "1000 simulated outbreaks" in page
    for table in ("tables/table1.html", "claims.html"):
        assert results[table].decode() in page


def test_the_report_holds_figures_table_and_verdicts(built):
    built.run("--report", "report.html")
    page = (built.folder / "report.html").read_text()
    assert "Figure 5." in page
    results = built.results()
    figures = [name for name in results if name.endswith(".pdf")]
    assert len(figures) >= 11
    for name in (*figures, "tables/table1.html", "claims.html"):
        assert base64.b64encode(results[name]).decode() in page


def test_no_label_runs_off_its_figure(finished):
    for path in finished.folder.glob("results/figures/*.png"):
        pixels = imread(path)
        assert pixels[[0, -1]].min() == pixels[:, [0, -1]].min() == 1, path.name


def test_the_critical_path_runs_from_a_network_to_a_result(finished):
    jobs = read_jobs(finished.folder)
    chain = critical_path(jobs)
    timed = [path for path in finished.folder.glob("logs/**/*.tsv") if path.parent.name != "gather"]
    assert len(jobs) == len(timed)
    assert not jobs[chain[0]].after
    assert all(first in jobs[second].after for first, second in pairwise(chain))
    assert sum(jobs[name].seconds for name in chain) > max(job.seconds for job in jobs.values())
