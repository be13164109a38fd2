# Builds the benchmark's program. bench/run sets BUILD and KERNEL, and puts our library and kurbo's there.

CXXFLAGS ?= -O2
WARNINGS := -Wall -Wextra -Wpedantic -Wshadow -Werror
INCLUDES := -I../include -Iharness -isystem $(KERNEL)/include/opencascade
OCCT := -L$(KERNEL)/lib -Wl,-rpath,$(KERNEL)/lib -lTKernel -lTKMath -lTKG2d -lTKG3d -lTKGeomBase -lTKGeomAlgo
OBJECTS := $(patsubst %.cpp,$(BUILD)/%.o,$(wildcard harness/*.cpp rows/*.cpp))

# Bound lazily, so that a library without some function fails only the rows that call it.
$(BUILD)/bench: $(OBJECTS)
	$(CXX) $^ -o $@ -pthread -L$(BUILD) -l:libproxcurve.so.1 -lkurbo_peer -lsisl $(OCCT) \
		-Wl,-rpath,'$$ORIGIN',-z,lazy,--export-dynamic,--unresolved-symbols=ignore-in-object-files

$(BUILD)/%.o: %.cpp
	@mkdir -p $(@D)
	$(CXX) -std=c++17 $(CPPFLAGS) $(INCLUDES) $(CXXFLAGS) $(WARNINGS) -MMD -MP -c $< -o $@

-include $(OBJECTS:.o=.d)
