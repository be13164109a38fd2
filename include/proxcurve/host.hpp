// Progress, cancellation and threads for any call. Part of proxcurve.hpp.
#ifndef PROXCURVE_HOST_HPP
#define PROXCURVE_HOST_HPP

#include <type_traits>

#include "options.hpp"

namespace proxcurve {

// Runs task(index) once for each index below the count, on any threads, and returns when all have ended.
using ParallelFor = std::function<void(size_t count, const std::function<void(size_t)> &task)>;

// Either may be empty. No result depends on them.
struct Host {
    Progress progress;
    ParallelFor parallel_for;

    // Lends both to what `function` asks of the library on this thread, and gives its result. An exception
    // from either arrives here, and cancels the call unless that is done.
    template <class Function> auto run(Function function) const {
        Loan loan(*this);
        try {
            if constexpr (std::is_void_v<decltype(function())>) {
                function();
                loan.rethrow();
            } else {
                auto result = function();
                loan.rethrow();
                return result;
            }
        } catch (const Error &error) {
            if (error.status() == PROX_ERROR_CANCELLED) loan.rethrow();
            throw;
        }
    }

private:
    // Puts back what the thread had, and carries an exception round the C frames.
    struct Loan {
        const Host &host;
        std::exception_ptr thrown;
        ProxHost previous = detail::sized<ProxHost>();

        explicit Loan(const Host &lender) : host(lender) {
            const ProxHost raw{sizeof raw, notify, host.parallel_for ? share : nullptr, this};
            detail::call(prox_set_host, &raw, &previous);
        }
        Loan(const Loan &) = delete;
        Loan &operator=(const Loan &) = delete;
        ~Loan() { prox_set_host(&previous, nullptr, nullptr); }

        void rethrow() const {
            if (thrown) std::rethrow_exception(thrown);
        }
        template <class Function> void attempt(Function function) noexcept {
            try {
                if (!thrown) function();
            } catch (...) {
                thrown = std::current_exception();
            }
        }
        static int32_t notify(void *user_data, double fraction, double rms_error) noexcept {
            Loan &loan = *static_cast<Loan *>(user_data);
            if (loan.host.progress) loan.attempt([&] { loan.host.progress(fraction, rms_error); });
            return loan.thrown ? 1 : 0;
        }
        static void share(void *user_data, size_t count, ProxTask task, void *data) noexcept {
            Loan &loan = *static_cast<Loan *>(user_data);
            loan.attempt([&] { loan.host.parallel_for(count, [=](size_t index) { task(data, index); }); });
        }
    };
};

}  // namespace proxcurve

#endif
