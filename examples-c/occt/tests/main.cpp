#include "tests.hpp"

int main() {
    return exit_status([] {
        test_conversions();
        test_faces();
        compare_queries();
        compare_counts();
    });
}
