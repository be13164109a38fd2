"""Has the Addon Manager install bundle/ProxCurve.zip. Run by freecadcmd."""

from pathlib import Path

import FreeCAD
from Addon import Addon
from addonmanager_installer import AddonInstaller

assert AddonInstaller(
    Addon("ProxCurve", str(Path("bundle/ProxCurve.zip").absolute()), branch="main"), []
).run()
metadata = FreeCAD.Metadata(str(Path(FreeCAD.getUserAppDataDir()) / "Mod/ProxCurve/package.xml"))
assert metadata.Content["workbench"][0].Classname == "ProxCurveWorkbench"
print("install passed", flush=True)
