"""Outside netrel/network, code uses a network's public interface, or `network/internals.py`."""

import ast
import re
from pathlib import Path

import netrel

SOURCE = Path(netrel.__file__).parent
PRIVATE = {name for name in dir(netrel.Network()) if name.startswith("_") and not name.endswith("_")}
USUAL_NAMES = {"net", "network"}


def is_own(node):
    return isinstance(node.value, ast.Name) and node.value.id in ("self", "cls")


def declared(tree):
    """The names of the methods, fields and attributes that a module's own classes have."""
    for node in ast.walk(tree):
        if isinstance(node, ast.FunctionDef):
            yield node.name
        elif isinstance(node, ast.AnnAssign) and isinstance(node.target, ast.Name):
            yield node.target.id
        elif isinstance(node, ast.Attribute) and is_own(node):
            yield node.attr


def intrusions(trees):
    """Uses of a Network's private names. One that another class has too counts only on a `net`."""
    shared = {name for tree in trees.values() for name in declared(tree)}
    for file, tree in trees.items():
        for node in ast.walk(tree):
            if isinstance(node, ast.Attribute) and node.attr in PRIVATE and not is_own(node):
                owner = ast.unparse(node.value).rpartition(".")[2].lstrip("_")
                if node.attr not in shared or owner in USUAL_NAMES:
                    yield f"{file}:{node.lineno}: {ast.unparse(node)}"


def test_nothing_outside_touches_a_private_member():
    files = [file for file in SOURCE.rglob("*.py") if not file.is_relative_to(SOURCE / "network")]
    texts = {file: file.read_text("utf-8") for file in files}
    mention = re.compile(rf"\b({'|'.join(PRIVATE)})\b")  # parsing every file would take seconds
    assert (
        list(intrusions({file: ast.parse(text) for file, text in texts.items() if mention.search(text)}))
        == []
    )


def test_the_search_tells_a_network_from_another_object():
    code = "model._graph; self._net._source; table._source; self._source"
    found = sorted(intrusions({"file": ast.parse(code)}))
    assert found == ["file:1: model._graph", "file:1: self._net._source"]
