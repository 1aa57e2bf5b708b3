' Check workbook, Report, Copy for a client and Update calc sheets. Python reads a copy of the
' workbook as it stands, so the workbook is neither saved nor changed. ribbon.py is the other end.
Option Explicit
Option Private Module

Private Const LIST_NAME As String = "xlhydro check"
' The list's column of links, and the first of three hidden ones: the workbook, sheet and cell.
Private Const LINK_COLUMN As Long = 3
Private Const TARGET_COLUMN As Long = 6
' Office's msoAutomationSecurityByUI.
Private Const SECURITY_BY_UI As Long = 2

Public Sub HydroCheckWorkbook(ByVal control As Object)
    Dim book As Object, python As Object, location As Variant, table As Variant
    If Not HydroHasWorkbook(control, book) Then Exit Sub
    On Error GoTo Failed
    Set python = HydroBeginWork()
    location = HydroSnapshot(python, book)
    If HydroIsRefusal(location) Then Exit Sub
    table = HydroAwait(python, "check_workbook", Array(location(0), book.Name))
    If HydroIsRefusal(table) Then Exit Sub
    AddLinks HydroShowTable(LIST_NAME, table), table
    HydroEndWork
    Exit Sub
Failed:
    HydroFail "The workbook cannot be checked.", Err.Description
End Sub

Public Sub HydroWriteReport(ByVal control As Object)
    WriteFile control, "report"
End Sub

Public Sub HydroFrozenCopy(ByVal control As Object)
    WriteFile control, "frozen"
End Sub

Public Sub HydroLiveCopy(ByVal control As Object)
    WriteFile control, "live"
End Sub

Public Sub HydroUpdateSheets(ByVal control As Object)
    WriteFile control, "update"
End Sub

Private Sub WriteFile(ByVal control As Object, ByVal what As String)
    Dim book As Object, python As Object, isAgreed As Boolean
    Dim proposal As Variant, chosen As Variant, location As Variant, outcome As Variant
    If Not HydroHasWorkbook(control, book) Then Exit Sub
    On Error GoTo Failed
    Set python = HydroBeginWork()
    proposal = python.suggested_file((what), (book.Name), (book.FileFormat), (book.Path))
    If HydroIsRefusal(proposal) Then Exit Sub
    HydroEndWork
    chosen = Application.GetSaveAsFilename(proposal(0), proposal(1))
    If VarType(chosen) <> vbString Then Exit Sub
    If python.is_taken((chosen)) Then
        isAgreed = (MsgBox(chosen & " already exists. Replace it?", vbYesNo + vbDefaultButton2 + vbExclamation, "xlhydro") = vbYes)
        If Not isAgreed Then Exit Sub
    End If

    Set python = HydroBeginWork()
    location = HydroSnapshot(python, book)
    If HydroIsRefusal(location) Then Exit Sub
    outcome = HydroAwait(python, "write_file", Array(what, location(0), chosen, book.FullName, isAgreed))
    If HydroIsRefusal(outcome) Then Exit Sub
    HydroEndWork
    If what = "update" Then
        OpenUpdate chosen
        HydroShowTable "Update", outcome
        Exit Sub
    End If
    HydroTell outcome(0), IIf(outcome(1), vbExclamation, vbInformation)
    On Error Resume Next
    If what = "report" Then ThisWorkbook.FollowHyperlink chosen
    Exit Sub
Failed:
    HydroFail "The file cannot be written.", Err.Description
End Sub

' Excel runs the macros of a workbook that a macro opens, unless it is told to ask as it usually does.
Private Sub OpenUpdate(ByVal path As String)
    Dim book As Object, security As Long, reason As String
    security = Application.AutomationSecurity
    Application.AutomationSecurity = SECURITY_BY_UI
    On Error Resume Next
    Set book = Application.Workbooks.Open(path, 0)
    reason = Err.Description
    Application.AutomationSecurity = security
    If book Is Nothing Then
        HydroTell path & " was written, but Excel did not open it. " & reason, vbExclamation
    Else
        ' It keeps the original's link to the add-in, but the calls on its new tabs are not bound.
        HydroMendOnOpening book, True
    End If
End Sub

Public Function HydroHasWorkbook(ByVal control As Object, ByRef book As Object) As Boolean
    If HydroIsFromCell(control) Then Exit Function
    Set book = Application.ActiveWorkbook
    HydroHasWorkbook = Not book Is Nothing
    If Not HydroHasWorkbook Then HydroTell "Open a workbook first, and enable editing.", vbInformation
End Function

' As Python answers: its path in an array, or why there is none.
Public Function HydroSnapshot(ByVal python As Object, ByVal book As Object) As Variant
    Dim location As Variant
    If TypeName(Application.Caller) = "Range" Then Exit Function
    location = python.snapshot_path((book.Name), (book.FileFormat))
    HydroSnapshot = location
    If Not IsArray(location) Then Exit Function
    On Error Resume Next
    book.SaveCopyAs location(0)
    If Err.Number <> 0 Then
        HydroSnapshot = "Excel cannot save a copy of " & book.Name & " for xlhydro to read. " & Err.Description
        python.discard (location(0))
    End If
End Function

' A hyperlink cannot name a workbook that has no file, so each leads to itself, and HydroFollow goes on.
Private Sub AddLinks(ByVal sheet As Object, ByRef table As Variant)
    Dim r As Long, link As Object
    For r = 0 To UBound(table, 1)
        If table(r, TARGET_COLUMN + 1) <> "" Then
            Set link = sheet.Cells(r + 1, LINK_COLUMN)
            sheet.Hyperlinks.Add link, "", "'" & LIST_NAME & "'!" & link.Address, "Go to this cell"
        End If
    Next r
    sheet.Columns(TARGET_COLUMN).Resize(, 3).Hidden = True
    sheet.Parent.Saved = True
End Sub

Public Sub HydroFollow(ByVal sheet As Object, ByVal link As Object)
    Dim target As Variant
    If sheet.Name <> LIST_NAME Then Exit Sub
    On Error GoTo Gone
    target = sheet.Cells(link.Range.Row, TARGET_COLUMN).Resize(1, 3).Value2
    Application.Goto Application.Workbooks(target(1, 1)).Worksheets(target(1, 2)).Range(target(1, 3))
    Exit Sub
Gone:
    HydroTell "That cell cannot be shown: its sheet is hidden, or its workbook was closed or renamed.", vbInformation
End Sub
