' Holds off calculation, the workbook's own macros and the filling of table columns while cells are
' changed. Esc is held off too: no On Error catches it, and it would leave Excel paused. Excel
' enables it when the macro ends.
Option Explicit
Option Private Module

' Excel's settings as they were. No cell can pass this type, so none can call these procedures.
Public Type HydroPause
    IsPaused As Boolean
    Calculation As Variant
    HadEvents As Variant
    FilledTables As Variant
End Type

Public Sub HydroPauseExcel(ByRef paused As HydroPause)
    On Error Resume Next
    Application.EnableCancelKey = xlDisabled
    paused.IsPaused = True
    paused.Calculation = Application.Calculation
    paused.HadEvents = Application.EnableEvents
    paused.FilledTables = Application.AutoCorrect.AutoFillFormulasInLists
    Application.Calculation = xlCalculationManual
    Application.EnableEvents = False
    Application.AutoCorrect.AutoFillFormulasInLists = False
End Sub

Public Sub HydroResumeExcel(ByRef paused As HydroPause, ByVal hasChanges As Boolean)
    If Not paused.IsPaused Then Exit Sub
    On Error Resume Next
    paused.IsPaused = False
    Application.AutoCorrect.AutoFillFormulasInLists = paused.FilledTables
    Application.EnableEvents = paused.HadEvents
    Application.Calculation = paused.Calculation
    ' In manual mode a change only flags its dependants, and a copied cell shows the original's result.
    If paused.Calculation = xlCalculationManual And hasChanges Then Application.Calculate
End Sub
