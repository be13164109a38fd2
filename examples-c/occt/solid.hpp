// Asking the kernel whether a solid is sound, also after a trip through a STEP file.
#ifndef SOLID_HPP
#define SOLID_HPP

#include <BRepCheck_Analyzer.hxx>
#include <BRepGProp.hxx>
#include <GProp_GProps.hxx>
#include <Message.hxx>
#include <Message_Messenger.hxx>
#include <Message_PrinterOStream.hxx>
#include <STEPControl_Reader.hxx>
#include <STEPControl_Writer.hxx>
#include <TopoDS_Shape.hxx>
#include <cmath>

#include "host.hpp"

// The volume of a solid that passes BRepCheck_Analyzer.
inline double checked_volume(const TopoDS_Shape &shape, const std::string &name) {
    require(!shape.IsNull() && shape.ShapeType() == TopAbs_SOLID, name + " is not a solid");
    require(BRepCheck_Analyzer(shape).IsValid(), name + " fails BRepCheck_Analyzer");
    GProp_GProps properties;
    // The plain VolumeProperties takes no notice of knots, and is 5% off on an offset surface.
    BRepGProp::VolumePropertiesGK(shape, properties, 1e-5, /* OnlyClosed */ false, /* IsUseSpan */ true);
    require(properties.Mass() > 0, name + " is inside out");
    return properties.Mass();
}

inline TopoDS_Shape read_step(const std::string &path) {
    // The translator would print its statistics.
    Message::DefaultMessenger()->RemovePrinters(STANDARD_TYPE(Message_PrinterOStream));
    STEPControl_Reader reader;
    require(reader.ReadFile(path.c_str()) == IFSelect_RetDone && reader.TransferRoots() == 1, "cannot read " + path);
    return reader.OneShape();
}

// Checks a solid, writes it to `path`, and gives what is read back from there, checked again.
inline TopoDS_Shape through_step(const TopoDS_Shape &solid, const std::string &path) {
    // The translator would print its statistics.
    Message::DefaultMessenger()->RemovePrinters(STANDARD_TYPE(Message_PrinterOStream));
    const double volume = checked_volume(solid, "the shape");
    STEPControl_Writer writer;
    require(writer.Transfer(solid, STEPControl_AsIs) == IFSelect_RetDone, "the solid has no STEP form");
    require(writer.Write(path.c_str()) == IFSelect_RetDone, "cannot write " + path);
    const TopoDS_Shape copy = read_step(path);
    require(std::abs(checked_volume(copy, path) - volume) < 1e-4 * volume, path + " holds another volume");
    std::printf("%s: a valid solid of %.0f cubic mm\n", path.c_str(), volume);
    return copy;
}

#endif
