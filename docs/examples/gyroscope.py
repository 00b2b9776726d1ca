"""Integrates a gyroscope, and finds the attitude at the stamps of a camera.

The body is coning: its z axis circles the vertical. That motion has a closed form, so the script
can print its own error. Stamps are nanoseconds since 1970, as in ROS and EuRoC.
"""

import numpy as np
from numpy.typing import ArrayLike, NDArray

import spinlift

SO3 = spinlift.Group(form="quaternion", order="xyzw")
START = 1_700_000_000_000_000_000
TILT, RATE = 0.3, 2.0  # of the cone, in radians and in radians a second


def attitudes(start: ArrayLike, stamps: NDArray[np.int64], rates: NDArray[np.float64]) -> ArrayLike:
    """The attitude at each stamp, from the first one and the body's rates in radians a second."""
    turns = (rates[:-1] + rates[1:]) / 2 * (1e-9 * np.diff(stamps))[:, None]
    # A gyroscope measures in the body's frame, so each step multiplies from the right.
    return np.asarray(SO3.accumulate(np.vstack([start, SO3.exp(turns)])))


def coning(stamps: NDArray[np.int64]) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """The true attitudes, and what a gyroscope reads."""
    phase = RATE * 1e-9 * (stamps - START)
    tilt = np.full_like(phase, TILT)
    rates = np.c_[-np.sin(tilt) * np.sin(phase), np.sin(tilt) * np.cos(phase), np.cos(tilt) - 1]
    return SO3.from_angles(np.c_[phase, tilt, -phase], "ZXZ"), RATE * rates


def main() -> None:
    jitter = np.random.default_rng(1).integers(0, 200_000, 10_001)
    gyroscope = START + 1_000_000 * np.arange(10_001) + jitter  # 1 kHz for ten seconds
    camera = START + 12_345_678 + 33_333_333 * np.arange(299)  # 30 Hz
    truth, rates = coning(gyroscope)
    path = attitudes(truth[0], gyroscope, rates)
    at_frames = SO3.resample(gyroscope, path, camera, degree=3)
    errors = SO3.log(SO3.multiply(SO3.inverse(coning(camera)[0]), at_frames))
    print(f"{len(camera)} frames, off by at most {np.linalg.norm(errors, axis=1).max():.0e} rad")


if __name__ == "__main__":
    main()
