"""Matrices of SO+(p,q) to rotors and back, and Clifford algebra in any signature.

The functions work on NumPy arrays with any leading axes. `Algebra`, `Multivector` and `Factors` are
for computing with single elements, also in far more axes than a dense array allows.
"""

from typing import TYPE_CHECKING

from . import _core
from ._algebra import Algebra
from ._factors import Factor, Factors
from ._fit import Fit, fit
from ._frame import Frame
from ._lift import cover, lift, one_vectors
from ._matrices import nearest, polar, random
from ._multivector import Multivector
from ._multivector_array import MultivectorArray
from ._paths import make_continuous
from ._rotors import (
    apply,
    exp,
    from_quaternion,
    interpolate,
    log,
    multiply,
    normalize,
    reverse,
    to_quaternion,
)
from ._status import Refusal, Status

__version__: str = _core.version

__all__ = [
    "Algebra",
    "Factor",
    "Factors",
    "Fit",
    "Frame",
    "Group",
    "Multivector",
    "MultivectorArray",
    "Refusal",
    "Status",
    "apply",
    "cover",
    "exp",
    "fit",
    "from_quaternion",
    "interpolate",
    "lift",
    "log",
    "make_continuous",
    "multiply",
    "nearest",
    "normalize",
    "one_vectors",
    "polar",
    "random",
    "reverse",
    "to_quaternion",
]

# Pickles and tracebacks then name each by its public place, so that the files here may be moved.
for _name in globals().keys() & __all__:
    globals()[_name].__module__ = __name__

if TYPE_CHECKING:
    from ._group import Group
else:

    def __getattr__(name):
        """Group is loaded at its first use, so that programs without one start sooner."""
        if name != "Group":
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        from ._group import Group

        globals()[name] = Group
        return Group

    def __dir__():
        return [*{*globals(), *__all__}]
