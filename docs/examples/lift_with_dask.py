"""Lifts a stack of Lorentz matrices that is larger than the memory of the workers together.

Each block is made, lifted, checked and let go, so that only a few are in memory at once. With real
data, start from `dask.array.from_zarr` or the like, and end in `to_zarr`.
"""

import dask.array as da
import numpy as np
from distributed import Client, LocalCluster
from numpy.typing import NDArray

import spinlift

METRIC = "+++-"
BLOCKS, MATRICES_IN_A_BLOCK = 100, 100_000
WORKERS, BYTES_FOR_A_WORKER = 2, 500_000_000


def make_block(seeds: NDArray[np.int64]) -> NDArray[np.float64]:
    """Stands in for reading a file: products of random Lorentz matrices."""
    rng = np.random.default_rng(seeds)
    first = spinlift.random(METRIC, (MATRICES_IN_A_BLOCK // 100, 1), rng=rng)
    products: NDArray[np.float64] = first @ spinlift.random(METRIC, 100, rng=rng)
    return products.reshape(-1, 4, 4)


def main() -> None:
    matrices = da.arange(BLOCKS, chunks=1).map_blocks(
        make_block, new_axis=[1, 2], chunks=(MATRICES_IN_A_BLOCK, 4, 4), dtype=float
    )
    rotors = da.apply_gufunc(
        spinlift.lift,
        "(i,j)->(k)",
        matrices,
        metric=METRIC,
        output_sizes={"k": 8},
        meta=np.empty(0),
    )
    covers = da.apply_gufunc(
        spinlift.cover,
        "(k)->(i,j)",
        rotors,
        metric=METRIC,
        output_sizes={"i": 4, "j": 4},
        meta=np.empty(0),
    )
    cluster = LocalCluster(
        host="127.0.0.1",
        dashboard_address="127.0.0.1:0",
        n_workers=WORKERS,
        threads_per_worker=1,
        memory_limit=BYTES_FOR_A_WORKER,
    )
    with cluster, Client(cluster):
        worst = abs(covers - matrices).max().compute()
    print(f"{matrices.nbytes / 1e9} GB of matrices, {BYTES_FOR_A_WORKER / 1e9} GB for each worker")
    print(f"every rotor covers its matrix to 1e-12: {worst < 1e-12}")


if __name__ == "__main__":
    main()
