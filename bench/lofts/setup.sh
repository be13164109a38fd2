# Installs Open CASCADE 8 for Python, and lends the curve benchmark's modules. Source it after .ci/common.sh.
# shellcheck shell=bash
need_python numpy scipy 'cadquery-ocp-novtk==8.*'
export PYTHONPATH=$ROOT/bench/fitting OPENBLAS_NUM_THREADS=1 PYTHONDONTWRITEBYTECODE=1
