"""The simulated Excel, served over real COM as Excel.Application, for `xlhydro doctor` to drive.

It registers that name, so run it in Wine alone. It ends when it is told to quit.
"""

import ctypes
import winreg

import pythoncom
import pywintypes
import win32api
import win32gui
from win32com.server import policy
from win32com.server.exception import COMException
from win32com.server.util import unwrap, wrap
from win32con import HWND_MESSAGE
from winerror import DISP_E_MEMBERNOTFOUND

from tests.hosts.excel.com import Dispatch
from tests.hosts.excel.simulated import SimulatedExcel
from xlhydro.hosts.excel.server import import_com_client
from xlhydro.hosts.excel.windows import addin_path

CLSID = "{00024500-0000-0000-C000-000000000046}"


class Served:
    def __init__(self, target):
        self.target = target

    def _dynamic_(self, name, locale, flags, args):
        args = [unwrap(a).target if type(a).__name__ == "PyIDispatch" else a for a in args]
        if flags & pythoncom.DISPATCH_PROPERTYPUT:
            return setattr(self.target, name, *args)
        if name == "Hwnd":
            # With no display, Wine can make only a window for messages.
            return win32gui.CreateWindow("STATIC", "", 0, 0, 0, 0, 0, HWND_MESSAGE, 0, 0, None)
        found = win32api.PostQuitMessage if name == "Quit" else getattr(self.target, name)
        if callable(found):
            if not flags & pythoncom.DISPATCH_METHOD:
                raise COMException(scode=DISP_E_MEMBERNOTFOUND)
            found = found(*args)
        if isinstance(found, Dispatch):
            return wrap(Served(found), usePolicy=policy.DynamicPolicy)
        return list(found) if isinstance(found, tuple) else found


class Factory(policy.DefaultPolicy):
    def _CreateInstance_(self, clsid, interface):
        excel = SimulatedExcel(addin_path())
        excel.is_visible = False
        return wrap(Served(Dispatch(excel.application)), interface, usePolicy=policy.DynamicPolicy)


def main():
    assert hasattr(ctypes.windll.ntdll, "wine_get_version"), "this would hide the real Excel"
    import_com_client()
    policy.DefaultPolicy = Factory
    winreg.SetValue(winreg.HKEY_CLASSES_ROOT, r"Excel.Application\CLSID", winreg.REG_SZ, CLSID)
    clsid = pywintypes.IID(CLSID)
    registration = pythoncom.CoRegisterClassObject(
        clsid,
        pythoncom.MakePyFactory(clsid),
        pythoncom.CLSCTX_LOCAL_SERVER,
        pythoncom.REGCLS_MULTIPLEUSE,
    )
    print("ready", flush=True)
    pythoncom.PumpMessages()
    pythoncom.CoRevokeClassObject(registration)


if __name__ == "__main__":
    main()
