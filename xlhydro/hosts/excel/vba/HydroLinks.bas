' Makes a workbook from another computer or another program use this copy of the add-in.
Option Explicit
Option Private Module

Private Const ADDIN_FILE As String = "xlhydro.xlam"

' What one mending did, and what it could not do.
Public Type HydroMending
    Relinked As Long
    Entered As Long
    Refused As Long
    IsLinked As Boolean
    UsesOtherAddin As Boolean
End Type

' Silent unless something is left broken, and no reason to be asked to save on closing.
Public Sub HydroMendOnOpening(ByVal book As Object, Optional ByVal thorough As Boolean = False)
    Dim outcome As HydroMending, wasSaved As Boolean
    If book.IsAddin Then Exit Sub
    wasSaved = book.Saved
    Relink book, outcome
    HydroBindFormulas book, outcome, thorough
    If wasSaved And Not book.Saved Then book.Saved = True
    If outcome.Refused > 0 Then HydroTell Refusal(book), vbExclamation
End Sub

Public Sub HydroMendOnRequest(ByVal book As Object)
    Dim outcome As HydroMending
    Relink book, outcome
    HydroBindFormulas book, outcome, True
    If outcome.Refused > 0 Then
        HydroTell Refusal(book), vbExclamation
    Else
        HydroTell "Links pointed at this copy of xlhydro: " & outcome.Relinked & vbLf & "Formulas entered again: " & outcome.Entered, vbInformation
    End If
End Sub

Private Function Refusal(ByVal book As Object) As String
    Refusal = "Some xlhydro formulas in " & book.Name & " could not be connected to the add-in, and will not calculate." & vbLf & vbLf & "Unprotect its sheets, then press Repair links on the xlhydro tab."
End Function

' Excel saves a call with the full path of the add-in, which is another on each computer.
Private Sub Relink(ByVal book As Object, ByRef outcome As HydroMending)
    Dim sources As Variant, source As Variant
    sources = book.LinkSources(xlExcelLinks)
    If Not IsArray(sources) Then Exit Sub
    For Each source In sources
        If LCase$(FileNameOf(source)) = ADDIN_FILE Then
            outcome.IsLinked = True
            If Not IsThisCopy(source) Then
                If Repointed(book, source) Then
                    outcome.Relinked = outcome.Relinked + 1
                Else
                    outcome.Refused = outcome.Refused + 1
                End If
            End If
        ElseIf LCase$(source) Like "*.xla" Or LCase$(source) Like "*.xlam" Then
            outcome.UsesOtherAddin = True
        End If
    Next source
End Sub

Private Function FileNameOf(ByVal location As String) As String
    FileNameOf = Mid$(location, InStrRev(Replace(location, "/", "\"), "\") + 1)
End Function

Private Function IsThisCopy(ByVal location As String) As Boolean
    IsThisCopy = (LCase$(location) = LCase$(ThisWorkbook.FullName) Or LCase$(location) = ADDIN_FILE)
End Function

Private Function Repointed(ByVal book As Object, ByVal location As String) As Boolean
    Dim hadAlerts As Boolean
    hadAlerts = Application.DisplayAlerts
    Application.DisplayAlerts = False
    On Error Resume Next
    book.ChangeLink location, ThisWorkbook.FullName, xlLinkTypeExcelLinks
    Repointed = (Err.Number = 0)
    Application.DisplayAlerts = hadAlerts
End Function
