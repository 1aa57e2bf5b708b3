' A formula that another program wrote as plain DARCY_DP(...) has no link to the add-in, and may
' give #NAME? until it is entered again. This enters it again, unchanged.
'
' It looks at every workbook that is opened, so it changes nothing and does not start Python
' unless it finds such a formula.
Option Explicit
Option Private Module

' On opening, a sheet with more formulas than this is searched only where it shows errors.
Private Const MAX_SEARCHED As Long = 100000
' Excel's mark on a function that it did not know when the file was saved.
Private Const UNKNOWN_MARK As String = "_xludf."

Private functionNames As String

Public Sub HydroBindFormulas(ByVal book As Object, ByRef outcome As HydroMending, ByVal thorough As Boolean)
    Dim found As Collection, sheet As Object, definedName As Object
    Dim onlyFailing As Boolean, hasOtherCode As Boolean, onlyFailingHere As Boolean
    ' A macro or another add-in may have a REYNOLDS of its own, with other arguments. Entering a
    ' call to that again could turn it into a call to ours.
    hasOtherCode = outcome.UsesOtherAddin Or book.HasVBProject
    If hasOtherCode And Not thorough Then Exit Sub
    functionNames = HydroFunctionNames()
    ' A workbook that links to the add-in was saved by an Excel that had bound its formulas.
    onlyFailing = hasOtherCode Or (outcome.IsLinked And Not thorough)

    Set found = New Collection
    If Not onlyFailing Then
        For Each definedName In book.Names
            If NameCalls(definedName) Then found.Add definedName
        Next definedName
    End If
    For Each sheet In book.Worksheets
        ' A calc sheet catches the errors of its calls, so an unbound one does not show #NAME?.
        onlyFailingHere = onlyFailing And Not (thorough And IsCalcSheet(sheet))
        SearchCells FormulaCells(sheet, onlyFailingHere, thorough), onlyFailingHere, found
    Next sheet
    If found.Count = 0 Then Exit Sub
    If hasOtherCode Then
        If Not UserSaysOurs(found.Item(1)) Then Exit Sub
    End If
    EnterAll found, outcome
End Sub

Private Function IsCalcSheet(ByVal sheet As Object) As Boolean
    On Error Resume Next
    IsCalcSheet = (sheet.Range("xlhydro_tab").Worksheet.Name = sheet.Name)
End Function

Private Function UserSaysOurs(ByVal cell As Object) As Boolean
    Dim question As String
    question = "This workbook has macros or uses another add-in, and their functions may have the same names as xlhydro's. If its macros are disabled, choose No and enable them." & vbLf & vbLf
    question = question & "Are the formulas that show #NAME? or are on a calc sheet, such as " & FirstCall(cell.Formula) & " in " & cell.Worksheet.Name & "!" & cell.Address(False, False) & ", meant for xlhydro?"
    UserSaysOurs = (MsgBox(question, vbYesNo + vbDefaultButton2 + vbQuestion, "xlhydro") = vbYes)
End Function

Private Function NameCalls(ByVal definedName As Object) As Boolean
    On Error Resume Next
    NameCalls = (FirstCall(definedName.RefersTo) <> "")
End Function

' SpecialCells fails where there are no such cells, and on a protected sheet.
Private Function FormulaCells(ByVal sheet As Object, ByVal onlyFailing As Boolean, ByVal thorough As Boolean) As Object
    Dim region As Object
    On Error GoTo NoCells
    If sheet.ProtectContents Then
        Set region = sheet.UsedRange
        If region.CountLarge > MAX_SEARCHED Then Exit Function
    ElseIf onlyFailing Then
        Set region = sheet.Cells.SpecialCells(xlCellTypeFormulas, xlErrors)
    Else
        Set region = sheet.Cells.SpecialCells(xlCellTypeFormulas)
        If region.CountLarge > MAX_SEARCHED And Not thorough Then
            Set region = sheet.Cells.SpecialCells(xlCellTypeFormulas, xlErrors)
        End If
    End If
    Set FormulaCells = region
NoCells:
End Function

Private Sub SearchCells(ByVal region As Object, ByVal onlyFailing As Boolean, ByVal found As Collection)
    Dim area As Object, formulas As Variant, r As Long, c As Long
    If region Is Nothing Then Exit Sub
    ' A protected sheet may hide its formulas.
    On Error GoTo Unreadable
    For Each area In region.Areas
        formulas = area.Formula
        If IsArray(formulas) Then
            For r = 1 To UBound(formulas, 1)
                For c = 1 To UBound(formulas, 2)
                    If FirstCall(formulas(r, c)) <> "" Then Consider area.Cells(r, c), onlyFailing, found
                Next c
            Next r
        ElseIf FirstCall(formulas) <> "" Then
            Consider area, onlyFailing, found
        End If
    Next area
Unreadable:
End Sub

Private Sub Consider(ByVal cell As Object, ByVal onlyFailing As Boolean, ByVal found As Collection)
    If Not cell.HasFormula Then Exit Sub
    If onlyFailing Or cell.Worksheet.ProtectContents Then
        If Not ShowsNameError(cell) Then Exit Sub
    End If
    If cell.HasArray Then
        If cell.Address <> cell.CurrentArray.Cells(1, 1).Address Then Exit Sub
    End If
    found.Add cell
End Sub

Private Function ShowsNameError(ByVal cell As Object) As Boolean
    Dim shown As Variant
    shown = cell.Value2
    If IsError(shown) Then ShowsNameError = (CStr(shown) = CStr(CVErr(xlErrName)))
End Function

' The first xlhydro function that a formula calls by its bare name, or "".
Private Function FirstCall(ByVal formula As String) As String
    Dim bracket As Long, word As String
    If Left$(formula, 1) <> "=" Then Exit Function
    bracket = InStr(formula, "(")
    Do While bracket > 0
        word = Replace(WordBefore(formula, bracket), UCase$(UNKNOWN_MARK), "")
        If InStr(functionNames, "|" & word & "|") > 0 Then
            If Not IsQuoted(formula, bracket) Then
                FirstCall = word
                Exit Function
            End If
        End If
        bracket = InStr(bracket + 1, formula, "(")
    Loop
End Function

' Whether a position lies in a text, a quoted sheet name or a table reference's square brackets.
Private Function IsQuoted(ByVal formula As String, ByVal position As Long) As Boolean
    Dim i As Long, depth As Long, quote As String, character As String
    i = 1
    Do While i < position
        character = Mid$(formula, i, 1)
        If quote <> "" Then
            If character = quote Then quote = ""
        ElseIf character = "[" Then
            depth = depth + 1
        ElseIf depth > 0 Then
            If character = "]" Then depth = depth - 1
            ' In a column's name, an apostrophe escapes the next character.
            If character = "'" Then i = i + 1
        ElseIf character = """" Or character = "'" Then
            quote = character
        End If
        i = i + 1
    Loop
    IsQuoted = (quote <> "" Or depth > 0)
End Function

' In capitals, with any "!" before it, so that another workbook's function is not taken for ours.
Private Function WordBefore(ByVal code As String, ByVal position As Long) As String
    Dim start As Long, character As String
    start = position
    Do While start > 1
        character = Mid$(code, start - 1, 1)
        ' Any character outside ASCII can be a part of a name.
        If AscW(character) >= 0 And AscW(character) < 128 Then
            If Not character Like "[A-Za-z0-9_.!]" Then Exit Do
        End If
        start = start - 1
    Loop
    WordBefore = UCase$(Mid$(code, start, position - start))
End Function

Private Function WithoutMarks(ByVal formula As String) As String
    Dim start As Long
    start = InStr(1, formula, UNKNOWN_MARK, vbTextCompare)
    Do While start > 0
        If IsQuoted(formula, start) Then
            start = start + 1
        Else
            formula = Left$(formula, start - 1) & Mid$(formula, start + Len(UNKNOWN_MARK))
        End If
        start = InStr(start, formula, UNKNOWN_MARK, vbTextCompare)
    Loop
    WithoutMarks = formula
End Function

Private Sub EnterAll(ByVal found As Collection, ByRef outcome As HydroMending)
    Dim target As Object, paused As HydroPause
    On Error Resume Next
    HydroPauseExcel paused
    For Each target In found
        If EnteredAgain(target) Then
            outcome.Entered = outcome.Entered + 1
        Else
            outcome.Refused = outcome.Refused + 1
        End If
    Next target
    HydroResumeExcel paused, outcome.Entered > 0
End Sub

Private Function EnteredAgain(ByVal target As Object) As Boolean
    Dim formats() As String, cell As Object, i As Long
    On Error GoTo Refused
    If TypeName(target) = "Name" Then
        target.RefersTo = WithoutMarks(target.RefersTo)
        EnteredAgain = True
        Exit Function
    End If
    If target.HasArray Then Set target = target.CurrentArray
    ReDim formats(1 To target.Count)
    For Each cell In target.Cells
        i = i + 1
        formats(i) = cell.NumberFormat
        ' A formula entered in a cell formatted as text would become text.
        If formats(i) = "@" Then cell.NumberFormat = "General"
    Next cell
    If target.HasArray Then
        EnteredAgain = EnteredAsArray(target)
    Else
        EnteredAgain = EnteredInCell(target)
    End If
    ' Excel also gives a General cell the format of a cell that its formula adds to.
    i = 0
    For Each cell In target.Cells
        i = i + 1
        If cell.NumberFormat <> formats(i) Then cell.NumberFormat = formats(i)
    Next cell
Refused:
End Function

' Formula would put @ before a call that spills. Excel 2019 and older have no Formula2.
Private Function EnteredInCell(ByVal cell As Object) As Boolean
    Const NO_SUCH_PROPERTY As Long = 438
    Dim formula As String
    On Error Resume Next
    formula = cell.Formula2
    If Err.Number = NO_SUCH_PROPERTY Then
        Err.Clear
        cell.Formula = WithoutMarks(cell.Formula)
    ElseIf formula <> "" Then
        cell.Formula2 = WithoutMarks(formula)
    End If
    EnteredInCell = (Err.Number = 0)
End Function

' Through its first cell, which rewrites the whole array: a filter may hide part of the block.
Private Function EnteredAsArray(ByVal block As Object) As Boolean
    Dim formula As String
    On Error Resume Next
    formula = block.Cells(1, 1).Formula
    If formula = "" Then Exit Function
    block.Cells(1, 1).FormulaArray = WithoutMarks(formula)
    If Err.Number <> 0 And Not block.Worksheet.ProtectContents Then
        Err.Clear
        EnterLongArray block, formula
    End If
    EnteredAsArray = (Err.Number = 0)
End Function

' FormulaArray takes at most 255 characters. Replacing the name with itself enters a longer one.
Private Sub EnterLongArray(ByVal block As Object, ByVal formula As String)
    Dim sheet As Object, region As Object, sought As String
    sought = FirstCall(formula) & "("
    If WithoutMarks(formula) <> formula Then sought = UNKNOWN_MARK
    ' Replace reaches the whole sheet from a single cell, so it is given the last cell too. It
    ' reaches every sheet if the Find dialog was left at "Within: Workbook", which Find undoes.
    Set sheet = block.Worksheet
    Set region = Application.Union(block, sheet.Cells(sheet.Rows.Count, sheet.Columns.Count))
    block.Find What:=sought, LookIn:=xlFormulas, LookAt:=xlPart
    region.Replace What:=sought, Replacement:=WithoutMarks(sought), LookAt:=xlPart, MatchCase:=False, SearchFormat:=False, ReplaceFormat:=False
End Sub
