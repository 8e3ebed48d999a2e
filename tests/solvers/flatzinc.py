"""Reads the integer and Boolean part of FlatZinc text, for the engines that come without a front end.

As strict about the order of items as the specification, so that it refuses what a strict solver would."""

import re
from dataclasses import dataclass, field

TOKEN = re.compile(r'%[^\n]*|"[^"]*"|\.\.|::|-?\d+|\w+|\S')
ORDER = ["predicate", "constant", "variable", "constraint", "solve"]


class Refused(Exception):
    """The solver does not read this model."""


@dataclass(eq=False)
class Variable:
    name: str
    domain: range | frozenset | None
    is_bool: bool


@dataclass
class Model:
    """An argument is an int, a bool, a Variable, a range, a frozenset or a list."""
    variables: list = field(default_factory=list)
    constraints: list = field(default_factory=list)  # of a name and its arguments
    outputs: dict = field(default_factory=dict)  # only scalars
    goal: str = "satisfy"
    objective: object = None


class Reader:
    def __init__(self, text):
        self.tokens = [token for token in TOKEN.findall(text) if token[0] != "%"][::-1]
        self.names = {"true": True, "false": False}
        self.model = Model()

    def accept(self, token):
        return self.tokens[-1] == token and self.tokens.pop()

    def items(self, closing):
        found = []
        while not self.accept(closing):
            found.append(self.value())
            self.accept(",")
        return found

    def value(self):
        """A call is a pair, and a name that is not declared is a string."""
        token = self.tokens.pop()
        if token == "[":
            return self.items("]")
        if token == "{":
            return frozenset(self.items("}"))
        if token[-1].isdigit() and token.lstrip("-").isdigit():
            return range(int(token), int(self.tokens.pop()) + 1) if self.accept("..") else int(token)
        return (token, self.items(")")) if self.accept("(") else self.names.get(token, token)

    def annotations(self):
        found = []
        while self.accept("::"):
            found.append(self.value())
        return found

    def declaration(self):
        is_array = self.accept("array")
        while is_array and self.tokens.pop() != "of":
            pass
        is_variable = self.accept("var")
        if not is_variable and self.accept("set"):
            self.accept("of")
        kind = self.value()
        if kind in ("set", "float") or not self.accept(":"):
            raise Refused("only integers and Booleans are read")
        name, notes = self.tokens.pop(), self.annotations()
        domain = None if kind == "int" else range(2) if kind == "bool" else kind
        value = self.value() if self.accept("=") else Variable(name, domain, kind == "bool")
        if getattr(value, "name", None) == name:
            self.model.variables.append(value)
        elif is_variable and kind not in ("int", "bool"):
            self.model.constraints += [("set_in", [item, kind]) for item in (value if is_array else [value])]
        self.names[name] = value
        if "output_var" in notes:
            self.model.outputs[name] = value
        return "variable" if is_variable else "constant"

    def item(self):
        """Returns its kind."""
        if self.accept("predicate"):
            while self.tokens[-1] != ";":
                self.tokens.pop()
            return "predicate"
        if self.accept("constraint"):
            self.model.constraints.append(self.value())
            self.annotations()
            return "constraint"
        if not self.accept("solve"):
            return self.declaration()
        self.annotations()
        self.model.goal = self.tokens.pop()
        self.model.objective = None if self.model.goal == "satisfy" else self.value()
        return "solve"


def read(text, strict=True):
    reader = Reader(text)
    reached = 0
    while reader.tokens:
        position = ORDER.index(reader.item())
        if not reader.accept(";") or (strict and position < reached):
            raise Refused(f"a {ORDER[position]} item is malformed or out of order")
        reached = position
    return reader.model


def printed(solutions, is_complete):
    """What a FlatZinc solver prints for these dictionaries of outputs."""
    blocks = ["".join(f"{name} = {value};\n" for name, value in found.items()) + "-" * 10
              for found in solutions]
    if is_complete:
        blocks.append("=" * 10 if blocks else "=====UNSATISFIABLE=====")
    return "\n".join(blocks or ["=====UNKNOWN====="]) + "\n"
