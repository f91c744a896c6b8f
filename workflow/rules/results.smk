# Names the files of each result, and keeps the list of results for the pages.

from typing import NamedTuple


class Result(NamedTuple):
    category: str
    files: list[str]


RESULTS = {}  # by name, filled in as the rules are defined


def figure(name, category):
    """The report shows the PDF, as it would cut the top off an image taller than the window."""
    return result(name, category, "results/figures", "pdf", "csv", "png", shown="pdf")


def table(name, category):
    return result(name, category, "results/tables", "csv", "md", "tex", shown="html")


def figure_and_table(name, category):
    """For a name such as "studies/doses". All in one folder share the caption of that folder."""
    files = result(name, category, "results", "pdf", "csv", "png", "md", "tex", shown="html")
    labels = {"result": f"{name}, figure"}
    return files | {"pdf": report(files["pdf"], f"../{caption_of(name)}", category, labels=labels)}


def caption_of(name):
    return f"report/{name.partition('/')[0]}.rst"


def result(name, category, folder, *endings, shown):
    """A result's files. They join their category's target, and the report under their caption."""
    files = {ending: f"{folder}/{name}.{ending}" for ending in (*endings, shown)}
    files["provenance"] = f"results/provenance/{name}.json"
    RESULTS[name] = Result(category, list(files.values()))
    caption = f"../{caption_of(name)}"
    return files | {shown: report(files[shown], caption, category, labels={"result": name})}


def named(*categories):
    return [name for name in RESULTS if RESULTS[name].category in categories]


def files_of(names):
    return {name: RESULTS[name].files for name in names}


def categories_of(names):
    return {name: RESULTS[name].category for name in names}
