# How .ci/run and .ci/hosts run their checks.
# shellcheck shell=bash
source "$(dirname "${BASH_SOURCE[0]}")/common.sh"

export LOGS=$TARGET/ci CARGO_INCREMENTAL=0
mkdir -p "$LOGS"

# Runs one check, and shows its output only if it fails.
run_check() {
    local name TIMEFORMAT='%0R s, %0U s of processor time'
    name=$(basename "$1")
    if { time "$1" >"$LOGS/$name.log" 2>&1 </dev/null; } 2>"$LOGS/$name.time"; then
        echo "ok      $name: $(cat "$LOGS/$name.time")"
    else
        echo "FAILED  $name"
        cat "$LOGS/$name.log"
        return 1
    fi
}
export -f run_check

# Runs the checks on standard input, this many at a time.
run_checks() {
    xargs -P "$1" -n 1 bash -c 'run_check "$0"'
}
