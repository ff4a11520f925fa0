#!/usr/bin/env python3
"""Prints the licence of every crate that is built into the program for one target.

usage: scripts/licences.py TARGET [CARGO_FLAG...]
"""

import json
import re
import subprocess
import sys
from collections import defaultdict
from pathlib import Path

LICENCE_FILE = re.compile(r"licen[cs]e|copying|copyright|notice|unlicense", re.IGNORECASE)


def cargo(*arguments: str) -> str:
    return subprocess.run(["cargo", *arguments, "--locked"], check=True, stdout=subprocess.PIPE, text=True).stdout


def licence_texts(folder: Path) -> list[str]:
    found = [path for path in sorted(folder.iterdir()) if LICENCE_FILE.match(path.name)]
    files = [file for path in found for file in (sorted(path.rglob("*")) if path.is_dir() else [path]) if file.is_file()]
    return [file.read_text(encoding="utf-8", errors="replace").strip() for file in files]


def main() -> None:
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    target, *flags = sys.argv[1:]
    tree = cargo("tree", "--target", target, "--edges", "normal,no-proc-macro", "--prefix", "none", *flags)
    built_in = {" ".join(line.split()[:2]) for line in tree.splitlines()[1:]}
    packages = json.loads(cargo("metadata", "--format-version", "1", "--filter-platform", target))["packages"]

    print("Cipherloop is built with Rust's standard library (MIT OR Apache-2.0), and with these crates.\n")
    crates_by_text: defaultdict[str, list[str]] = defaultdict(list)
    for package in packages:
        name = f"{package['name']} v{package['version']}"
        if name in built_in:
            print(f"{name}: {package['license'] or 'see its text below'}. {package['repository'] or ''}".strip())
            for text in licence_texts(Path(package["manifest_path"]).parent):
                crates_by_text[text].append(name)
    for text, crates in crates_by_text.items():
        print(f"\n{'=' * 80}\nFrom {', '.join(crates)}:\n\n{text}")


if __name__ == "__main__":
    main()
