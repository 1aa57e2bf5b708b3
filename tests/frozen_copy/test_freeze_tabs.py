"""A copy of a workbook whose calc sheet has been copied to a second tab."""

import pytest

from tests.templates.copies import copied_as_excel_does
from xlhydro.client_copy import freeze_workbook
from xlhydro.engine import recalculate
from xlhydro.live_copy.selftest import changed
from xlhydro.templates import template_path
from xlhydro.templates.record import calc_tabs
from xlhydro.workbook import Address, Editor, apply_settings, open_workbook

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def job():
    book = copied_as_excel_does(open_workbook(template_path("back-pressure")), "Calc", "Line 2")
    return recalculate(apply_settings(book, {"'Line 2'!length": 80.0})).editor().workbook()


def places(job, name):
    return [tab.area(name).first for tab in calc_tabs(job)]


def copy_of(job, folder, **options):
    copy = freeze_workbook(job, **options)
    assert not copy.failed, list(copy.lines())
    copy.save(folder / "copy.xlsx")
    return open_workbook(folder / "copy.xlsx")


def test_each_frozen_tab_watches_its_own_inputs(job, tmp_path):
    result = recalculate(changed(copy_of(job, tmp_path), {places(job, "flow")[1]: 11.0}))
    first, second = (result.value(cell) for cell in places(job, "status"))
    assert first.startswith("PASS") and second.startswith("OUT OF DATE")


def test_each_live_tab_follows_its_own_inputs(job, tmp_path):
    change = {places(job, "flow")[1]: 11.0}
    ours = recalculate(changed(copy_of(job, tmp_path, live=True), change))
    theirs, cells = recalculate(changed(job, change)), places(job, "line_back_pressure")
    assert [ours.value(at) for at in cells] == pytest.approx([theirs.value(at) for at in cells])
    assert [ours.value(at) == pytest.approx(job.value(at)) for at in cells] == [True, False]


def test_a_frozen_tab_watches_what_feeds_its_inputs_through_a_frozen_result(job, tmp_path):
    editor, size = Editor(job), Address("Line 2", 2, 14)
    editor.set_formula(places(job, "length")[1], "2*Calc!line_back_pressure_")
    editor.set_formula(places(job, "diameter")[1], f'PIPE_ID({size.a1},40,"mm")')
    editor.set_value(size, "DN50")
    copy = copy_of(recalculate(editor.workbook()).editor().workbook(), tmp_path)

    def is_out_of_date(changes):
        status = recalculate(changed(copy, changes)).value(places(job, "status")[1])
        return status.startswith("OUT OF DATE")

    assert not is_out_of_date({places(job, "project")[0]: "Works"})
    assert is_out_of_date({places(job, "flow")[0]: 11.0})
    assert is_out_of_date({size: "DN65"})
