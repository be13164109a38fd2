/* Each figure is a sheet: a grid of captioned cells in one SVG file. */
#ifndef GALLERY_H
#define GALLERY_H

#include <proxcurve.h>

#include "../svg.h"

#define COUNT_OF(array) (sizeof(array) / sizeof *(array))
#define PI 3.14159265358979323846

typedef struct Sheet {
    FILE *svg;
    int columns, cells_used;
    double cell_height;
} Sheet;

Sheet sheet_open(const char *folder, const char *name, int columns, int rows, double cell_height);
/* Takes the next cell, row by row, and gives it a heading. */
Area sheet_cell(Sheet *sheet, const char *format, ...);
/* A line of text between a cell's heading and its drawing. */
void sheet_note(const Sheet *sheet, Area cell, const char *format, ...);

/* Colours for a sweep or for basis functions, repeating. */
const char *palette(size_t index);
ProxCurve *bezier(const double *points, size_t count);
/* The curve with its polygon, in a new panel that is left open. */
Panel draw_curve(const Sheet *sheet, Area cell, Box box, const ProxCurve *curve, const char *colour);

/* proximity.c */
void draw_gamma(const char *folder);
void draw_mu(const char *folder);
void draw_weights(const char *folder);
void draw_refinement(const char *folder);
void draw_local(const char *folder);
/* approximation.c */
void draw_displacement(const char *folder);
void draw_conditioning(const char *folder);
void draw_fits(const char *folder);
/* interpolation.c */
void draw_cubics(const char *folder);
void draw_bicubics(const char *folder);
void draw_circles(const char *folder);
/* tools.c */
void draw_tools(const char *folder);

#endif
