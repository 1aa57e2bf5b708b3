"""The block of the Y sheet that divides the flow between the two branches."""

from xlhydro.formula.quoting import quote_text
from xlhydro.templates.kit import pipe, styles
from xlhydro.templates.kit import quantities as of
from xlhydro.templates.kit.canvas import fixed
from xlhydro.templates.kit.fluid import COLUMN_DENSITY, GAS
from xlhydro.templates.kit.formulas import (
    G,
    blank_refused,
    errors_as_text,
    from_si,
    hydro_check,
    is_calculated,
    with_decimals,
)
from xlhydro.templates.kit.inputs import ANY, NOT_NEGATIVE, Input, Rule
from xlhydro.templates.kit.lists import Column, EditableList
from xlhydro.templates.kit.results import check
from xlhydro.templates.kit.sheet import CalcSheet
from xlhydro.templates.kit.tables import Table, what_if
from xlhydro.templates.kit.working import Working, difference
from xlhydro.workbook import Area

_ANGLE = Rule("an angle from 0 to 60, or 90", "OR(AND({0}>=0,{0}<=60),{0}=90)")
_COLUMNS = (
    Column("length", "Length", of.LENGTH, "m", NOT_NEGATIVE),
    Column("diameter", "Bore", of.BORE, "mm", kind="either"),
    Column(
        "k",
        "Sum of K",
        rule=NOT_NEGATIVE,
        hint="With the exit's 1, but not the Y itself.",
    ),
    Column("rise", "Rise", of.LENGTH, "m", ANY),
    Column(
        "angle",
        "Angle",
        unit="°",
        rule=_ANGLE,
        hint="How far it turns from the inlet. 0 is straight on.",
    ),
)
_CALL = f'Y_SPLIT(flow_si,split_table,density_used,viscosity_used,"","",{pipe.METHOD})'
_HEADINGS = ("length [m]", "diameter [m]", "k", "dz [m]", "angle", "roughness [m]", "inlet [m]")
_EQUATIONS = "v = 4Q/πD², Re = ρvD/μ, Δp = (f·L/D + K)·ρv²/2"
_ZERO_IF_BLANK = ("k", "rise")
_UNUSED = "split_rows=0"
NOTE = (
    "The branches have the line's roughness and friction method, and end at one pressure. "
    "The Y's loss is by Crane TP-410, as given by the fluids library."
)


class Split:
    """The split is an extra: where it cannot be found it warns, and the rest of the sheet stands."""

    def __init__(self, sheet: CalcSheet) -> None:
        self.sheet = sheet
        title = "Split between the branches (clear both rows to leave it out)"
        example = sheet.pick(
            ((30, 65, 1, 0, 45), (40, 50, 1, 0, 45)), ((100, 2.5, 1, 0, 45), (130, 2, 1, 0, 45))
        )
        self.list = listed = EditableList(sheet, "branch", title, _COLUMNS, example, 2)
        listed.title, helper_cells = "The branches", sheet.helper_cells
        first = listed.next_row_in_use("First branch", after="0")
        second = listed.next_row_in_use("Second branch", after=first)
        third = listed.next_row_in_use("Third branch", after=second)
        sheet.problem(
            listed.title, f"AND({second}>0,{third}>0)", '"a Y has two; clear the other rows"'
        )
        #: Where each branch stands in the list, or 0.
        self.positions = first, second
        self.used = helper_cells.column("Branch in use", [f"=MIN(1,{at})" for at in self.positions])
        helper_cells.helper("Branches in use", f"=SUM({fixed(self.used)})", "split_rows")
        self.si: dict[str, Area] = {}
        self.plain: dict[str, Area] = {}
        for column in _COLUMNS:
            self._read(column)
        rows = zip(*(column.cells() for column in self.si.values()), strict=True)
        body = [[*(f"={cell}" for cell in row), "=roughness_si", "=diameter_si"] for row in rows]
        helper_cells.table("split_table", [_HEADINGS, *body])
        self.flows = what_if(sheet, "Flow in each branch", _CALL, 2)
        self._show_results()

    def _read(self, column: Column) -> None:
        """Bring a column's two values into SI, by the add-in and by plain formulas."""
        sheet, listed, name = self.sheet, self.list, column.name
        blank = "0" if name in _ZERO_IF_BLANK else "NA()"
        sized, unit = column.kind == "either", f"branch_{name}_unit"
        given = {
            at: Input(listed.cell(name, at), "", "", column.quantity, column.rule, sized, unit)
            for at in self.positions
        }

        def value(at: str, formula: str) -> str:
            return f'IF({at}=0,"",IF({given[at].name}="",{blank},{formula}))'

        formulas = [f"={value(at, one.in_si(sheet))}" for at, one in given.items()]
        self.si[name] = sheet.helper_cells.column(f"Branches: {name}", formulas)
        formulas = []
        for (at, one), cell in zip(given.items(), self.si[name].cells(), strict=True):
            place = f'"row "&{listed.sheet_row(at)}&{quote_text(f", {column.heading}: ")}'
            sheet.problem(listed.title, f"ISERROR({cell})", f"{place}&{one.why(sheet)}")
            formulas.append(
                f"={errors_as_text(value(at, one.plainly(sheet, str(cell) if sized else '')))}"
            )
        self.plain[name] = sheet.helper_cells.column(f"Branches: {name}, plain", formulas)

    def _show_results(self) -> None:
        listed, (first, second) = self.list, self.positions
        branch = f"IF({listed.position}={first},1,IF({listed.position}={second},2,NA()))"
        listed.calculate("number", "Branch", branch, number_format="0")
        flow, bore = (
            f"INDEX({fixed(cells)},{branch})" for cells in (self.flows, self.si["diameter"])
        )
        velocity = f"PIPE_VELOCITY({flow},{bore},{blank_refused('velocity_unit')})"
        listed.calculate(
            "flow", "Flow", from_si(self.sheet, flow, "flow_unit", of.FLOW), "=flow_unit"
        )
        listed.calculate("share", "Share", f"{flow}/flow_si", number_format="0.0%")
        listed.calculate("velocity", "Velocity", velocity, "=velocity_unit")
        for name in ("flow", "share", "velocity"):
            listed.name_each_row(name)

    def size_checks(self) -> list[str]:
        """For each branch, OK or the doubts about its size. The line's own size is not repeated."""
        sizes = {at: self.list.cell("diameter", at) for at in self.positions}
        return [
            f'IF({at}=0,"OK",IF({size}&""=diameter&"","OK",{pipe.size_check(size)}))'
            for at, size in sizes.items()
        ]

    def check(self, main: str) -> None:
        calculated = is_calculated(main)
        # The add-in counts the rows of the hidden table, whose first is its heading.
        message = f'SUBSTITUTE({hydro_check(_CALL)}&"","branches: ","")'
        for branch in (1, 2):
            message = f'SUBSTITUTE({message},"row {branch + 1}","branch {branch}")'
        verdict = self.sheet.helper_cells.helper(
            "HYDRO_CHECK",
            f'=IF(OR({_UNUSED},ISERROR({main})),"",IFERROR({message},"check its table"))',
        )
        speeds = ",".join(
            f"4*ABS({flow})/(PI()*{bore}^2)"
            for flow, bore in zip(self.flows.cells(), self.si["diameter"].cells(), strict=True)
        )
        fastest = self.sheet.helper_cells.helper("Fastest branch", f"=IFERROR(MAX({speeds}),0)")
        too_fast = f"AND(NOT({GAS}),{fastest}>maximum_velocity_si)"
        speed = with_decimals(from_si(self.sheet, fastest, "velocity_unit", of.VELOCITY), 2)
        balanced = (
            f'IF({too_fast},"A branch runs at "&{speed}&" "&velocity_unit&", above the greatest '
            'velocity.","Both branches need the same pressure before the Y.")'
        )
        check(
            sheet=self.sheet,
            name="split",
            label="Branch split",
            passes=f'AND({calculated},{verdict}="OK",NOT({too_fast}))',
            remark=f'IF({_UNUSED},"No branches are given.",IF({calculated},IF({verdict}="OK",'
            f"{balanced},{verdict})))",
            moot=_UNUSED,
            height=2,
        )

    def steps(self, working: Working) -> None:
        """The split is right if both branches, by plain formulas, need the same pressure."""
        sheet, plain, used = self.sheet, self.plain, self.used
        sheet.page.caption(
            f"The split, by plain Excel: {_EQUATIONS}; both branches must need the same Δp + "
            f"K_Y·q + ρg·Δz"
        )
        table = Table(sheet.page, 2)
        table.cells("Branch", "", ("Branch 1", "Branch 2"), style=styles.UNIT, width=2)
        flows = table.row_formulas("Q", "m³/s", "{q}", used, {"q": self.flows})
        cells = {"q": flows, **plain}
        factor = pipe.iterated_factor("{re}", "roughness_check/{diameter}")
        loss = "IF({v}=0,0,({f}*{length}/{diameter}+{k})*density_check*{v}*ABS({v})/2)"
        for name, heading, unit, formula, digits in (
            ("v", "v", "m/s", "4*{q}/(PI()*{diameter}^2)", ""),
            ("re", "Re", "", "density_check*ABS({v})*{diameter}/viscosity_check", "#,##0"),
            ("f", "f", "", factor, "0.00000"),
            ("loss", "Δp", "Pa", loss, ""),
        ):
            cells[name] = table.row_formulas(heading, unit, formula, used, cells, digits)
        cells["other"] = sheet.helper_cells.column(
            "The other bore", [f"={cell}" for cell in plain["diameter"].cells()][::-1]
        )
        cells["share"] = table.row_formulas("Share", "", "{q}/flow_check", used, cells, "0.0000")
        cells["junction"] = table.row_formulas("K_Y", "", _junction_k(), used, cells, "0.0000")
        lift = f"{COLUMN_DENSITY.replace('_si', '_check')}*{G}*{{rise}}"
        needs = f"{{loss}}+{{junction}}*velocity_pressure_check+{lift}"
        first, second = table.row_formulas(
            "Pressure needed", "Pa", needs, used, cells, width=2
        ).cells()
        total = f"SUM({flows.a1})"
        apart = [
            difference(first.a1, second.a1),
            f'=IF(COUNT({flows.a1})=2,ROUND({total}/flow_si-1,8),"n/a")',
        ]
        differences = table.cells("Difference", "Δp; ΣQ", apart, "0.0000%")
        working.include(differences, in_use=f"COUNT({fixed(self.flows)})=2")


def _junction_k() -> str:
    """Crane's K for a diverging wye or tee, on the inlet's velocity."""
    area, other, side = "({diameter}/diameter_check)^2", "({other}/diameter_check)^2", "(1-{share})"
    run = f"IF({other}<=0.4,0.4,IF({side}<=0.5,2,0.3)*(2*{side}-1))*{side}^2"
    wye = f"IF({area}<=0.35,IF({{share}}<=0.4,1.1-0.7*{{share}},0.85),IF({{share}}<=0.6,1-0.6*{{share}},0.6))"
    tee, ratio = f"IF({area}<=2/3,1,1+0.3*{{share}}^2)", f"({{share}}/{area})"
    turn = f"IF(OR({{angle}}<=60,{area}<=4/9),1+{ratio}^2-2*{ratio}*COS(RADIANS({{angle}})),1+0.3*{ratio}^2)"
    return f"IF({{angle}}=0,{run},IF({{angle}}<=60,{wye},{tee})*{turn})"
