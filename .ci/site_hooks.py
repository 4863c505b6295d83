"""MkDocs hooks that adapt the repository's Markdown to the site."""

import re
from pathlib import Path

from mkdocs.structure.files import File

ROOT = Path(__file__).parents[1]
TOP_PAGES = {"README.md": "index.md", "CONTRIBUTING.md": "contributing.md"}
API_PAGES = {f"reference/{package}.md": package for package in ("kb", "cnf", "solvers")}
WITHOUT_SENTENCE_MEMBERS = """
    options:
      filters: ["!^_", "!^(symbols|evaluate)$"]"""


def on_files(files, config):
    for source, page in TOP_PAGES.items():
        text = (ROOT / source).read_text("utf-8").replace("](docs/", "](")
        files.append(File.generated(config, page, content=text))
    return files


def on_page_markdown(markdown, page, **_):
    if page.file.src_uri in API_PAGES:
        return full_reference(markdown, API_PAGES[page.file.src_uri])
    for source, target in TOP_PAGES.items():
        markdown = re.sub(rf"\]\((\.\./)?{re.escape(source)}", f"]({target}", markdown)
    return re.sub(r"(?m)^\|.*", unescape_bars, markdown)


def unescape_bars(row):
    """GitHub needs \\| for a bar in a table's code, where Python-Markdown would show both."""
    return re.sub(r"`[^`]*`", lambda code: code[0].replace("\\|", "|"), row[0])


def full_reference(summaries, package):
    """Replaces each name's summary, as .ci/reference.py wrote it, by its whole docstring."""
    lines, section = [f"# `{package}`"], ""
    for heading, name in re.findall(r"(?m)^(## .*)|^- `(\w+)`", summaries):
        section = heading or section
        lines.append(heading or f"::: {package}.{name}")
        if section == "## Sentences" and name not in ("", "Sentence"):
            lines[-1] += WITHOUT_SENTENCE_MEMBERS
    return "\n\n".join(lines)
