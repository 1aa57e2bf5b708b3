"""A package: several calc sheets in one workbook, under a cover.

Its modules:

    adding        `xlhydro add`: a new tab in any workbook
    cover_links   the title blocks that follow the cover, and the cover's register
    list_rows     Add rows
    printing      Prepare to print and Show all rows, with `long_texts`
    accepting     Accept findings
    steps         the changes that Excel or Calc makes to an open workbook, on our behalf
    update/       `xlhydro update`: the tabs of an earlier release, in the present layout
"""
