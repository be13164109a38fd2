/* Reading and writing files, from memory and by path. */
#include "check.h"

static ProxData *parse(const char *text, const ProxReadOptions *options, ProxDataView *view) {
    ProxData *data;
    view->struct_size = sizeof *view;
    CHECK_OK(prox_data_parse(text, strlen(text), options, &data, &error));
    CHECK_OK(prox_data_view(data, view, &error));
    return data;
}

static void tables(void) {
    const char *text = "Rib 7\nnr;X [in];Y [in];Z [in]\n1;0;0;0\n2;1,5;nan;0\n3;3;2,25;-1\n";
    ProxDataView view;
    ProxData *data = parse(text, NULL, &view);
    CHECK(view.point_count == 2 && view.dimension == 3 && view.points[4] == 2.25 && view.lines[1] == 5);
    CHECK(view.units == PROX_UNIT_IN && view.format == PROX_FORMAT_TABLE && !strcmp(view.title, "Rib 7"));
    CHECK(strstr(view.warnings, "line 4") && !view.grid && !view.triangles && !view.has_surface);
    prox_data_free(data);

    ProxReadOptions options = {.struct_size = sizeof options, .columns = "z, 2"};
    data = parse(text, &options, &view);
    CHECK(view.point_count == 3 && view.dimension == 2 && view.points[3] == 1.5 && !view.warnings[0]);
    prox_data_free(data);

    options.units = PROX_UNIT_MM;
    CHECK_FAILS(prox_data_parse(text, strlen(text), &options, &data, &error), PROX_ERROR_FORMAT, "`units=mm`");
    CHECK(!data);
    CHECK_FAILS(prox_data_read("no such file.txt", NULL, &data, &error), PROX_ERROR_FILE, "no such file.txt");
}

static void a_grid_with_a_hole_goes_into_a_fit(void) {
    ProxDataView view;
    ProxData *data = parse("ncols 3\nnrows 3\nxllcenter 0\nyllcenter 0\ncellsize 1\n5 5 5\n5 -9999 5\n5 5 5", NULL, &view);
    CHECK(view.point_count == 8 && view.row_count == 3 && view.grid_weights[4] == 0 && view.grid[14] == 0);
    ProxSurfaceFitOptions options = {
        .struct_size = sizeof options, .row_length = view.row_length, .weights = view.grid_weights};
    ProxSurface *surface, *saved;
    double middle[3];
    CHECK_OK(prox_surface_fit(view.grid, view.row_count * view.row_length, &options, &surface, NULL, NULL, &error));
    CHECK_OK(prox_surface_evaluate(surface, 0.5, 0.5, 0, middle, 3, &error));
    CHECK_NEAR(middle[2], 5, 1e-9);
    CHECK_FAILS(prox_data_surface(data, &saved, &error), PROX_ERROR_ARGUMENT, "no saved surface");
    prox_data_free(data);

    ProxFile *file;
    ProxFileView bytes = {.struct_size = sizeof bytes};
    CHECK_FAILS(prox_surface_encode(surface, PROX_FORMAT_DXF, NULL, &file, &error), PROX_ERROR_UNSUPPORTED, "curves");
    CHECK_OK(prox_surface_encode(surface, PROX_FORMAT_STL, NULL, &file, &error));
    CHECK_OK(prox_file_view(file, &bytes, &error));
    CHECK_OK(prox_data_parse(bytes.bytes, bytes.length, NULL, &data, &error));
    CHECK_OK(prox_data_view(data, &view, &error));
    CHECK(view.format == PROX_FORMAT_STL && bytes.length == 84 + 50 * view.triangle_count && bytes.deviation > 0);
    prox_file_free(file);
    prox_data_free(data);

    CHECK_OK(prox_surface_write(surface, "files-test.json", NULL, NULL, &error));
    CHECK_OK(prox_data_read("files-test.json", NULL, &data, &error));
    CHECK_OK(prox_data_surface(data, &saved, &error));
    CHECK(remove("files-test.json") == 0);
    prox_surface_free(saved);
    prox_surface_free(surface);
    prox_data_free(data);
}

static void a_drawing_gives_exact_curves(void) {
    ProxDataView view;
    ProxData *data = parse("<svg><circle r='2'/><path d='M5 0h3v4'/></svg>", NULL, &view);
    ProxCurve *circle, *none;
    double length, deviation = -1;
    CHECK(view.curve_count == 2 && view.point_count == 0 && !view.points);
    CHECK_FAILS(prox_data_curve(data, 2, &none, &error), PROX_ERROR_ARGUMENT, "2 curves");
    CHECK_OK(prox_data_curve(data, 0, &circle, &error));
    prox_data_free(data);
    CHECK_OK(prox_curve_length(circle, NULL, 1e-12, &length, &error));
    CHECK_NEAR(length, 4 * acos(-1), 1e-11);

    CHECK_FAILS(prox_curve_write(circle, "files-test.dwg", NULL, NULL, &error), PROX_ERROR_ARGUMENT, "extension");
    CHECK_FAILS(prox_curve_write(circle, "nowhere/a.igs", NULL, NULL, &error), PROX_ERROR_FILE, "folder");
    CHECK_OK(prox_curve_write(circle, "files-test.IGS", NULL, &deviation, &error));
    CHECK(deviation >= 0 && deviation < 1e-12 && remove("files-test.IGS") == 0);
    prox_curve_free(circle);
}

int main(void) {
    tables();
    a_grid_with_a_hole_goes_into_a_fit();
    a_drawing_gives_exact_curves();
    prox_data_free(NULL);
    prox_file_free(NULL);
    return 0;
}
