"""Bringing the cell formats of one workbook into another, whose own formats keep their numbers."""

import copy

from lxml import etree

from xlhydro.workbook.package import Element, local_name, new_child
from xlhydro.workbook.reader import number_setting

#: The lists of a style sheet, in the order that Excel insists on.
_LISTS = (
    *("numFmts", "fonts", "fills", "borders", "cellStyleXfs", "cellXfs", "cellStyles", "dxfs"),
    *("tableStyles", "colors", "extLst"),
)
#: Lower numbers stand for Excel's built-in number formats.
_FIRST_CUSTOM_FORMAT = 164


def style_list(styles: Element, name: str) -> Element:
    """One of a style sheet's lists. It is added in its place if it is missing."""
    if (found := styles.find(f"{{*}}{name}")) is not None:
        return found
    earlier = _LISTS[: _LISTS.index(name)]
    return new_child(styles, name, sum(local_name(child) in earlier for child in styles))


class MergedStyles:
    """Adds the formats of the style sheet `source` to `target`, unless it has them already.

    `cells` and `conditional` give each format's new number by its old one.
    """

    def __init__(self, source: Element, target: Element) -> None:
        self._target = target
        source = copy.deepcopy(source)
        # A font with a scheme would be replaced by that of the other workbook's theme.
        for scheme in list(source.iter("{*}scheme")):
            scheme.getparent().remove(scheme)

        numbers = {
            "numFmtId": {
                code.get("numFmtId"): self._number_format(code.get("formatCode"))
                for code in source.iterfind("{*}numFmts/{*}numFmt")
            },
            "fontId": self._merge(source, "fonts"),
            "fillId": self._merge(source, "fills"),
            "borderId": self._merge(source, "borders"),
        }
        for style in source.iterfind("{*}cellXfs/{*}xf"):
            for attribute, new in numbers.items():
                old = style.get(attribute, "0")
                style.set(attribute, new.get(old, old))
        for code in source.iterfind("{*}dxfs/{*}dxf/{*}numFmt"):
            code.set("numFmtId", self._number_format(code.get("formatCode")))
        self.cells = self._merge(source, "cellXfs")
        self.conditional = self._merge(source, "dxfs")

    def _merge(self, source: Element, name: str) -> dict[str, str]:
        items = source.findall(f"{{*}}{name}/{{*}}*")
        if not items:
            return {}
        parent = style_list(self._target, name)
        present = [_canonical(item) for item in parent.iterfind("{*}*")]
        numbers = {}
        for old, item in enumerate(items):
            if (text := _canonical(item)) not in present:
                present.append(text)
                parent.append(item)
            numbers[str(old)] = str(present.index(text))
        parent.set("count", str(len(present)))
        return numbers

    def _number_format(self, code: str) -> str:
        parent = style_list(self._target, "numFmts")
        for known in parent.iterfind("{*}numFmt"):
            if known.get("formatCode") == code:
                return str(known.get("numFmtId"))
        # A conditional format may have a number that is not in the list.
        taken = (int(number_setting(one, "numFmtId")) for one in self._target.iter("{*}numFmt"))
        number = str(max([_FIRST_CUSTOM_FORMAT - 1, *taken]) + 1)
        new_child(parent, "numFmt", numFmtId=number, formatCode=code)
        parent.set("count", str(len(parent.findall("{*}numFmt"))))
        return number


def _canonical(element: Element) -> bytes:
    return bytes(etree.tostring(element, method="c14n", exclusive=True))
