"""The network sheet's lists, each with its results and their check by plain formulas."""

from collections.abc import Callable

from xlhydro.templates.kit import curves, pipe
from xlhydro.templates.kit import quantities as of
from xlhydro.templates.kit.formulas import G, plain_to_si
from xlhydro.templates.kit.lists import EditableList
from xlhydro.templates.kit.sheet import CalcSheet
from xlhydro.templates.sheets import network_inputs as given
from xlhydro.templates.sheets import network_parts as parts
from xlhydro.templates.sheets.network_parts import UNPRINTED, Listed, at_end

UNIT, FLOW_UNIT, HEAD_UNIT = "lowest_pressure_unit", "total_demand_unit", "pump_total_head_unit"
SPEED_UNIT = "highest_velocity_unit"
#: The prefix and the title of each list that the sprinklers sheet does not share.
OWN_LISTS = {
    "links": ("link", "Links"),
    "pumps": ("curve", "Pumps"),
    "valves": ("valve", "Control valves"),
}
ARGUMENTS = (
    f'node_list,link_list,net_fluid,net_viscosity,"SI",{pipe.METHOD},net_options,'
    'curve_list,valve_list,equipment_list,"",atmosphere_si'
)

#: A point's key is this times its pump's row, plus its rank by flow. No curve has so many points.
_KEYS_PER_PUMP = 10_000


def _nearest_points(
    rows: EditableList, at: str, points: str, column: Callable[[str, str, str], str]
) -> list[str]:
    """In a pump's row, the positions of the three points of its curve round the flow `at`.

    They may stand anywhere in the list. `column` adds a column that only a pump's own row fills.
    """
    place = rows.calculate("place", "Row", rows.position)
    places = f"(ROW({rows.table})-ROW({rows.prefix}_header)+1)"
    starts, name = f'({rows.column("from")}<>"")*{places}', f'TRIM({rows.cell("pump")}&"")'
    above = f"SUMPRODUCT(MAX({starts}*({places}<={place})))"
    named = f'SUMPRODUCT(MAX({starts}*(TRIM({rows.column("pump")}&"")={name})))'
    owner = rows.calculate("owner", "Row of its pump", f'IF({name}="",{above},{named})')
    flows, flow = rows.column("flow"), rows.cell("flow")

    def count(condition: str) -> str:
        same_pump = f"({rows.calculated('owner')}={owner})"
        return f"SUMPRODUCT({same_pump}*ISNUMBER({flows})*({flows}{condition}))"

    key = f'IF(ISNUMBER({flow}),{_KEYS_PER_PUMP}*{owner}+{count(f"<{flow}")},"")'
    rows.calculate("key", "Key of the point", key)
    rank = f"MAX(0,MIN({count(f'<={at}')}-1,{points}-3))"
    first = column("first", "Key of the first point", f"{_KEYS_PER_PUMP}*{owner}+{rank}")
    return [
        column(
            f"point_{n + 1}",
            f"Row of point {n + 1}",
            f'IF({points}>{n},MATCH({first}+{n},{rows.calculated("key")},0),"")',
        )
        for n in range(3)
    ]


class Lists:
    def __init__(self, sheet: CalcSheet) -> None:
        self.sheet, rows, few = sheet, sheet.rows, max(4, sheet.rows // 5)
        parts.name_faulty_rows(sheet, ARGUMENTS, **OWN_LISTS)
        nodes = sheet.pick(given.NODES, given.US_NODES)
        table = EditableList(sheet, "node", "Nodes", given.NODE_COLUMNS, nodes, rows)
        self.nodes = parts.listed(table, ARGUMENTS, "nodes")
        title = "Links; flow is positive from the first node to the second"
        links = sheet.pick(given.LINKS, given.US_LINKS)
        table = EditableList(sheet, "link", title, given.LINK_COLUMNS, links, rows)
        self.links = parts.listed(table, ARGUMENTS, "links")
        title = "Pumps: each with its nodes on one row, and more points of its curve on the next"
        curve = sheet.pick(given.CURVE, given.US_CURVE)
        table = EditableList(
            sheet, "curve", title, given.CURVE_COLUMNS, curve, max(10, rows // 2), header_lines=3
        )
        self.pumps = parts.listed(table, ARGUMENTS, "pumps")
        for end in ("from", "to"):
            sheet.canvas.name(f"pump_{end}", sheet.canvas.names[f"curve_1_{end}"])
        table = EditableList(sheet, "valve", "Control valves", given.VALVE_COLUMNS, (), few)
        self.valves = parts.listed(table, ARGUMENTS, "valves")
        table = parts.equipment_list(
            sheet, "Equipment, such as coolers and filters", "L/s", "kPa", few
        )
        self.equipment = parts.listed(table, ARGUMENTS, "equipment")
        self._show_nodes()
        self._show_links()
        self._show_pumps()
        self._show_valves()
        parts.show_equipment(self.equipment, FLOW_UNIT)

    def _fall(self, links: Listed) -> str:
        first, second = (at_end(self.nodes, links, end, "head") for end in ("from", "to"))
        return f"({first}-{second})"

    def _show_nodes(self) -> None:
        """What the links bring must equal the demand and K·√p, and a reservoir must keep its head."""
        sheet, nodes = self.sheet, self.nodes
        rows, found = nodes
        head, pressure = found.cell("head"), found.cell("pressure")
        rows.show("head", "Head", head, of.HEAD, f"={HEAD_UNIT}")
        rows.show("pressure", "Pressure", pressure, of.GAUGE, f"={UNIT}")
        rows.show("inflow", "Net inflow", found.cell("net inflow"), of.FLOW, f"={FLOW_UNIT}")
        served = f'OR({nodes.own("plain_demand")}>0,{rows.cell("k_factor")}<>"")'
        low = f'IF(AND({served},{pressure}<minimum_pressure_si),"below the least","")'
        remark = f"IF(ISNUMBER({pressure}),{low},{found.cell('state')})"
        rows.show("remark", "Remark", remark, text=True, width=2)
        lists = (self.links, self.pumps, self.valves, self.equipment)
        brought = "+".join(
            parts.plain_inflow(sheet, rows.cell("id"), links, flows, FLOW_UNIT)
            for links, flows in zip(lists, ("flow", "duty_flow", "flow", "flow"), strict=True)
        )
        inflow = rows.calculate("plain_inflow", "Plain inflow", f"ROUND({brought},12)", "m³/s")
        is_junction = f'{rows.cell("fixed_head")}=""'
        outflow = f"{nodes.own('plain_demand')}+{nodes.own('plain_sprinkler')}"
        wanted = f"IF({is_junction},{outflow},{rows.plain_si('fixed_head')})"
        nodes.compare(f"IF({is_junction},{inflow},{head})", wanted)
        rows.continue_unprinted([UNPRINTED] * 5)
        parts.add_keys(nodes)
        rows.calculate("plain_demand", "Demand", rows.plain_si("demand"), "m³/s")
        gauge = f"density_check*{G}*({head}-{rows.plain_si('elevation')})"
        plain = rows.calculate("plain_pressure", "ρ·g·(H − z)", gauge, "Pa")
        sprayed = f"IF(ISNUMBER({plain}),{rows.plain_si('k_factor')}*SQRT(MAX(0,{plain})),0)"
        rows.calculate("plain_sprinkler", "K·√p", sprayed, "m³/s")
        rows.calculate("plain_served", "At a demand", f'IF({served},{plain},"")', "Pa")

    def _show_links(self) -> None:
        """Each link's loss at its solved flow must equal the fall of head between its ends."""
        links = self.links
        rows, found = links
        flow, fall = found.cell("flow"), self._fall(links)
        rows.show("flow", "Flow", flow, of.FLOW, f"={FLOW_UNIT}")
        rows.show("velocity", "Velocity", found.cell("velocity"), of.VELOCITY, f"={SPEED_UNIT}")
        rows.show("head_loss", "Head loss", found.cell("head loss"), of.HEAD, f"={HEAD_UNIT}")
        bore, v, re, f, k = (links.own(f"plain_{name}") for name in ("bore", "v", "re", "f", "k"))
        in_pipe = f"IF({v}=0,0,({f}*{rows.plain_si('length')}/{bore}+{k})*{v}*ABS({v})/(2*{G}))"
        in_valve = f"1E5/(999.1*{G})*{flow}*ABS({flow})*(3600/{rows.plain_si('kv')})^2"
        # A closed valve holds any head; a check valve only one that would drive the flow backwards.
        holds = (
            f'IF({rows.cell("status")}="closed",TRUE,AND({found.text("state")}="closed",{fall}<=0))'
        )
        shut = f"AND({flow}=0,IF(ISTEXT({found.cell('head loss')}),TRUE,{holds}))"
        loss = f'IF({shut},"any",{in_pipe}+IF({rows.cell("kv")}="",0,{in_valve}))'
        links.compare(fall, rows.calculate("plain_loss", "Plain loss", loss, "m"), 1e-7)
        rows.continue_unprinted([UNPRINTED] * 6)
        for name, heading, column, shared, unit in (
            ("bore", "Bore", "diameter", "bore", "m"),
            ("k", "Sum of K", "k", "sum of K", ""),
        ):
            own = f"IF(ISTEXT({rows.cell(column)}),{found.cell(shared)},{rows.plain_si(column)}+0)"
            rows.calculate(f"plain_{name}", heading, own, unit)
        rows.calculate("plain_v", "4Q/πD²", f"IF({bore}=0,0,4*{flow}/(PI()*{bore}^2))", "m/s")
        rows.calculate("plain_re", "ρvD/μ", f"density_check*ABS({v})*{bore}/viscosity_check")
        self._friction_factor(bore, v, re)

    def _friction_factor(self, bore: str, v: str, re: str) -> None:
        """Hazen-Williams, with EPANET's constants, and Manning as the Darcy factor that loses as much."""
        rows, found = self.links
        wall = rows.cell("roughness")
        material = pipe.listed_roughness(self.sheet, wall, found.cell("roughness"))
        relative = f"IF(ISTEXT({wall}),{material},{rows.plain_si('roughness')})/{bore}"
        rough = rows.calculate("plain_rough", "ε/D", relative)
        factor = pipe.iterated_factor(re, rough)
        by_c = f"2*{G}*10.6668*ABS({found.cell('flow')})^1.852/({wall}^1.852*{bore}^3.871*{v}^2)"
        by_n = f"8*{G}*{wall}^2/({bore}/4)^(1/3)"
        for unit, formula in ((given.HAZEN_WILLIAMS, by_c), (given.MANNING, by_n)):
            factor = f'IF(AND(ISNUMBER({wall}),link_roughness_unit="{unit}"),{formula},{factor})'
        rows.calculate("plain_f", "Darcy factor", f"IF({rows.cell('length')}=0,0,{factor})")

    def _show_pumps(self) -> None:
        """A pump's head is set against a plain parabola through the nearest points of its curve."""
        rows, found = self.pumps
        flow, loss = found.cell("flow"), found.cell("head loss")
        rows.show("duty_flow", "Duty flow", flow, of.FLOW, f"={FLOW_UNIT}")
        across = f'IF(ISNUMBER({loss}),-{loss},"")'
        rows.show("duty_head", "Head across it", across, of.HEAD, f"={HEAD_UNIT}")
        rows.show(
            "shaft_power", "Shaft power", found.cell("shaft power"), of.POWER, "=curve_power_unit"
        )
        rows.show("npsh", "NPSH available", found.cell("NPSH available"), of.HEAD, f"={HEAD_UNIT}")
        rows.show("state", "State", found.cell("state"), text=True)
        rows.continue_unprinted([UNPRINTED] * 10)
        points, speed = (
            found.cell("curve points"),
            f'IF({rows.cell("speed")}="",1,{rows.cell("speed")})',
        )

        def column(name: str, heading: str, formula: str) -> str:
            return rows.calculate(name, heading, f'IF(N({flow})>0,{formula},"")')

        in_si = plain_to_si(self.sheet, "1", "curve_flow_unit", of.FLOW)
        at = column("plain_flow", "Flow on its curve", f"{flow}/{speed}/({in_si})")
        nearest = _nearest_points(rows, at, points, column)

        def through(count: int) -> str:
            x, y = ([rows.cell(name, row) for row in nearest[:count]] for name in ("flow", "head"))
            return curves.polynomial(at, x, y)

        one = f"{rows.cell('head', nearest[0])}*(4-({at}/{rows.cell('flow', nearest[0])})^2)/3"
        read = f"IF({points}=1,{one},IF({points}=2,{through(2)},{through(3)}))"
        by_power = f"{rows.plain_si('power')}/(density_check*{G}*{flow}/{speed})"
        head = (
            f"IF({points}=0,{by_power},{plain_to_si(self.sheet, read, 'curve_head_unit', of.HEAD)})"
        )
        plain = column("plain_head", "Plain head [m]", f"{speed}^2*{head}")
        column("misfit", "Misfit", f"ROUND(ABS({plain}/{self._fall(self.pumps)}+1),8)")

    def _show_valves(self) -> None:
        """An active valve must hold its setting, an open one lose nothing, and a closed one pass nothing."""
        rows, found = valves = self.valves
        flow, state, fall = found.cell("flow"), found.text("state"), self._fall(valves)
        rows.show("flow", "Flow", flow, of.FLOW, f"={FLOW_UNIT}")
        rows.show("head_loss", "Head loss", found.cell("head loss"), of.HEAD, f"={HEAD_UNIT}")
        rows.show("state", "State", state, text=True)
        held = {
            "PRV": at_end(self.nodes, valves, "to", "pressure"),
            "PSV": at_end(self.nodes, valves, "from", "pressure"),
            "PBV": f"density_check*{G}*{fall}",
            "FCV": flow,
        }
        setting = actual = "NA()"
        for kind, quantity in given.VALVE_TYPES.items():
            plain = plain_to_si(
                self.sheet, rows.cell("setting"), rows.cell("setting_unit"), quantity
            )
            setting = f'IF({rows.cell("type")}="{kind}",{plain},{setting})'
            actual = f'IF({rows.cell("type")}="{kind}",{held[kind]},{actual})'
        wanted = rows.calculate(
            "plain_setting", "Must be", f'IF({state}="active",{setting},0)', "SI"
        )
        actual = f'IF({state}="active",{actual},IF({state}="open",ROUND({fall},4),{flow}))'
        valves.compare(rows.calculate("plain_actual", "Is", actual, "SI"), wanted)
