/* Times one call just inside each limit and one past it, each in a process of its own. */
#define _DEFAULT_SOURCE
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#include "proxcurve.h"

#define MOST ((size_t)PROX_MAX_POINTS)

static ProxError error;
static ProxCurve *c, *made;
static ProxSurface *s, *made_surface;
static ProxMesh *mesh;
static size_t found;
/* 0 for the call inside the limit, and 1 for the one past it. */
static size_t past;

static double kilobytes(const char *field) {
    char line[256];
    double value = 0;
    FILE *status = fopen("/proc/self/status", "r");
    while (fgets(line, sizeof line, status)) {
        if (!strncmp(line, field, strlen(field))) value = atof(line + strlen(field));
    }
    fclose(status);
    return value;
}

static double start_memory;
static clock_t start_time;

/* Each call of the progress callback, and the call's end. */
static struct {
    double seconds, fraction;
} marks[1 << 20];
static size_t mark_count;

static int32_t mark(void *user_data, double fraction, double rms_error) {
    (void)user_data, (void)rms_error;
    marks[mark_count].seconds = (double)(clock() - start_time) / CLOCKS_PER_SEC;
    marks[mark_count].fraction = fraction;
    return ++mark_count == sizeof marks / sizeof marks[0];
}

/* The longest wait for a chance to cancel, and the most by which a bar would be off the time. */
static void print_progress(double seconds) {
    double wait = 0, lag = 0, last = 0, fraction = 0;
    mark(NULL, 1, 0);
    for (size_t i = 0; i < mark_count; i++) {
        wait = fmax(wait, marks[i].seconds - last);
        lag = fmax(lag, fmax(fabs(fraction - last / seconds), fabs(fraction - marks[i].seconds / seconds)));
        last = marks[i].seconds, fraction = marks[i].fraction;
    }
    printf(" %.0f ms | %.0f%% |", 1e3 * wait, 100 * lag);
}

static void start(void) {
    const ProxHost host = {sizeof host, .progress = mark};
    prox_set_host(&host, NULL, NULL);
    FILE *peak = fopen("/proc/self/clear_refs", "w");
    fputs("5", peak);
    fclose(peak);
    start_memory = kilobytes("VmRSS:"), start_time = clock();
}

static void finish(ProxStatus status) {
    const double seconds = (double)(clock() - start_time) / CLOCKS_PER_SEC;
    const double megabytes = (kilobytes("VmHWM:") - start_memory) / 1000;
    if (past) {
        printf(" `%s`, %.2f s, %.0f MB |", prox_status_name(status) + (status ? 10 : 5), seconds, megabytes);
    } else {
        printf(" %.1f s | %.0f MB |", seconds, megabytes);
        print_progress(seconds);
    }
    if ((status == PROX_OK) == past)
        fprintf(stderr, "unexpected %s: %s\n", prox_status_name(status), error.message);
    exit((status == PROX_OK) == past);
}

#define TIME(name, ...) (start(), finish(name(__VA_ARGS__, &error)))

static double *room(size_t count) {
    return memset(malloc(count * sizeof(double)), 1, count * sizeof(double));
}

static double *steps(size_t count) {
    double *t = room(count);
    for (size_t i = 0; i < count; i++) t[i] = (double)i / (count - 1);
    return t;
}

/* A rising spiral of so many turns. */
static double *spiral(size_t count, double turns) {
    double *p = room(3 * count);
    for (size_t i = 0; i < count; i++) {
        const double t = (double)i / (count - 1), angle = 2 * M_PI * turns * t;
        p[3 * i] = (1 + t) * cos(angle), p[3 * i + 1] = (1 + t) * sin(angle), p[3 * i + 2] = t;
    }
    return p;
}

static double *sheet(size_t rows, size_t columns) {
    double *p = room(3 * rows * columns);
    for (size_t i = 0; i < rows * columns; i++) {
        const double x = (double)(i / columns) / (rows - 1), y = (double)(i % columns) / (columns - 1);
        p[3 * i] = x, p[3 * i + 1] = y, p[3 * i + 2] = sin(9 * x) * cos(7 * y * y) / 8;
    }
    return p;
}

/* Degree 0 stands for a Bézier base. */
static ProxCurve *curve(size_t count, uint32_t degree, double gamma) {
    const double *points = spiral(count, count / 7.0);
    degree ? prox_curve_new_bspline(points, count, 3, degree, NULL, 0, &c, NULL)
           : prox_curve_new(points, count, 3, &c, NULL);
    prox_curve_set_gamma(c, gamma, NULL);
    return c;
}

static ProxSurface *surface(uint32_t side, uint32_t degree, double gamma) {
    const ProxAxis axis = {
        .point_count = side, .degree = degree, .base = degree ? PROX_BASE_BSPLINE : PROX_BASE_BEZIER};
    prox_surface_new_bspline(sheet(side, side), &axis, &axis, &s, NULL);
    prox_surface_set_gamma(s, gamma, gamma, NULL);
    return s;
}

static void evaluate(ProxCurve *shape, size_t count, uint32_t order) {
    double *t = steps(count), *values = room(3 * count * (order + 1));
    TIME(prox_curve_evaluate_many, shape, t, count, order, values, 3 * count * (order + 1));
}

static void fit(size_t count, double turns, ProxFitOptions options) {
    const double *data = spiral(count, turns);
    options.struct_size = sizeof options;
    TIME(prox_curve_fit, data, count, 3, &options, &made, NULL, NULL);
}

static void fit_surface(size_t rows, size_t columns, size_t side, uint32_t degree) {
    const double *data = sheet(rows, columns);
    const ProxSurfaceFitOptions options = {sizeof options, {side, side}, columns, .degree = {degree, degree}};
    TIME(prox_surface_fit, data, rows * columns, &options, &made_surface, NULL, NULL);
}

static void export_curve(ProxCurve *shape, double tolerance, uint32_t degree) {
    const ProxBsplineOptions options = {sizeof options, .tolerance = tolerance, .max_degree = degree};
    TIME(prox_curve_to_bspline, shape, NULL, &options, &made, NULL);
}

static void new_curve(void) {
    const double *points = spiral(MOST + past, 1000);
    TIME(prox_curve_new_bspline, points, MOST + past, 3, 25, NULL, 0, &made);
}

static void interpolate_spline(void) {
    const double *points = spiral(MOST - 2 + past, 1000);
    TIME(prox_curve_interpolate_spline, points, MOST - 2 + past, 3, NULL, PROX_SPLINE_NATURAL, NULL, 0,
         &made);
}

static void interpolate(void) {
    const double *points = spiral(2001 + past, 3);
    TIME(prox_curve_interpolate, points, 2001 + past, 3, NULL, 0.001, &made);
}

static void chain(void) {
    const double *points = spiral(30001 + 3 * past, 1000);
    TIME(prox_curve_interpolate_chain, points, 30001 + 3 * past, 3, &made);
}

static void gamma_for_mu(void) { TIME(prox_gamma_for_mu, 1000 + past, 2, room(1)); }

static void displace(void) {
    const ProxCurve *target = curve(30, 3, 1);
    curve(4, 0, 1);
    TIME(prox_curve_displace, c, target, 1000, 5 + past, 0, &made);
}

static void elevate(void) {
    curve(251000 + 2000 * past, 20, 1);
    TIME(prox_curve_elevate, c, 25);
}

static void evaluate_many(void) { evaluate(curve(1000, 25, 0.3), MOST + past, 0); }

static void evaluate_wide(void) { evaluate(curve(2001, 0, 0.3), 277638 + past, 8); }

static void evaluate_surface(void) {
    const size_t count = 620 + 10 * past;
    double *uv = steps(2 * count), *values = room(3 * count);
    surface(2001, 0, 0.3);
    TIME(prox_surface_evaluate_many, s, uv, count, 0, values, 3 * count);
}

static void conditioning(void) {
    const size_t count = 10239 + past;
    const double *t = steps(count);
    curve(2001, 0, 0.001);
    TIME(prox_curve_conditioning, c, t, count, (ProxConditioning *)room(3));
}

static void closest(void) {
    double *points = spiral(MOST + past, 1000), *t = room(MOST + past);
    curve(13, 0, 0.3);
    TIME(prox_curve_closest, c, NULL, points, MOST + past, t, NULL);
}

static void tessellate(void) {
    curve(100, 3, 1);
    TIME(prox_curve_tessellate, c, NULL, past ? 5e-12 : 1.6e-11, 0, &mesh);
}

static void tessellate_surface(void) {
    surface(20, 3, 1);
    TIME(prox_surface_tessellate, s, past ? 1e-7 : 1e-6, 0, &mesh);
}

static void tessellate_crumpled(void) {
    const ProxAxis axis = {.point_count = 5, .degree = 2, .base = PROX_BASE_PERIODIC};
    double *points = room(75);
    for (size_t i = 0; i < 75; i++) points[i] = (double)(i * i % 23 / 10);
    prox_surface_new_bspline(points, &axis, &axis, &s, NULL);
    TIME(prox_surface_tessellate, s, past ? 1e-4 : 3e-3, 0.5, &mesh);
}

/* Nearly every control point of noise could be the highest, so nearly every patch is measured. */
static void bound_noise(void) {
    const size_t side = 700;
    double *points = room(3 * side * side);
    for (size_t i = 0; i < 3 * side * side; i++) points[i] = drand48();
    surface(side, 3, 0.3);
    prox_surface_set_points(s, 0, points, side * side, NULL);
    if (past) printf(" none |"), exit(0);
    TIME(prox_surface_bounds, s, (ProxBox *)room(6));
}

static void intersect_long(void) {
    const double origin[] = {0, 0, 0.5}, normal[] = {0, 0, 1};
    curve(MOST, past ? 3 : 1, 1);
    TIME(prox_curve_intersect_plane, c, origin, normal, 0, (ProxIntersection *)room(50), 10, &found);
}

/* The turns are so close that the box of each arc meets thousands of others. */
static void intersect_coil(void) {
    curve(past ? 100000 : 35000, 3, 1);
    TIME(prox_curve_intersect_self, c, 0, (ProxIntersection *)room(50), 10, &found);
}

/* A star in which nearly all sides cross. */
static void intersect(void) {
    const size_t count = past ? 1601 : 1401;
    double *points = room(2 * count);
    ProxIntersection *hits = (ProxIntersection *)room(5 * 2000000);
    for (size_t i = 0; i < count; i++) {
        const double angle = M_PI * (1 - 1.0 / count) * i;
        points[2 * i] = cos(angle), points[2 * i + 1] = sin(angle);
    }
    prox_curve_new_bspline(points, count, 2, 1, NULL, 0, &c, NULL);
    TIME(prox_curve_intersect_self, c, 0, hits, 2000000, &found);
}

static void export_points(void) { export_curve(curve(13, 0, 0.3), past ? 1e-12 : 1e-11, 1); }

static void export_samples(void) { export_curve(curve(past ? 2000000 : 150000, 3, 0.3), 1e-3, 0); }

static void fit_data(void) { fit(MOST + past, 2, (ProxFitOptions){.point_count = 20}); }

static void fit_bezier(void) { fit(5000, 30, (ProxFitOptions){.point_count = 256 + past}); }

static void fit_spline(void) {
    fit(400000, 10000, (ProxFitOptions){.point_count = 100000 + past, .degree = 3});
}

static void fit_constraints(void) {
    ProxConstraint *pins = calloc(10001, sizeof *pins);
    for (uint32_t i = 0; i < 10001; i++) pins[i].index = 9 * i;
    fit(100000, 3000,
        (ProxFitOptions){
            .point_count = 30000, .degree = 3, .constraints = pins, .constraint_count = 10000 + past});
}

static void fit_surface_data(void) { fit_surface(2500, 4000 + past, 20, 3); }

static void fit_surface_net(void) { fit_surface(400, 400, 200 + past, 3); }

static void fit_surface_bezier(void) { fit_surface(195 + past, 195, 32, 0); }

static void read_json(void) {
    const size_t length = 2000000000 + past;
    char *text = memset(malloc(length), ' ', length);
    prox_curve_to_json(curve(MOST, 3, 1), text, length, &found, NULL);
    text[found] = ' ';
    TIME(prox_curve_from_json, text, length, &made);
}

static void parse_table(void) {
    const size_t count = MOST + past * MOST / 100;
    char *text = malloc(40 * count), *end = text;
    ProxData *data;
    for (size_t i = 0; i < count; i++) end += sprintf(end, "%zu.25,%zu.5,-%zu\n", i, i * i % 9973, i % 7);
    TIME(prox_data_parse, text, end - text, NULL, &data);
}

static void encode_mesh(void) {
    const ProxWriteOptions options = {sizeof options, .tolerance = past ? 1e-8 : 3e-6};
    ProxFile *file;
    surface(20, 3, 1);
    TIME(prox_surface_encode, s, PROX_FORMAT_STL, &options, &file);
}

static void closest_on_surface(void) {
    const size_t count = past ? MOST : 500000;
    double *points = spiral(count, 1000), *distances = room(count);
    surface(10, 0, 0.3);
    TIME(prox_surface_closest, s, points, count, NULL, distances);
}

static const struct {
    const char *call;
    void (*run)(void);
} ROWS[] = {
    {"a B-spline of degree 25 from 10⁷ points", new_curve},
    {"a cubic spline through 10⁷ points", interpolate_spline},
    {"one piece through 2,001 points", interpolate},
    {"a chain of 10,000 cubics", chain},
    {"γ for μ = 2 at degree 1,000", gamma_for_mu},
    {"displacing to degree 1,000 in 5 steps", displace},
    {"elevating 251,000 points from degree 20 to 25", elevate},
    {"evaluating 10⁷ points at degree 25", evaluate_many},
    {"evaluating 277,638 points to order 8 at degree 2,000", evaluate_wide},
    {"evaluating 620 points of a Bézier net of 2,001²", evaluate_surface},
    {"conditioning of 10,239 parameters at degree 2,000", conditioning},
    {"10⁷ closest points at degree 12", closest},
    {"500,000 closest points on a surface", closest_on_surface},
    {"a polyline of nearly 10⁷ vertices", tessellate},
    {"a mesh of nearly 10⁷ vertices", tessellate_surface},
    {"a mesh of a crumpled surface, with a `max_angle`", tessellate_crumpled},
    {"the box of a proximity surface on 700² random points", bound_noise},
    {"a plane through a polyline of 10⁷ points", intersect_long},
    {"a coil of 5,000 close turns against itself", intersect_coil},
    {"nearly 10⁶ crossings of a curve with itself", intersect},
    {"exporting to nearly 10⁶ points", export_points},
    {"exporting a proximity spline of 150,000 points", export_samples},
    {"fitting a curve to 10⁷ points", fit_data},
    {"fitting 256 Bézier points to 5,000", fit_bezier},
    {"fitting 100,000 spline points to 400,000", fit_spline},
    {"fitting with 10,000 constraints", fit_constraints},
    {"fitting a surface to 10⁷ points", fit_surface_data},
    {"fitting a net of 200² to 160,000 points", fit_surface_net},
    {"fitting a Bézier net of 32² to 38,000 points", fit_surface_bezier},
    {"reading 2 GB of JSON with 10⁷ points", read_json},
    {"reading a table of 10⁷ points", parse_table},
    {"writing an STL of millions of triangles", encode_mesh},
};

int main(int argc, char **argv) {
    int failures = 0;
    puts("| call | CPU time | memory | longest wait | bar off by | past the limit |\n|---|---|---|---|---|---|");
    for (size_t row = 0; row < sizeof ROWS / sizeof ROWS[0]; row++) {
        if (argc > 1 && !strstr(ROWS[row].call, argv[1])) continue;
        printf("| %s |", ROWS[row].call);
        for (past = 0; past < 2; past++) {
            int status;
            fflush(stdout);
            if (fork() == 0) ROWS[row].run();
            wait(&status);
            failures += status != 0;
        }
        puts("");
    }
    return failures > 0;
}
