"""Checks the links in the repository's Markdown files and in the API docs.

usage: links.py DOC_DIRECTORY

Run it from the repository's root, after `cargo doc`. Links to other sites are not followed.
"""

import re
import subprocess
import sys
from collections.abc import Iterator
from functools import cache
from html.parser import HTMLParser
from pathlib import Path
from urllib.parse import unquote, urlsplit

from markdown_it import MarkdownIt


class Page(HTMLParser):
    """The links of a page, and the anchors that others may link to."""

    def __init__(self, path: Path) -> None:
        super().__init__()
        self.links: list[str] = []
        self.anchors: set[str] = set()
        self.undefined: list[str] = []
        self.code_depth = 0
        text = path.read_text(encoding="utf-8")
        if path.suffix == ".md":
            headings = re.findall(r"^#+ (.*)", text, re.MULTILINE)
            self.anchors = {re.sub(r"[^\w -]", "", it).lower().replace(" ", "-") for it in headings}
            text = MarkdownIt().enable("table").render(text)
        self.feed(text)

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        self.code_depth += tag == "code"
        for name, value in attrs:
            if value and name == "id":
                self.anchors.add(unquote(value))
            elif value and (tag, name) in [("a", "href"), ("img", "src")]:
                self.links.append(value)

    def handle_endtag(self, tag: str) -> None:
        self.code_depth -= tag == "code"

    def handle_data(self, data: str) -> None:
        if self.code_depth == 0:
            self.undefined += re.findall(r"\[[A-Za-z][^]]*\]", data)


@cache
def page(path: Path) -> Page:
    return Page(path)


def faults(path: Path) -> Iterator[str]:
    if path.suffix == ".md":
        yield from (f"{label} is not defined" for label in page(path).undefined)
    for link in page(path).links:
        url = urlsplit(link)
        target = (path.parent / unquote(url.path)).resolve() if url.path else path
        # rustdoc makes some anchors, such as those of source lines, in a script.
        checks_anchor = path.suffix == ".md" or "manual" in target.parts
        if url.scheme or url.netloc:
            continue
        if not target.exists():
            yield f"{link} does not exist"
        elif url.fragment and checks_anchor and unquote(url.fragment) not in page(target).anchors:
            yield f"{link} has no such section"


def main(doc_directory: Path) -> int:
    markdown = subprocess.check_output(["git", "ls-files", "*.md"], text=True).splitlines()
    html = [doc_directory / "index.html", *doc_directory.glob("manual/**/*.html")]
    paths = [*map(Path, markdown), *html]
    broken = [f"{path}: {fault}" for path in paths for fault in faults(path)]
    links = sum(len(page(path).links) for path in paths)
    print(*broken, f"{links} links in {len(paths)} pages, {len(broken)} broken", sep="\n")
    return 1 if broken else 0


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1])))
