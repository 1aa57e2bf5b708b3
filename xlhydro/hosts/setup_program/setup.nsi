; The Windows setup program. __main__.py defines VERSION, CONTENTS, KILOBYTES, COMPRESSION and OUTPUT.
;
; It unpacks a Python as the home's next environment, and runs install_addin.py in it. That does all
; the rest, but cannot delete the Python that runs it. So it keeps the file IN_USE in an environment
; that must stay, and this script deletes one that has no such file.

Target amd64-unicode
!if ${COMPRESSION} == lzma
    SetCompressor /SOLID lzma
!else
    SetCompress off
!endif

!include LogicLib.nsh
!include MUI2.nsh
!include WinVer.nsh

; install_addin.py has the same three.
!define IN_USE "in-use.txt"
!define HOME_MARKER "xlhydro-home.txt"
!define APPS_LIST "Software\Microsoft\Windows\CurrentVersion\Uninstall\xlhydro"
!define LOG "$TEMP\xlhydro-setup.log"
!define FAILED 2

Name "xlhydro ${VERSION}"
OutFile "${OUTPUT}"
RequestExecutionLevel user
ManifestDPIAware true
AllowSkipFiles off
ShowInstDetails show
ShowUninstDetails show
BrandingText "xlhydro ${VERSION}"
VIProductVersion "${VERSION}.0"
VIAddVersionKey ProductName xlhydro
VIAddVersionKey FileDescription "xlhydro setup"
VIAddVersionKey FileVersion "${VERSION}"
VIAddVersionKey ProductVersion "${VERSION}"
VIAddVersionKey LegalCopyright ""

; The folder of the Python; install_addin.py's exit status; and its lines that need a message.
Var Environment
Var Status
Var Outcome

!define MUI_WELCOMEPAGE_TITLE "Install xlhydro ${VERSION}"
!define MUI_WELCOMEPAGE_TEXT "xlhydro adds pipe hydraulics to Excel and LibreOffice Calc.$\n$\n\
    It is installed for you alone, and replaces any earlier version. You need no administrator's \
    rights and no network. The folder is:$\n$\n$INSTDIR$\n$\n\
    Close Excel and LibreOffice, then press Install."
!insertmacro MUI_PAGE_WELCOME
!insertmacro MUI_PAGE_INSTFILES
!define MUI_FINISHPAGE_TITLE "xlhydro is installed"
!define MUI_FINISHPAGE_TEXT "Start Excel or LibreOffice Calc. Excel has a new tab, and Calc has a \
    new menu, called xlhydro. To begin, choose New calc sheet there.$\n$\n\
    If you cannot find it, open a new Command Prompt and type:$\n$\nxlhydro doctor"
!define MUI_FINISHPAGE_NOREBOOTSUPPORT
!define MUI_PAGE_CUSTOMFUNCTION_PRE SkipAfterWarning
!insertmacro MUI_PAGE_FINISH
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES
!insertmacro MUI_LANGUAGE English

!macro Log text
    FileOpen $0 "${LOG}" a
    FileSeek $0 0 END
    FileWriteUTF16LE /BOM $0 "${text}$\r$\n"
    FileClose $0
!macroend

!macro Fail reason
    !insertmacro Log "${reason}"
    MessageBox MB_ICONSTOP "${reason}" /SD IDOK
    SetErrorLevel ${FAILED}
    Abort "${reason}"
!macroend

!macro Begin
    System::Call 'kernel32::CreateMutex(p 0, i 0, t "xlhydro-setup") p .r0 ?e'
    Pop $0
    ${If} $0 = 183 ; ERROR_ALREADY_EXISTS
        !insertmacro Fail "xlhydro's setup program is already running."
    ${EndIf}
    Delete "${LOG}"
!macroend

; Runs install_addin.py and shows what it said, until it succeeds or the user gives up.
!macro RunInstaller doing options
    ${Do}
        SetDetailsPrint none
        ; Windows would not delete the current folder.
        SetOutPath "$TEMP"
        Delete "${LOG}"
        SetDetailsPrint both
        DetailPrint "${doing}; this takes a minute"
        !insertmacro Log "xlhydro ${VERSION}, in $INSTDIR"
        nsExec::Exec '"$Environment\python.exe" -I "$Environment\install_addin.py" \
            --home "$INSTDIR\." --setup-log "${LOG}" ${options}'
        Pop $Status
        StrCpy $Outcome ""
        FileOpen $0 "${LOG}" r
        FileReadUTF16LE $0 $1
        ${Do}
            FileReadUTF16LE $0 $1
            ${IfThen} $1 == "" ${|} ${Break} ${|}
            StrCpy $2 $1 -2
            DetailPrint $2
            ; A failure starts with our name, and a warning is indented.
            StrCpy $2 $1 8
            StrCpy $3 $1 2
            ${If} $2 == "xlhydro:"
            ${OrIf} $3 == "  "
                StrCpy $Outcome "$Outcome$1"
            ${EndIf}
        ${Loop}
        FileClose $0
        ${If} $Status == 0
            ${If} $Outcome != ""
                MessageBox MB_ICONEXCLAMATION "xlhydro is installed, but:$\n$\n$Outcome" /SD IDOK
            ${EndIf}
            ${Break}
        ${EndIf}
        ${If} $Outcome == ""
            StrCpy $Outcome "xlhydro's Python could not run ($Status). A virus scanner, Smart App \
                Control or a company policy may have blocked $Environment\python.exe.$\r$\n"
            DetailPrint $Outcome
            !insertmacro Log $Outcome
        ${EndIf}
    ${LoopUntil} ${Cmd} `MessageBox MB_RETRYCANCEL|MB_ICONSTOP \
        "$Outcome$\nThe details are in ${LOG}" /SD IDCANCEL IDCANCEL`
!macroend

; RMDir without /r leaves a folder that holds anything. The log of a failed install stays, and so
; must the marker, or the next try would take the folder for someone else's.
!macro RemoveEmptyHome
    RMDir "$INSTDIR\envs"
    ${IfNot} ${FileExists} "$INSTDIR\envs"
    ${AndIfNot} ${FileExists} "$INSTDIR\install.log"
        Delete "$INSTDIR\${HOME_MARKER}"
        RMDir "$INSTDIR"
    ${EndIf}
!macroend

Function .onInit
    !insertmacro Begin
    ${IfNot} ${AtLeastWin10}
        !insertmacro Fail "xlhydro needs Windows 10 or later."
    ${EndIf}
    ${If} $PROFILE == "$SYSDIR\config\systemprofile"
        !insertmacro Fail "xlhydro is installed for one user. Run this as that user, not as SYSTEM."
    ${EndIf}

    ; The folder is that of /D=, or of the last setup, or the one that install_addin.py would use.
    ReadRegStr $1 HKCU "${APPS_LIST}" InstallLocation
    ${If} $1 != ""
    ${AndIf} ${FileExists} "$1\${HOME_MARKER}"
        ${If} $INSTDIR != ""
        ${AndIf} $INSTDIR != $1
            !insertmacro Fail "xlhydro is installed in $1. To move it, uninstall it first."
        ${EndIf}
        StrCpy $INSTDIR $1
    ${EndIf}
    ${IfThen} $INSTDIR == "" ${|} ReadEnvStr $INSTDIR XLHYDRO_HOME ${|}
    ${IfThen} $INSTDIR == "" ${|} StrCpy $INSTDIR "$LOCALAPPDATA\xlhydro" ${|}

    ${IfNot} ${FileExists} "$INSTDIR\${HOME_MARKER}"
        FindFirst $1 $2 "$INSTDIR\*"
        ${DoWhile} $2 != ""
            ${If} $2 != "."
            ${AndIf} $2 != ".."
                !insertmacro Fail "$INSTDIR is in use for something else. Move or rename it, \
                    or give /D= a new or empty folder."
            ${EndIf}
            FindNext $1 $2
        ${Loop}
        FindClose $1
    ${EndIf}
FunctionEnd

Section
    ClearErrors
    CreateDirectory "$INSTDIR\envs"
    FileOpen $0 "$INSTDIR\${HOME_MARKER}" w
    FileWrite $0 "To remove xlhydro, use Windows' list of apps, or run install_addin.py --uninstall.$\r$\n"
    FileClose $0
    ${If} ${Errors}
        !insertmacro Fail "The folder $INSTDIR cannot be written."
    ${EndIf}

    ; One more than the highest number in envs.
    StrCpy $3 0
    FindFirst $1 $2 "$INSTDIR\envs\*"
    ${DoWhile} $2 != ""
        ${IfThen} $2 > $3 ${|} IntOp $3 $2 + 0 ${|}
        FindNext $1 $2
    ${Loop}
    FindClose $1
    IntOp $3 $3 + 1
    StrCpy $Environment "$INSTDIR\envs\$3"

    DetailPrint "Unpacking Python and the libraries in $Environment"
    SetDetailsPrint textonly
    SetOutPath $Environment
    File /r "${CONTENTS}\*"
    !insertmacro RunInstaller "Installing the add-ins" ""

    ${If} ${FileExists} "$Environment\${IN_USE}"
        SetDetailsPrint none
        CopyFiles /SILENT "$Environment\licences.txt" $INSTDIR
        WriteUninstaller "$INSTDIR\uninstall.exe"
        WriteRegStr HKCU "${APPS_LIST}" DisplayName xlhydro
        WriteRegStr HKCU "${APPS_LIST}" DisplayVersion "${VERSION}"
        WriteRegStr HKCU "${APPS_LIST}" InstallLocation $INSTDIR
        WriteRegStr HKCU "${APPS_LIST}" Environment $Environment
        WriteRegStr HKCU "${APPS_LIST}" UninstallString '"$INSTDIR\uninstall.exe"'
        WriteRegStr HKCU "${APPS_LIST}" QuietUninstallString '"$INSTDIR\uninstall.exe" /S'
        WriteRegDWORD HKCU "${APPS_LIST}" EstimatedSize ${KILOBYTES}
        WriteRegDWORD HKCU "${APPS_LIST}" NoModify 1
        WriteRegDWORD HKCU "${APPS_LIST}" NoRepair 1
        SetDetailsPrint both
        DetailPrint "The libraries' licences are in $INSTDIR\licences.txt"
        ${If} $Status != 0
            SetErrorLevel 1
            Abort "xlhydro is installed, but not every add-in is."
        ${EndIf}
    ${Else}
        Abort "xlhydro was not installed."
    ${EndIf}
SectionEnd

; The last page promises an add-in that works.
Function SkipAfterWarning
    ${IfThen} $Outcome != "" ${|} Abort ${|}
FunctionEnd

Function .onInstFailed
    ${If} $Environment != ""
    ${AndIfNot} ${FileExists} "$Environment\${IN_USE}"
        ${If} $Status == ""
            !insertmacro Log "The files could not be unpacked in $Environment. The disk may be full."
        ${EndIf}
        SetOutPath "$TEMP"
        RMDir /r $Environment
        !insertmacro RemoveEmptyHome
        SetErrorLevel ${FAILED}
    ${EndIf}
FunctionEnd

Function un.onInit
    !insertmacro Begin
    ReadRegStr $Environment HKCU "${APPS_LIST}" Environment
    ReadRegStr $1 HKCU "${APPS_LIST}" InstallLocation
    ${If} $Environment == ""
    ${OrIf} $1 != $INSTDIR
        !insertmacro Fail "xlhydro is not installed in $INSTDIR for this user."
    ${EndIf}
FunctionEnd

Section Uninstall
    ; Without that file, an earlier try has done all but delete the environment.
    ${If} ${FileExists} "$Environment\${IN_USE}"
        !insertmacro RunInstaller "Removing the add-ins" "--uninstall"
        ${If} $Status != 0
            SetErrorLevel ${FAILED}
            Abort "xlhydro was not removed. If it is damaged, install it again and then uninstall."
        ${EndIf}
    ${EndIf}
    SetDetailsPrint textonly
    RMDir /r $Environment
    SetDetailsPrint both
    ${If} ${FileExists} $Environment
        !insertmacro Fail "$Environment is in use. Close Excel and LibreOffice, and uninstall again."
    ${EndIf}
    Delete "$INSTDIR\licences.txt"
    Delete "$INSTDIR\uninstall.exe"
    DeleteRegKey HKCU "${APPS_LIST}"
    !insertmacro RemoveEmptyHome
SectionEnd
