"""The settings that a chart of Excel 2007, or of XlsxWriter, leaves out because they are off.

The standard says that they are then on, and Calc follows it in a file that another program wrote. So
a chart that is moved into such a file would gain smoothed lines and stray labels.
"""

from xlhydro.workbook.charts import chart_parts
from xlhydro.workbook.editor import Editor
from xlhydro.workbook.package import local_name, new_child

_AXIS = (
    "axId scaling delete=0 axPos majorGridlines minorGridlines title numFmt majorTickMark=out "
    "minorTickMark=none"
)
_PLOT = "barDir grouping scatterStyle varyColors=0"
_SERIES = "idx order tx spPr"
#: The first children of each element, in their order, with the value of each one that must be stated.
_CHILDREN = {
    "chartSpace": "date1904 lang roundedCorners=0",
    "chart": "title autoTitleDeleted=0 plotArea legend plotVisOnly=0 dispBlanksAs=gap",
    "scatterChart": _PLOT,
    "barChart": _PLOT,
    "scatterChart/ser": f"{_SERIES} marker dPt dLbls trendline errBars xVal yVal smooth=0",
    "barChart/ser": f"{_SERIES} invertIfNegative=0",
    "dLbls": "dLbl numFmt spPr txPr dLblPos showLegendKey=0 showVal=0 showCatName=0 showSerName=0 "
    "showPercent=0 showBubbleSize=0",
    "valAx": _AXIS,
    "catAx": _AXIS,
    "title": "tx layout overlay=0",
    "legend": "legendPos legendEntry layout overlay=0",
}


def state_chart_defaults(editor: Editor) -> None:
    for root in map(editor.xml, chart_parts(editor.book.package)):
        for path, children in _CHILDREN.items():
            steps = "/".join(f"{{*}}{step}" for step in path.split("/"))
            for element in [root] if path == "chartSpace" else root.findall(f".//{steps}"):
                position = 0
                for name, _, value in (child.partition("=") for child in children.split()):
                    present = sum(local_name(child) == name for child in element)
                    if value and not present:
                        new_child(element, name, position, val=value)
                    position += present or bool(value)
