"""Checks that includes only run down the layers of docs/architecture.md, and that folders stay small."""

import re
import sys
from collections import Counter
from pathlib import Path

# A file belongs to the longest prefix that it has, and may include from its own line and those before it.
LAYERS = [
    "base/",
    "lexer/ parser/",
    "verify/",
    "ir/term/",
    "ir/",
    "ir/predicates/",
    "ir/recover/",
    "mappings/",
    "mappings/automorphism/",
    "mappings/families/",
    "rewrite/settings.h",
    "rewrite/derive/",
    "rewrite/nogoods/",
    "rewrite/routes/",
    "rewrite/probe/",
    "rewrite/select/",
    "rewrite/",
    "emit/",
    "emit/print/",
    "emit/lower/",
    "emit/write/",
    "emit/explain/ emit/certificate/",
    "cli/os/",
    "cli/options. cli/pipeline.",
    "cli/minizinc/",
    "cli/race/",
    "cli/commands/",
    "cli/",
]
PREFIXES = {prefix: depth for depth, line in enumerate(LAYERS) for prefix in line.split()}
MOST_SOURCES = 20


def depth_of(path: str) -> int:
    return PREFIXES[max((prefix for prefix in PREFIXES if path.startswith(prefix)), key=len)]


def may_include(path: str, header: str) -> bool:
    # The checker of certificates shares no logic with what it checks, in either direction.
    if header.startswith("verify/"):
        return path.startswith(("verify/", "cli/"))
    return header.startswith(tuple(PREFIXES)) and depth_of(header) <= depth_of(path)


def faults(root: Path) -> list[str]:
    files = sorted({file for prefix in PREFIXES for file in (root / prefix.split("/")[0]).rglob("*.[chly]")})
    found = []
    for file in files:
        path = file.relative_to(root).as_posix()
        for number, line in enumerate(file.read_text().splitlines(), 1):
            match = re.match(r'#include "(.*)"', line)
            if match and not may_include(path, match[1]):
                found.append(f"{path}:{number}: may not include {match[1]}")
    sizes = Counter(file.parent.relative_to(root) for file in files if file.suffix == ".c")
    return found + [f"{folder}/: {size} .c files" for folder, size in sizes.items() if size > MOST_SOURCES]


if __name__ == "__main__":
    sys.exit("\n".join(faults(Path(sys.argv[1] if len(sys.argv) > 1 else "."))) or 0)
