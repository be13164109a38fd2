/* The header's rules for every call. A call that breaks one aborts. */
#ifndef RULES_H
#define RULES_H

#include <stdio.h>
#include <stdlib.h>

#include "draw.h"
#include "proxcurve.h"

enum { ROOM = 4096, TEXT = 1 << 18 };

static ProxError error;
/* For all outputs but handles and text. Whole numbers in it read as finite doubles. */
static double out[ROOM];
static char before[TEXT], after[TEXT];
static size_t count_out;
/* How often the host's callback has been called since the last status. */
static int reports;

static void require(int holds, const char *what) {
    if (!holds) {
        fprintf(stderr, "%s\nlast status %s: %s\n", what, prox_status_name(error.status), error.message);
        abort();
    }
}

static int are_finite(const double *values, size_t count) {
    for (size_t i = 0; i < count; i++) {
        if (!isfinite(values[i])) return 0;
    }
    return 1;
}

static int succeeded(ProxStatus status, const char *call) {
    if (getenv("PROXCURVE_FUZZ_TRACE"))
        fprintf(stderr, "%s: %s %s\n", call, prox_status_name(status), error.message);
    require(status != PROX_ERROR_INTERNAL && status == error.status, call);
    require((status == PROX_OK) == (error.message[0] == 0), call);
    require(status != PROX_OK || are_finite(out, ROOM), call);
    memset(out, 0, sizeof out);
    reports = 0;
    return status == PROX_OK;
}

#define CALL(name, ...) succeeded(name(__VA_ARGS__, &error), #name)

/* Runs `call` on `shape`, which must be as it was if that fails, and fit to store in any case. */
#define EDIT(kind, Type, shape, call)                                                                   \
    do {                                                                                                \
        Type *restored = NULL;                                                                          \
        if (prox_##kind##_to_json(shape, before, TEXT, NULL, NULL) != PROX_OK) break;                   \
        if (getenv("PROXCURVE_FUZZ_TRACE")) fputs(before, stderr);                                      \
        require(prox_##kind##_from_json(before, strlen(before), &restored, &error) == PROX_OK, before); \
        prox_##kind##_free(restored);                                                                   \
        if (call) break;                                                                                \
        require(prox_##kind##_to_json(shape, after, TEXT, NULL, &error) == PROX_OK, #call);             \
        require(!strcmp(before, after), "a failed call changed its handle");                            \
    } while (0)

#define ON_CURVE(name, ...) EDIT(curve, ProxCurve, c, CALL(name, c, __VA_ARGS__))
#define ON_SURFACE(name, ...) EDIT(surface, ProxSurface, s, CALL(name, s, __VA_ARGS__))

/* Coarse, because a fine one rightly takes seconds; or one that is refused or stands for the default. */
static double tolerance_for(const double *points, size_t value_count, size_t dimension) {
    static const double shares[] = {0.03, 0.3, 0.003, 0, 10, 1e-20, 1e-300, -1, NAN};
    double size = 0;
    for (size_t i = dimension; i < value_count; i++)
        size = fmax(size, fabs(points[i] - points[i % dimension]));
    return (size > 0 ? size : 1) * shares[below(COUNT(shares))];
}

/* Cancels a call that is long, which would only slow the search. */
static int32_t progress(void *calls, double fraction, double rms_error) {
    require(fraction >= 0 && fraction <= 1 && isfinite(rms_error), "wild progress");
    return ++*(int *)calls > 40;
}

#endif
