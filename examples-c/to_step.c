/* From a file of points to STEP: to_step points.csv curve.step */
#include <proxcurve.h>
#include <stdio.h>

int main(int count, char **paths) {
    ProxData *data = NULL;
    ProxCurve *curve = NULL;
    ProxError error = {.message = "usage: to_step POINTS OUT.step"};
    ProxDataView in = {.struct_size = sizeof in};
    ProxFitOptions fit = {.struct_size = sizeof fit, .flags = PROX_FIT_FLAG_LIGHT};
    ProxWriteOptions out = {.struct_size = sizeof out};
    int failed = count != 3 || prox_data_read(paths[1], NULL, &data, &error) || prox_data_view(data, &in, &error)
        || prox_curve_fit(in.points, in.point_count, in.dimension, &fit, &curve, NULL, NULL, &error);
    out.units = in.units;
    failed = failed || prox_curve_write(curve, paths[2], &out, NULL, &error);
    fprintf(stderr, failed ? "%s\n" : "%s", failed ? error.message : in.warnings);
    prox_curve_free(curve);
    prox_data_free(data);
    return failed;
}
