# make run       fit an airfoil and draw it      DATA=file.dat OUT=picture.svg POINTS=13
# make gallery   draw the papers' figures        GALLERY=folder
#
# DATA, OUT and GALLERY are relative to this folder. LIBRARY=folder uses a library that is built already.

include library.mk

DATA ?= naca4412.dat
OUT ?= $(BUILD)/airfoil.svg
POINTS ?= 13
GALLERY ?= $(BUILD)/figures

.PHONY: all run gallery clean
all: $(BUILD)/quickstart $(BUILD)/to_step $(BUILD)/airfoil $(BUILD)/gallery $(BUILD)/plugin

run: all
	"$(BUILD)/airfoil" "$(DATA)" "$(OUT)" "$(POINTS)"

gallery: $(BUILD)/gallery
	mkdir -p "$(GALLERY)"
	"$(BUILD)/gallery" "$(GALLERY)"

$(BUILD)/%: %.c $(wildcard *.h) $(SHARED)
	$(CC) -std=c99 $(WARNINGS) $(INCLUDES) $(CFLAGS) $< -o $@ $(LINK)

$(BUILD)/gallery: $(wildcard gallery/*.[ch] *.h) $(SHARED)
	$(CC) -std=c99 $(WARNINGS) $(INCLUDES) $(CFLAGS) $(filter %.c,$^) -o $@ $(LINK)

# It loads the library itself, so it is not linked with it.
$(BUILD)/plugin: plugin.c $(SHARED)
	$(CC) -std=c99 $(WARNINGS) $(INCLUDES) $(CFLAGS) $< -o $@ -ldl

clean:
	rm -rf $(BUILD)
