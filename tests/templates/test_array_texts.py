"""In Calc, a text in an add-in's array never equals another until `&""` is added to it."""

import pytest

from tests.templates.sheets import fresh
from xlhydro.formula.syntax import Binary, Call, Constant, Name, Reference, Unary, parse, walk
from xlhydro.functions import CATALOGUE
from xlhydro.review.audit.sites import rules
from xlhydro.templates import TEMPLATES
from xlhydro.workbook import Editor

#: The arguments that a function gives back as they are, and those that it compares.
PASSED_ON = {"IF": slice(1, 3), "IFERROR": slice(2), "INDEX": slice(1), "CHOOSE": slice(1, None)}
COMPARED = dict.fromkeys(("MATCH", "VLOOKUP", "HLOOKUP", "LOOKUP", "COUNTIF", "SUMIF"), slice(2))
COMPARED |= dict.fromkeys(("COUNTIFS", "SUMIFS"), slice(None))
NUMERIC = ("MIN", "MAX", "ABS", "ROUND", "N", "ROW", "SUMPRODUCT")


def is_number(node):
    match node:
        case Constant(value):
            return isinstance(value, float)
        case Binary(operator) | Unary(operator):
            return operator in "+-*/^"
    return isinstance(node, Call) and node.name in NUMERIC


def unsafe_comparisons(book):
    sheet = book.sheets[0].name
    trees = {text: parse(text) for text in {formula.text for formula in book.formulas()}}
    raw_areas = set()

    def is_raw(node, text, in_array=False):
        """Whether it may be a text straight from an array of the add-in."""
        match node:
            case Name(_, name):
                return holds_raw(book.area(name, sheet))
            case Reference():
                return holds_raw(node.area(sheet))
            case Unary("(", inner):
                return is_raw(inner, text, in_array)
            case Call(name, args) if name in PASSED_ON:
                typed = [text[start:end] for start, end in node.arg_spans]
                if name == "IF" and typed[0] == f"ISNUMBER({typed[1]})":
                    args = (None, None, *args[2:])
                return any(is_raw(one, text, in_array) for one in args[PASSED_ON[name]])
        return in_array and isinstance(node, Call) and node.name in CATALOGUE

    def holds_raw(area):
        return bool(area) and any(area.overlap(raw) for raw in raw_areas)

    known = None
    while known != len(raw_areas):  # a cell that repeats such a text is no better
        known = len(raw_areas)
        for one in book.formulas():
            if one.area not in raw_areas and is_raw(trees[one.text], one.text, one.area.size > 1):
                raw_areas.add(one.area)

    trees |= {text: parse(text) for rule in rules(book) for text in rule.formulas}
    for text, tree in trees.items():
        for node in walk(tree):
            sides = ()
            if isinstance(node, Binary) and node.operator in ("=", "<>"):
                sides = (node.left, node.right) if node.left != node.right else ()
            elif isinstance(node, Call) and node.name in COMPARED:
                sides = node.args[COMPARED[node.name]]
            if not any(map(is_number, sides)) and any(is_raw(side, text) for side in sides):
                yield text


@pytest.mark.parametrize("template", TEMPLATES)
def test_no_sheet_compares_one(template):
    assert set(unsafe_comparisons(fresh(template))) == set()


def test_each_way_to_compare_one_is_found():
    unsafe = {
        'INDEX(valve_array_,2,3)="active"',
        'COUNTIF(INDEX(valve_array_,0,3),"open")',
        'MATCH(IFERROR(INDEX(link_array_,2,1),""),node_key_column_,0)',
        'lowest_node_<>"A"',
    }
    book = fresh("network")
    editor, corner = Editor(book), book.area("status").first
    for down, text in enumerate([*unsafe, 'INDEX(valve_array_,2,3)&""="active"']):
        editor.set_formula(corner._replace(row=5000 + down), text)
    assert set(unsafe_comparisons(editor.workbook())) == unsafe
