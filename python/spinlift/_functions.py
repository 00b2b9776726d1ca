"""The functions that one multivector and an array of them have in common."""

import numbers
from typing import Any, Self


class Functions:
    """Each subclass computes a function from its name, in `_function`."""

    __slots__ = ()

    def _function(self, name: str) -> Self:
        raise NotImplementedError

    def reverse(self) -> Self:
        """Each blade with its axes in the opposite order; the same as `~x`."""
        return self._function("reverse")

    def involute(self) -> Self:
        """The grade involution, which negates the odd terms."""
        return self._function("involute")

    def conjugate(self) -> Self:
        """The reverse of the grade involution."""
        return self._function("conjugate")

    def dual(self) -> Self:
        """The Hodge dual (-1)**q ~x I, with null axes taken as positive."""
        return self._function("dual")

    def undual(self) -> Self:
        """The inverse map of `dual`."""
        return self._function("undual")

    def inverse(self) -> Self:
        """The y with x*y = y*x = 1, for any multivector that has one."""
        return self._function("inverse")

    def exp(self) -> Self:
        """The exponential of any multivector."""
        return self._function("exp")

    def log(self) -> Self:
        """A real logarithm. For a multiple of a rotor it is a scalar plus a bivector."""
        return self._function("log")

    def normalize(self) -> Self:
        """The unit rotor next to a scaled or drifted one. A vector or the like gets a norm of 1.

        Rounding hides the scale of a very large boost: see "Large boosts" in docs/accuracy.md.
        """
        return self._function("normalize")

    def up(self) -> Self:
        """The conformal point x + x**2 ni / 2 + no of a vector x, in a signature (n + 1, 1)."""
        return self._function("up")

    def down(self) -> Self:
        """The vector x of a conformal point at any scale, or the centre of a sphere."""
        return self._function("down")

    def __pos__(self) -> Self:
        return self


def checked_grades(grades: Any) -> set[int]:
    for grade in grades:
        if not isinstance(grade, numbers.Integral) or grade < 0:
            raise ValueError(f"a grade is a whole number, 0 or more, not {grade!r}")
    return {int(grade) for grade in grades}
