// What a row of the benchmark is, and how it is timed.
#pragma once

#include <ctime>
#include <functional>
#include <string>
#include <vector>

using Work = std::function<void()>;

// What one row measured at one SIMD level: for us, and for whatever we stand beside.
struct Figures {
    double ours = 0, other = 0;             // seconds for one item
    double ours_cold = 0, other_cold = 0;   // the same just after an edit, which is timed too
    double our_bytes = 0, other_bytes = 0;  // peak heap, in the table of growth
};

struct Row {
    std::string job, beside;
    double target;                     // the least ratio wanted, or 0
    std::function<Figures()> measure;  // checks the answers first, and throws if they are wrong
    double cold_target = 0;
};
using Rows = std::vector<Row>;

void add_evaluation(Rows &rows);
void add_queries(Rows &rows);
void add_limits(Rows &rows);
void add_variants(Rows &rows);
void add_editing(Rows &rows);
void add_export(Rows &rows);
void add_surfaces(Rows &rows);
void add_threads(Rows &rows);
void add_growth(Rows &rows);

// Set by --check: rows compare their answers, and nothing is timed.
extern bool only_checking;

// Runs the two turn about, and gives each one's least time for one of the `items` that a call handles.
Figures race(const Work &ours, const Work &other, double items, clockid_t clock = CLOCK_THREAD_CPUTIME_ID);

// The figures of a race on handles that keep what they derive, with those of one in which each call follows an edit.
inline Figures with_cold(Figures warm, const Figures &cold) {
    warm.ours_cold = cold.ours, warm.other_cold = cold.other;
    return warm;
}

// The most heap that `work` holds at once, beyond what was held before.
double peak_heap(const Work &work);

// These throw, with `what` in the message.
void require(bool holds, const std::string &what);
void require_near(double value, double expected, double tolerance, const std::string &what);
// The tolerance is relative to the largest expected value.
void require_same(const std::vector<double> &values, const std::vector<double> &expected, double tolerance);
