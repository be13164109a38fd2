// What the programs in this folder share: they stop at the first failure, and say why.
#ifndef HOST_HPP
#define HOST_HPP

#include <proxcurve_occt.hpp>

#include <cstdio>
#include <cstdlib>
#include <sstream>
#include <string>

inline void require(bool holds, const std::string &otherwise) {
    if (!holds) throw Standard_Failure(otherwise.c_str());
}

// Its type and its message, which each version of the kernel gives by other names.
inline std::string describe(const Standard_Failure &failure) {
    std::ostringstream text;
    failure.Print(text);
    return text.str();
}

// Runs `job`, and gives the status for main to return.
template <class Job>
int exit_status(Job job) {
    std::string message;
    try {
        job();
        return EXIT_SUCCESS;
    } catch (const Standard_Failure &failure) {
        message = describe(failure);
    } catch (const proxcurve::Error &error) {
        message = error.what();
    }
    std::fflush(stdout);
    std::fprintf(stderr, "%s\n", message.c_str());
    return EXIT_FAILURE;
}

#endif
