"""The pages, the report, and the results that are there for a referee."""

import base64
import html
import re

import pandas as pd
import pytest

import siree
from helpers.places import ROOT

pytestmark = pytest.mark.xdist_group("finished")


def section(project, page, name):
    text = (project.folder / "results" / page).read_text()
    return text.partition(f'<section id="{name}">')[2].partition("</section>")[0]


def picture(project, name):
    return base64.b64encode(project.results()[f"figures/{name}.png"]).decode()


def test_one_page_shows_every_result_with_its_caption(finished):
    results = finished.results()
    page = results["index.html"].decode()
    linked = set(re.findall(r'href="([^#"]+)"', page))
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


def test_a_page_shows_a_result_only_under_its_own_settings(built):
    old = picture(built, "fig1")
    built.run("fig1", "--config", "seed_fraction=0.005", "runs=77")
    new = picture(built, "fig1")
    assert new != old
    for page in ("paper.html", "index.html", "offline.html"):
        shown = section(built, page, "fig1")
        assert re.findall('src="([^"]*)"', shown) == [f"data:image/png;base64,{old}"]
        assert "probability 0.05," in shown

    # As when Snakemake has lost its records, and takes the figure to be up to date.
    (built.folder / "results/paper.html").unlink()
    built.run("paper", "--allowed-rules", "paper")
    shown = section(built, "paper.html", "fig1")
    assert all(part in shown for part in (new, "probability 0.005,", "77 simulated outbreaks"))
    assert "probability 0.05," in section(built, "paper.html", "fig3")


def test_no_caption_takes_its_settings_from_the_configuration():
    assert not [path for path in ROOT.glob("workflow/report/*") if "snakemake." in path.read_text()]


@pytest.mark.parametrize(
    ("page", "claims"),
    [("paper", "claims"), ("index", "claims"), ("offline", "claims_offline")],
)
def test_a_page_has_headings_terms_and_each_claim_beside_its_figure(finished, page, claims):
    text = finished.results()[f"{page}.html"].decode()
    assert all(" " in heading for heading in re.findall("<h3>(.*)</h3>", text))
    assert all(f"<dt>{term}</dt>" in text for term in ("LEI", "DP", "ECP", "RD"))
    rows = pd.read_csv(finished.folder / f"results/{claims}.csv")
    for row in rows.query("figure in ['fig1', 'fig3', 'fig4'] and cases > 0").itertuples():
        claim = f">{row.verdict}</td><td>{html.escape(row.claim)}."
        assert claim in section(finished, f"{page}.html", row.figure)


def test_the_printed_equations_agree_with_our_solver_and_with_figure_1(finished):
    rows = pd.read_csv(finished.folder / "results/tables/printed_equations.csv")
    figure = pd.read_csv(finished.folder / "results/figures/fig1.csv")
    assert rows.as_printed.tolist() == pytest.approx(figure.theory.tolist(), abs=1e-9)
    assert 0 < rows.largest_at_a_node.max() < 1e-9


def test_an_edge_list_is_the_network_behind_the_figures(finished):
    network = siree.read_network(finished.folder / "results/networks/G1.csv")
    row = pd.read_csv(finished.folder / "results/figures/fig1.csv").iloc[0]
    predicted = siree.predict(network, siree.SIR(transmission=row.beta * 0.5), check=False)
    assert predicted.prevalence == pytest.approx(row.theory, abs=1e-9)


def test_the_view_of_small_beta_has_the_gains_of_figure_5(finished):
    def read(name):
        rows = pd.read_csv(finished.folder / f"results/figures/{name}.csv")
        return rows.query("network == 'florentine-families' and beta == 0.2").set_index("strategy")

    gain = read("fig5").gain
    assert read("small_beta").ratio.to_dict() == pytest.approx((gain / gain.lei).to_dict())
