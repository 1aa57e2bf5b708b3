' The buttons that change the open workbook. Python plans each change from a copy of the workbook,
' as a table of steps: action, sheet, cells and content. calc_package/steps.py says what each does.
Option Explicit
Option Private Module

Public Sub HydroAddSheet(ByVal control As Object)
    Edit control, "add"
End Sub

Public Sub HydroAddRows(ByVal control As Object)
    Edit control, "rows"
End Sub

Public Sub HydroAcceptFindings(ByVal control As Object)
    Edit control, "accept"
End Sub

Public Sub HydroPrepareToPrint(ByVal control As Object)
    Edit control, "print"
End Sub

Public Sub HydroShowAllRows(ByVal control As Object)
    Edit control, "show"
End Sub

Private Sub Edit(ByVal control As Object, ByVal command As String)
    Dim book As Object, python As Object, location As Variant, steps As Variant, r As Long
    Dim paused As HydroPause, remarks As String, reason As String
    If Not HydroHasWorkbook(control, book) Then Exit Sub
    On Error GoTo Failed
    Set python = HydroBeginWork()
    location = HydroSnapshot(python, book)
    If HydroIsRefusal(location) Then Exit Sub
    steps = HydroAwait(python, "plan_edit", Array(location(0), command, control.Tag, book.ActiveSheet.Name, CursorRow()))
    If HydroIsRefusal(steps) Then Exit Sub
    HydroPauseExcel paused
    ' Insert would put in any cells that the user has cut or copied.
    Application.CutCopyMode = False
    For r = 0 To UBound(steps, 1)
        Select Case steps(r, 0)
            Case "add_tab": AddTab python, book, steps(r, 2), steps(r, 3)
            ' Without its count, Add makes as many tabs as are selected.
            Case "new_tab": book.Worksheets.Add(, book.Sheets(book.Sheets.Count), 1).Name = steps(r, 1)
            Case "tell": remarks = steps(r, 3)
            Case Else: Change book.Worksheets(steps(r, 1)), steps(r, 0), steps(r, 2), steps(r, 3)
        End Select
    Next r
    HydroResumeExcel paused, True
    HydroEndWork
    If remarks <> "" Then HydroTell remarks, vbInformation
    Exit Sub
Failed:
    reason = Err.Description
    HydroResumeExcel paused, True
    HydroFail "The workbook cannot be changed. Look it over, and close it without saving if it was changed in part.", reason
End Sub

' A chart sheet has no active cell.
Private Function CursorRow() As Long
    On Error Resume Next
    CursorRow = Application.ActiveCell.Row
End Function

Private Sub AddTab(ByVal python As Object, ByVal book As Object, ByVal place As String, ByVal path As String)
    Dim source As Object
    Set source = Application.Workbooks.Add(path)
    python.discard (path)
    HydroMendOnOpening source
    If place = "first" Then
        source.Worksheets(1).Copy book.Sheets(1)
    Else
        source.Worksheets(1).Copy , book.Sheets(book.Sheets.Count)
    End If
    source.Close False
End Sub

Private Sub Change(ByVal sheet As Object, ByVal action As String, ByVal cells As String, ByVal content As Variant)
    Dim target As Object, earlier As String
    Set target = sheet.Range(cells)
    Select Case action
        Case "value", "formula"
            ' A cell with the text format would show a formula, and not calculate it.
            earlier = target.NumberFormat
            If earlier = "@" Then target.NumberFormat = "General"
            target.Formula = content
            target.NumberFormat = earlier
        Case "heading"
            target.Font.Bold = True
            target.EntireColumn.ColumnWidth = content
            target.EntireColumn.WrapText = True
        Case "clear": target.ClearContents
        Case "insert_rows": target.EntireRow.Insert
        Case "copy": sheet.Range(content).Copy target
        Case "array"
            earlier = sheet.Range(content).Cells(1, 1).Formula
            sheet.Range(content).ClearContents
            ' The array's names grow with cells that are inserted inside it.
            target.Offset(1).Resize(target.Rows.Count - sheet.Range(content).Rows.Count).Insert xlShiftDown
            sheet.Range(cells).FormulaArray = earlier
        Case "wrap"
            target.ShrinkToFit = False
            target.WrapText = True
        Case "row_height": target.RowHeight = content
        Case "hide_rows", "show_rows": target.EntireRow.Hidden = (action = "hide_rows")
        Case "select": Application.Goto sheet.Range(cells)
    End Select
    On Error Resume Next ' Excel has no page setup on a computer with no printer
    Select Case action
        Case "print_rows": sheet.PageSetup.PrintTitleRows = target.EntireRow.Address
        Case "page_break": target.EntireRow.PageBreak = xlPageBreakManual
        Case "no_page_break": target.EntireRow.PageBreak = xlPageBreakNone
    End Select
End Sub
