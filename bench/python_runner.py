"""Times arrays as users hold them against packed doubles, and one call against NumPy's `add`."""

from collections.abc import Iterator
from functools import partial

import numpy as np
from python_peers import Race, best_times, duration, require_same

import spinlift

COUNT = 65_536


def rotors(metric: str, count: int, seed: int) -> np.ndarray:
    planes = len(metric) * (len(metric) - 1) // 2
    return spinlift.exp(np.random.default_rng(seed).normal(0, 0.3, (count, planes)), metric)


def layouts(metric: str) -> Iterator[Race]:
    a, b = rotors(metric, COUNT, 1), rotors(metric, COUNT, 2)
    vectors, tiled = np.array(b[:, : len(metric)]), np.tile(a[0], (COUNT, 1))
    for function, operand in (spinlift.multiply, b), (spinlift.apply, vectors):
        yield Race(
            f"`{function.__name__}` in {metric}, one rotor broadcast",
            partial(function, a[0], operand, metric),
            "the same, tiled",
            partial(function, tiled, operand, metric),
        )
    table, length = np.c_[np.zeros(COUNT), a, b], a.shape[1]
    for work, (x, y) in {
        "`float32`": (a.astype(np.float32), b.astype(np.float32)),
        "columns of a table": (table[:, 1 : 1 + length], table[:, 1 + length :]),
    }.items():
        yield Race(
            f"`multiply` in {metric}, {work}",
            partial(spinlift.multiply, x, y, metric),
            "packed doubles",
            lambda: spinlift.multiply(a, b, metric),
        )
    x, y = a[0], b[0]
    yield Race(
        f"`multiply` in {metric}, one pair",
        lambda: spinlift.multiply(x, y, metric),
        "`np.add`",
        lambda: np.add(x, y),
    )


def six_axes() -> Iterator[Race]:
    metric = "++++++"
    a, b = rotors(metric, 1000, 1), rotors(metric, 1000, 2)

    def composed() -> np.ndarray:
        step = spinlift.log(spinlift.multiply(spinlift.reverse(a, metric), b, metric), metric)
        return spinlift.multiply(a, spinlift.exp(0.3 * step, metric), metric)

    def ours() -> np.ndarray:
        return spinlift.interpolate(a, b, 0.3, metric, shortest=False)

    require_same(ours(), composed())
    yield Race("`interpolate` in six axes", ours, "its formula", composed)


def main() -> None:
    print("## Strides, floats and single calls in Python\n")
    print("| work | time | yardstick | its time | ratio |\n|---|--:|---|--:|--:|")
    for race in (*layouts("+++"), *layouts("+++0"), *layouts("+++-"), *six_axes()):
        ours, theirs = best_times(race.ours, race.theirs)
        cells = race.work, duration(ours), race.yardstick, duration(theirs), f"{ours / theirs:.2f}"
        print("|", " | ".join(cells), "|", flush=True)


if __name__ == "__main__":
    main()
