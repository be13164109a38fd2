<?xml version="1.0" encoding="UTF-8"?>
<package format="1" xmlns="https://wiki.freecad.org/Package_Metadata">
  <name>ProxCurve</name>
  <description>Proximity curves and surfaces, fits of points and scans, lofts and offsets.</description>
  <version>1.0.0</version>
  <license file="LICENSE-MIT">MIT</license>
  <license file="LICENSE-APACHE">Apache-2.0</license>
  <icon>proxcurve_freecad/icons/curve.svg</icon>
  <content>
    <workbench>
      <classname>ProxCurveWorkbench</classname>
      <subdirectory>./</subdirectory>
    </workbench>
  </content>
</package>
