# Installs SciPy and trimesh, and lends the curve benchmark's modules. Source it after .ci/common.sh.
# shellcheck shell=bash
need_python numpy scipy trimesh rtree
export PYTHONPATH=$ROOT/bench/fitting OPENBLAS_NUM_THREADS=1 PYTHONDONTWRITEBYTECODE=1
