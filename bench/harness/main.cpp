// Runs the rows and prints them as Markdown tables. bench/run explains the arguments.
#include <proxcurve.h>
#include <regex.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cstdio>
#include <cstdlib>
#include <optional>
#include <stdexcept>

#include "harness.hpp"

namespace {

using Levels = std::vector<std::string>;
constexpr unsigned ROW_TIMEOUT_SECONDS = 120;

struct Table {
    const char *title;
    std::vector<void (*)(Rows &)> parts;
    bool is_growth = false;
};

const Table TABLES[] = {
    {"Beside the peers", {add_evaluation, add_queries}},
    {"Beside the machine's limit", {add_limits}},
    {"Other kinds of curve", {add_variants}},
    {"Editing, export and threads", {add_editing, add_export, add_surfaces, add_threads}},
    {"At ten times the size", {add_growth}, true},
};

// The library reads its level once, so each measurement has a process to itself. That also keeps
// a row that crashes, or that an older library has no function for, from ending the run.
std::optional<Figures> in_child(const std::string &level, const Row &row) {
    static auto *shared = static_cast<Figures *>(
        mmap(nullptr, sizeof(Figures), PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0));
    std::fflush(stdout);
    const pid_t child = fork();
    if (child == 0) {
        alarm(ROW_TIMEOUT_SECONDS);
        setenv("PROXCURVE_SIMD", level.c_str(), 1);
        try {
            require(level == prox_simd_level(), "the library chose " + std::string(prox_simd_level()));
            *shared = row.measure();
            _exit(0);
        } catch (const std::exception &error) {
            std::fprintf(stderr, "%s, on %s: %s\n", row.job.c_str(), level.c_str(), error.what());
            _exit(1);
        }
    }
    int status = 1;
    waitpid(child, &status, 0);
    return status == 0 ? std::optional(*shared) : std::nullopt;
}

// Three digits, in the largest of `units`, a thousand apart, that leaves at least 1.
std::string scaled(double value, const std::vector<const char *> &units) {
    size_t unit = 0;
    for (; value >= 999.5 && unit + 1 < units.size(); unit++) value /= 1000;
    char text[64];
    std::snprintf(text, sizeof text, "%.*f%s", value < 9.995 ? 2 : value < 99.95 ? 1 : 0, value, units[unit]);
    return text;
}

std::string as_time(double seconds) { return scaled(1e9 * seconds, {" ns", " µs", " ms", " s"}); }
std::string as_size(double bytes) { return scaled(bytes / 1000, {" kB", " MB", " GB"}); }
std::string as_ratio(double ratio) { return scaled(ratio, {""}); }

void print_line(const std::vector<std::string> &cells) {
    for (const std::string &cell : cells) std::printf("| %s ", cell.c_str());
    std::puts("|");
}

void print_heading(const Table &table, const Levels &levels) {
    std::vector<std::string> cells = {"job",    "what grows", "usual time", "tenfold",
                                      "factor", "usual heap", "tenfold"};
    if (!table.is_growth) {
        cells = {"job", "beside", "its time", "target"};
        for (const std::string &level : levels) cells.insert(cells.end(), {level, "ratio"});
    }
    std::printf("### %s\n\n", table.title);
    print_line(cells);
    std::fill(cells.begin(), cells.end(), "--:");
    cells[0] = cells[1] = "---";
    print_line(cells);
}

std::vector<std::string> growth_cells(const Row &row, const Figures &at) {
    return {row.job,
            row.beside,
            as_time(at.other),
            as_time(at.ours),
            as_ratio(at.ours / at.other),
            as_size(at.other_bytes),
            as_size(at.our_bytes)};
}

std::vector<std::string> ratio_cells(const Row &row, const std::vector<Figures> &by_level) {
    char target[32] = "";
    if (row.target > 0) std::snprintf(target, sizeof target, "%g", row.target);
    std::vector<std::string> cells = {row.job, row.beside, as_time(by_level[0].other), target};
    for (const Figures &at : by_level) {
        const double ratio = at.other / at.ours;
        cells.push_back(as_time(at.ours));
        cells.push_back(ratio < row.target ? "**" + as_ratio(ratio) + "**" : as_ratio(ratio));
    }
    return cells;
}

// Returns whether the row gave the right answers at every level.
bool run_row(const Table &table, const Row &row, const Levels &levels) {
    std::vector<Figures> by_level;
    for (const std::string &level : levels) {
        const std::optional<Figures> figures = in_child(level, row);
        if (!figures) {
            print_line({row.job, "FAILED on " + level});
            return false;
        }
        by_level.push_back(*figures);
        if (table.is_growth) break;
    }
    if (only_checking) return true;
    print_line(table.is_growth ? growth_cells(row, by_level[0]) : ratio_cells(row, by_level));
    if (by_level[0].ours_cold > 0) {
        for (Figures &at : by_level) at.ours = at.ours_cold, at.other = at.other_cold;
        print_line(ratio_cells({"… just after an edit", "", row.cold_target, nullptr}, by_level));
    }
    return true;
}

}  // namespace

// Arguments: "level" alone, or "time" or "check", a filter, and one or more levels.
int main(int count, char **arguments) {
    if (count == 2 && arguments[1] == std::string("level")) return std::puts(prox_simd_level()) < 0;
    regex_t filter;
    if (count < 4 || regcomp(&filter, arguments[2], REG_EXTENDED | REG_ICASE | REG_NOSUB) != 0) {
        std::fputs("expected time or check, a regular expression, and SIMD levels\n", stderr);
        return 2;
    }
    only_checking = arguments[1] == std::string("check");
    const Levels levels(arguments + 3, arguments + count);

    int ran = 0, failed = 0;
    for (const Table &table : TABLES) {
        Rows rows;
        for (auto add : table.parts) add(rows);
        const int before = ran;
        for (const Row &row : rows) {
            const std::string label = table.title + (": " + row.job) + ": " + row.beside;
            if (regexec(&filter, label.c_str(), 0, nullptr, 0) != 0) continue;
            if (ran++ == before && !only_checking) print_heading(table, levels);
            failed += !run_row(table, row, levels);
        }
        if (ran > before && !only_checking) std::puts("");
    }
    std::fprintf(stderr, "%d rows, of which %d failed\n", ran, failed);
    return failed > 0 || ran == 0;
}
