"""Fails if a name has left the public API, and the changelog's upgrade table does not have it.

usage: api.py OLD_DOCS NEW_DOCS CHANGELOG
"""

import re
import sys
from pathlib import Path

MEMBER = re.compile(r'id="(?:method|tymethod|variant|structfield|associatedconstant)\.(\w+)"')
# What follows these headings belongs to other types and traits.
FOREIGN = re.compile(r'id="(?:trait-implementations|deref-methods|foreign-impls|implementors)')


def names(docs: Path) -> set[tuple[str, ...]]:
    """Each item as its module and name, and each member as those and its own name."""
    found: set[tuple[str, ...]] = set()
    for page in docs.rglob("*.*.html"):
        html = page.read_text()
        if 'http-equiv="refresh"' not in html:
            item = (*page.relative_to(docs).parent.parts, page.name.split(".")[1])
            found |= {item, *((*item, name) for name in MEMBER.findall(FOREIGN.split(html)[0]))}
    return found


def main() -> None:
    old, new, changelog = map(Path, sys.argv[1:])
    table = changelog.read_text().split("### Upgrading")[1].split("###")[0]
    listed = set(re.findall(r"\w+", "".join(re.findall(r"^\|(.*?)\|", table, re.MULTILINE))))
    before = names(old)
    gone = before - names(new)
    unlisted = [path for path in gone if path[-1] not in listed and path[:-1] not in gone]
    if unlisted or not before:
        raise SystemExit(f"not in the upgrade table: {sorted(map('::'.join, unlisted))}")
    print(f"of the last release's {len(before)} names, {len(gone)} are gone, as the changelog says")


if __name__ == "__main__":
    main()
