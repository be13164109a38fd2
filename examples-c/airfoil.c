/* Fits an airfoil with a Bézier, a μ-Bézier and a P-Bézier curve, compares them, and draws them.
 *
 *     airfoil FILE.dat PICTURE.svg [CONTROL_POINTS]
 */
#include <proxcurve.h>

#include "require.h"
#include "svg.h"

typedef struct Fit {
    const char *name, *colour;
    ProxFitOptions options;
    ProxCurve *curve;
    /* Where on the curve each data point belongs. */
    double *parameters;
    ProxFitReport report;
} Fit;

enum { FIT_COUNT = 3 };

static void run_fit(Fit *fit, const ProxDataView *airfoil, size_t point_count) {
    fit->options.struct_size = sizeof fit->options;
    fit->options.point_count = point_count;
    fit->report.struct_size = sizeof fit->report;
    fit->parameters = require_doubles(airfoil->point_count);
    REQUIRE(prox_curve_fit, airfoil->points, airfoil->point_count, 2, &fit->options, &fit->curve,
            fit->parameters, &fit->report);
}

static void print_fits(const Fit *fits) {
    printf("%10s %10s %10s %7s %3s %10s\n", "rms error", "max error", "excursion", "gamma", "mu", "condition");
    for (const Fit *fit = fits; fit < fits + FIT_COUNT; fit++) {
        ProxCurveInfo info = curve_info(fit->curve);
        printf("%10.2e %10.2e %10.2e %7.4f %3u %10.1f  %s\n", fit->report.rms_error,
               fit->report.max_error, fit->report.max_excursion, info.gamma, (unsigned)info.mu,
               fit->report.condition, fit->name);
    }
}

static void print_derivatives(const Fit *fit) {
    enum { COUNT = 5, ORDER = 2, VALUES = 2 * (ORDER + 1) };
    const double t[COUNT] = {0, 0.25, 0.5, 0.75, 1};
    double values[COUNT * VALUES];
    REQUIRE(prox_curve_evaluate_many, fit->curve, t, COUNT, ORDER, values, COUNT * VALUES);
    printf("\nThe %s curve, evaluated with %s:\n", fit->name, prox_simd_level());
    printf("%5s %10s %10s %10s %10s %10s %10s\n", "t", "x", "y", "x'", "y'", "x''", "y''");
    for (int i = 0; i < COUNT; i++) {
        printf("%5.2f", t[i]);
        for (int k = 0; k < VALUES; k++) printf(" %10.5f", values[i * VALUES + k]);
        putchar('\n');
    }
}

/* Each data point's distance from the curve, positive on the curve's left, in the data's order. */
static void draw_errors(FILE *svg, Area area, const Fit *fit, const ProxDataView *airfoil, double limit) {
    double *errors = require_doubles(2 * airfoil->point_count), last = (double)airfoil->point_count - 1;
    for (size_t i = 0; i < airfoil->point_count; i++) {
        double jet[4];
        REQUIRE(prox_curve_evaluate, fit->curve, fit->parameters[i], 1, jet, 4);
        double dx = airfoil->points[2 * i] - jet[0], dy = airfoil->points[2 * i + 1] - jet[1];
        errors[2 * i] = (double)i;
        errors[2 * i + 1] = copysign(hypot(dx, dy), jet[2] * dy - jet[3] * dx);
    }
    Panel panel = panel_open(svg, area, (Box){{0, -limit}, {last, limit}}, STRETCHED);
    for (int level = -1; level <= 1; level++)
        panel_line(&panel, (double[]){0, level * limit, last, level * limit}, 2, "rule", INK);
    panel_line(&panel, errors, airfoil->point_count, "thin", fit->colour);
    panel_close(&panel);
    svg_text(svg, area.left + area.width, area.top - 8, "end", GREY, "error at each point, ±%.1e", limit);
    free(errors);
}

static void draw(const char *path, const ProxDataView *airfoil, const Fit *fits) {
    const double width = 640, top = 48, heading = 44;
    /* One scale for all three. A polygon that flies far from the shape is clipped. */
    Box data = box_of(airfoil->points, airfoil->point_count), box = data;
    double size = fmax(data.max[0] - data.min[0], data.max[1] - data.min[1]), limit = 1e-12 * size;
    for (int i = 0; i < FIT_COUNT; i++) {
        box = box_with_polygon(box, fits[i].curve);
        limit = fmax(limit, fits[i].report.max_error);
    }
    box = box_near(box, data, 0.3 * size);
    double height = fmax(90, fmin(300, ceil(width * (box.max[1] - box.min[1]) / (box.max[0] - box.min[0]))));
    double row = heading + height + 8;

    FILE *svg = svg_open(path, 920, (int)(top + FIT_COUNT * row + 8));
    svg_text(svg, 24, 32, "title", INK, "%.56s", airfoil->title);
    svg_text(svg, 896, 32, "end", GREY, "%lu data points, %lu control points",
             (unsigned long)airfoil->point_count, (unsigned long)fits->options.point_count);
    for (int i = 0; i < FIT_COUNT; i++) {
        const Fit *fit = &fits[i];
        ProxCurveInfo info = curve_info(fit->curve);
        double y = top + i * row;
        svg_text(svg, 24, y + 24, "heading", fit->colour, "%s", fit->name);
        svg_text(svg, 110, y + 24, "", INK, "γ = %.2g,  μ = %u,  RMS error %.1e,  condition %.0f", info.gamma,
                 (unsigned)info.mu, fit->report.rms_error, fit->report.condition);
        Panel panel = panel_open(svg, (Area){24, y + heading, width, height}, box, TO_SCALE);
        panel_polygon(&panel, fit->curve, fit->colour);
        panel_curve(&panel, fit->curve, "curve", fit->colour);
        panel_dots(&panel, airfoil->points, airfoil->point_count, 1.4, INK, "none");
        panel_close(&panel);
        draw_errors(svg, (Area){700, y + heading + height / 2 - 36, 196, 72}, fit, airfoil, limit);
    }
    svg_close(svg);
}

int main(int argc, char **argv) {
    char *rest = NULL;
    long point_count = argc == 4 ? strtol(argv[3], &rest, 10) : 13;
    if (argc < 3 || argc > 4 || point_count < 2 || (rest && *rest)) {
        fputs("usage: airfoil FILE.dat PICTURE.svg [CONTROL_POINTS, at least 2]\n", stderr);
        return 2;
    }
    ProxData *data;
    ProxDataView airfoil = {.struct_size = sizeof airfoil};
    REQUIRE(prox_data_read, argv[1], NULL, &data);
    REQUIRE(prox_data_view, data, &airfoil);
    fputs(airfoil.warnings, stderr);
    if (airfoil.dimension != 2) {
        fprintf(stderr, "%s: an airfoil has two coordinates\n", argv[1]);
        prox_data_free(data);
        return 1;
    }
    /* A gamma of 1 is held there. Left at 0, it is optimised. */
    Fit fits[FIT_COUNT] = {
        {.name = "Bézier", .colour = ORANGE, .options = {.gamma = 1}},
        {.name = "μ-Bézier", .colour = GREEN, .options = {.gamma = 1, .mu = 2}},
        {.name = "P-Bézier", .colour = BLUE},
    };
    for (int i = 0; i < FIT_COUNT; i++) run_fit(&fits[i], &airfoil, (size_t)point_count);

    printf("%s: %lu points, fitted with %ld control points\n\n", airfoil.title,
           (unsigned long)airfoil.point_count, point_count);
    print_fits(fits);
    print_derivatives(&fits[FIT_COUNT - 1]);
    draw(argv[2], &airfoil, fits);
    printf("\nWrote %s\n", argv[2]);

    for (int i = 0; i < FIT_COUNT; i++) {
        prox_curve_free(fits[i].curve);
        free(fits[i].parameters);
    }
    prox_data_free(data);
    return 0;
}
