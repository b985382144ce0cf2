"""The source and messages.json agree. Many errors are too rare for any other test to meet."""

import ast
import re
from pathlib import Path

import mdrdisk
from mdrdisk.basics.messages import PLACE, english

TREES = {
    path: ast.parse(path.read_text(encoding="utf-8"))
    for path in Path(mdrdisk.__file__).parent.rglob("*.py")
}
PYTHONS_OWN = r"(Attribute|Index|Type|ctypes\.Win)Error|errors\..*"
MAKERS = r"Message|report\.note|Fault|\w*Error|(field_values\.)?expected"


def literals(node, function):
    """The strings that an argument can be, as far as its function shows."""
    if isinstance(node, ast.IfExp):
        return literals(node.body, function) + literals(node.orelse, function)
    if isinstance(node, ast.Name):
        assignments = (each for each in ast.walk(function) if isinstance(each, ast.Assign))
        earlier = [a for a in assignments if ast.unparse(a.targets[0]) == node.id]
        earlier = sorted((a for a in earlier if a.lineno < node.lineno), key=lambda a: a.lineno)
        return literals(earlier[-1].value, function) if earlier else []
    if isinstance(node, ast.JoinedStr) and " " in ast.unparse(node):
        return [ast.unparse(node)]
    return [node.value] if isinstance(node, ast.Constant) and node.value else []


def uses(tree):
    """Each code that a call gives, with the names of the values that go with it."""
    for function in (node for node in ast.walk(tree) if isinstance(node, ast.FunctionDef)):
        for call in (node for node in ast.walk(function) if isinstance(node, ast.Call)):
            maker = ast.unparse(call.func)
            if re.fullmatch(PYTHONS_OWN, maker) or not re.fullmatch(MAKERS, maker):
                continue
            names = {keyword.arg for keyword in call.keywords}
            if maker == "Fault":  # its values are in a dictionary
                names = {"files", *re.findall(r"'(\w+)':", ast.unparse(function))}
            is_error = maker.endswith("Error")
            for argument in call.args[: 2 if is_error else 1]:
                for code in literals(argument, function):
                    yield code, names
                    if is_error and f"{code}.remedy" in english():
                        yield f"{code}.remedy", names


def faults(tree):
    for code, names in uses(tree):
        if code not in english():
            yield f"{code} is no code"
        elif lacking := {name for name, _ in re.findall(PLACE, english()[code])} - names:
            yield f"{code} lacks {', '.join(lacking)}"


def test_every_message_is_a_code_and_has_its_values():
    assert [(path.name, fault) for path, tree in TREES.items() for fault in faults(tree)] == []
    assert sum(len(list(uses(tree))) for tree in TREES.values()) > 500
    wrong = ast.parse("def f(): report.note('in words'); raise MdrError('too-deep')")
    assert set(faults(wrong)) == {"in words is no code", "too-deep lacks most"}


def test_every_code_is_used():
    nodes = (node for tree in TREES.values() for node in ast.walk(tree))
    strings = {node.value for node in nodes if isinstance(node, ast.Constant)}
    codes = {re.sub(r"\.(remedy|signature)$", "", code) for code in english()}
    assert codes - strings == set()
