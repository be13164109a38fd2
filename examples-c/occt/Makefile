# make run    loft a wing and thicken a panel, each into a STEP file     ROOT=file.dat TIP=file.dat
# make test   test the header, and compare proxcurve with Open CASCADE
#
# OCCT=prefix names a kernel outside the system's folders, and OCCT_INCLUDE its folder of headers alone.
# LIBRARY=folder uses a proxcurve that is built already.

# The kernel's headers take long to optimise, and the work is done in the libraries.
CXXFLAGS ?= -O0
include ../library.mk

ROOT ?= ../naca4412.dat
TIP ?= $(ROOT)
OCCT_INCLUDE ?= $(or $(OCCT),/usr)/include/opencascade
ifdef OCCT
LINK += -L$(OCCT)/lib -Wl,-rpath,$(abspath $(OCCT))/lib
endif
GEOMETRY := -lTKernel -lTKMath -lTKG2d -lTKG3d -lTKGeomBase -lTKGeomAlgo
SOLIDS := -lTKBRep -lTKTopAlgo -lTKPrim -lTKBO -lTKOffset -lTKXSBase
# Open CASCADE 7.8 renamed this toolkit.
STEP ?= $(if $(wildcard $(OCCT_INCLUDE)/DESTEP_Provider.hxx),-lTKDESTEP,-lTKSTEP)

.PHONY: all run test clean
all: $(BUILD)/wing $(BUILD)/panel

run: all
	"$(BUILD)/wing" "$(ROOT)" "$(TIP)" "$(BUILD)/wing.step"
	"$(BUILD)/panel" "$(BUILD)/panel.step"

test: $(BUILD)/compare
	"$(BUILD)/compare"

$(BUILD)/wing $(BUILD)/panel: $(BUILD)/%: $(BUILD)/%.o $(SHARED)
	$(CXX) $(LDFLAGS) $< -o $@ $(LINK) $(GEOMETRY) $(SOLIDS) $(STEP)

$(BUILD)/compare: $(patsubst %.cpp,$(BUILD)/%.o,$(wildcard tests/*.cpp)) $(SHARED)
	$(CXX) $(LDFLAGS) $(filter %.o,$^) -o $@ $(LINK) $(GEOMETRY) $(SOLIDS)

$(BUILD)/%.o: %.cpp $(wildcard *.hpp tests/*.hpp ../*.h $(addprefix $(PROJECT)/include/,*.h *.hpp */*.hpp))
	@mkdir -p $(@D)
	$(CXX) -std=c++17 $(WARNINGS) $(INCLUDES) -isystem $(OCCT_INCLUDE) $(CXXFLAGS) -c $< -o $@

clean:
	rm -rf $(BUILD)
