"""What the network and sprinklers sheets share: their calls, equipment, map and check of the nodes."""

from typing import NamedTuple

from xlhydro.functions.networks.drawing import FLOW, PRESSURE, STATE, VELOCITY
from xlhydro.functions.networks.joining import NODE_TABLES
from xlhydro.functions.networks.results import LINK_ROW, NODE_ROW
from xlhydro.templates.kit import charts, drawing, network_map, styles
from xlhydro.templates.kit import quantities as of
from xlhydro.templates.kit.formulas import plain_to_si
from xlhydro.templates.kit.lists import Column, EditableList, Results, Rows
from xlhydro.templates.kit.network_map import NetworkMap, Shown
from xlhydro.templates.kit.paper import Paper
from xlhydro.templates.kit.row_faults import name_the_row
from xlhydro.templates.kit.sheet import CalcSheet
from xlhydro.templates.kit.working import difference
from xlhydro.templates.record import ROWS_NEEDED

PAPER = Paper((70, 80, 62, 56, 92, 74, 58, 54, 54, 56, 58, 58, 62, 66), label_columns=4)
ENDS = (Column("from", "From", kind="text"), Column("to", "To", kind="text"))
STATUS = Column("status", "Status", kind="text", options=("open", "closed"))
#: The prefix and the title of each list that both sheets have, by its argument's name.
SHARED_LISTS = {"nodes": ("node", "Nodes"), "equipment": ("equipment", "Equipment")}
#: The width of a column that is not printed.
UNPRINTED = 80
#: The least number of nodes and links that a map has room for, and the most that it labels.
_MAP_ROOM, _MAP_LABELS = 60, 24


class Listed(NamedTuple):
    """A list, and the results for its rows."""

    rows: EditableList
    found: Results

    def own(self, name: str) -> str:
        """In a row's formula, its cell of a column that is added earlier or later."""
        return f"INDEX({self.rows.calculated(name)},{self.rows.position})"

    def compare(self, value: str, wanted: str, noise: float = 1e-10) -> None:
        """Add the column that the independent check reads."""
        apart = f'IF({wanted}&""="any",0,{difference(value, wanted, noise)[1:]})'
        self.rows.calculate("difference", "Difference", apart, number_format="0.0000%")


def listed(rows: EditableList, arguments: str, table: str) -> Listed:
    """`arguments` are those of the network functions, and `table` is the one that `rows` is."""
    columns = NODE_ROW if table in NODE_TABLES else LINK_ROW
    return Listed(rows, Results(rows, rows.prefix, f'NETWORK_ROWS({arguments},"{table}")', columns))


def name_faulty_rows(sheet: CalcSheet, arguments: str, **lists: tuple[str, str]) -> None:
    """`lists` has the prefix and the title of each list besides the nodes and the equipment."""
    lists |= SHARED_LISTS
    for name in ("node", "link"):  # a pump's efficiency is read only for the links' results
        name_the_row(sheet, name, f'NETWORK_ROWS({arguments},"{name}s")', lists)


def add_keys(nodes: Listed) -> None:
    """A column of the ids as text, for `at_end`. Calc's MATCH finds no text in an add-in's array."""
    nodes.rows.calculate("key", "Id", f'TRIM({nodes.rows.cell("id")}&"")', text=True)


def at_end(nodes: Listed, links: Listed, end: str, result: str) -> str:
    """In a link's row, a result of the node at its `end`, which is "from" or "to"."""
    row = f'MATCH(TRIM({links.rows.cell(end)}&""),{nodes.rows.calculated("key")},0)'
    return nodes.found.cell(result, row)


def plain_inflow(sheet: CalcSheet, node: str, links: Listed, flows: str, unit: str) -> str:
    """What `links` bring to a node, in m³/s, from their column `flows`, which is in `unit`."""
    into, out = (f'(TRIM({links.rows.column(end)}&"")=TRIM({node}&""))' for end in ("to", "from"))
    return plain_to_si(
        sheet, f"SUMPRODUCT({into}-{out},{links.rows.calculated(flows)})", unit, of.FLOW
    )


def equipment_list(
    sheet: CalcSheet, title: str, flow_unit: str, loss_unit: str, rows: int, example: Rows = ()
) -> EditableList:
    columns = (
        Column("id", "Equipment", kind="text"),
        *ENDS,
        Column("design_flow", "Design flow", of.FLOW, flow_unit),
        Column(
            "design_loss", "Design loss", of.LOSS, loss_unit, hint="Its loss at the design flow."
        ),
        STATUS,
    )
    return EditableList(sheet, "equipment", title, columns, example, rows, header_lines=3)


def show_equipment(equipment: Listed, flow_unit: str) -> None:
    """Its results, and the check that its loss goes with the square of its flow."""
    rows, found = equipment
    flow, loss = found.cell("flow"), found.cell("pressure loss")
    rows.show("flow", "Flow", flow, of.FLOW, f"={flow_unit}")
    rows.show("share", "Of design flow", found.cell("share of design flow"), number_format="0.0%")
    rows.show("loss", "Loss", loss, of.LOSS, "=equipment_design_loss_unit")
    square = f"{rows.plain_si('design_loss')}*{flow}*ABS({flow})/{rows.plain_si('design_flow')}^2"
    closed = f'OR({found.text("state")}="closed",ISTEXT({loss}))'
    plain = f'IF(AND({flow}=0,{closed}),"any",{square})'
    equipment.compare(loss, rows.calculate("plain", "Plain loss", plain, "Pa"), 1e-3)


def draw_map(sheet: CalcSheet, arguments: str, units: dict[int, str], height: int) -> None:
    """The map, `height` rows high. `units` names the cells with the units of the lists' results."""
    room = min(max(_MAP_ROOM, sheet.rows + sheet.rows // 2), network_map.MOST_LIVE)
    call = f"NETWORK_MAP({arguments})"
    points = sheet.helper_cells.table_call(call, room + 2, STATE + 1)
    sheet.canvas.name("map_points", points)
    shown = {
        PRESSURE: Shown(units[PRESSURE], lambda p: f"{p}*node_pressure_factor+node_pressure_zero"),
        FLOW: Shown(units[FLOW], lambda flow: f"{flow}*link_flow_factor"),
        VELOCITY: Shown(units[VELOCITY], lambda speed: f"{speed}*link_velocity_factor"),
    }
    last = str(room + 2)
    is_cut = f'{network_map.at(last, 0)}&{network_map.at(last, FLOW)}<>""'
    sheet.helper_cells.helper("Rows for the map", f"=IF({is_cut},ROWS({call})-1,0)", ROWS_NEEDED)
    remedy = charts.MAKE_ROOM if room < network_map.MOST_LIVE else "The results are complete."
    caption = sheet.canvas.area(sheet.page.row, sheet.page.left, sheet.page.width)
    sheet.canvas.restyle_if(caption, f"{ROWS_NEEDED}>0", styles.ALARM)
    sheet.page.caption(
        f'=IF({is_cut},"The map is incomplete: it has room for {room} nodes and {room} links. '
        f'{remedy}","Map: pressures in "&{units[PRESSURE]}&", and flows in "&{units[FLOW]}&'
        '" in italics")'
    )
    area = charts.reserve(sheet.page, height)
    cells = drawing.on_sheet(sheet, "Map")
    picture = NetworkMap(cells, shown, nodes=room, links=room, labels=_MAP_LABELS, is_cut=is_cut)
    drawing.place(sheet, area, picture.chart(drawing.size_of(sheet, area)), network_map.DESCRIPTION)
