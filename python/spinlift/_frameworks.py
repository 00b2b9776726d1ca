"""Recognises tensors, which are those of PyTorch and the arrays of JAX, without importing either.

Whatever computes with them is imported only when the first one arrives.
"""

import functools
import sys
from collections.abc import Callable, Sequence
from typing import Any, Protocol, TypeAlias, TypeVar, cast

from ._inputs import Array

Tensor: TypeAlias = Any
_F = TypeVar("_F", bound=Callable[..., Any])

#: Compiled programs can hold only plain values, so they refer to functions by these names.
NAMED: dict[str, Any] = {}


class Framework(Protocol):
    """What an adapter offers. Rules use only those functions of `xp` that both frameworks share."""

    xp: Any

    def apply(self, name: str, *operands: Any) -> Tensor:
        """The primitive of that name, on operands of which at least one is a tensor."""

    def whole(self, name: str, *arguments: Any) -> Any:
        """The function of that name in `NAMED`, which a compiler runs but does not read."""

    def floats(self, *operands: Any) -> list[Tensor]:
        """The operands as tensors of one precision, which is single only if all of them are."""

    def constant(self, values: Array, like: Tensor) -> Tensor:
        """The values as a tensor of the same type as another."""

    def detach(self, x: Tensor) -> Tensor:
        """x without derivatives."""

    def convert(self, x: Tensor, dtype: str) -> Tensor:
        """x in the type that has this name in NumPy."""

    def to_pairs(self, x: Tensor) -> Tensor:
        """The real and imaginary parts of x, along a new last axis."""

    def from_pairs(self, pairs: Tensor) -> Tensor:
        """The inverse of `to_pairs`."""

    def vjp(self, function: Callable[..., Tensor], at: Sequence[Tensor], g: Tensor) -> list[Tensor]:
        """The gradients of the function's arguments, given that of its result."""

    def transpose(self, linear: Callable[[Tensor], Any], like: Tensor, values: Any) -> Tensor:
        """The transpose of a linear function, whose argument is like that tensor, at the values."""


def framework_of(*values: object) -> Framework | None:
    """The adapter for the tensors among the values, or None if there are none."""
    torch, jax = sys.modules.get("torch"), sys.modules.get("jax")
    for value in values:
        if torch is not None and isinstance(value, torch.Tensor):
            from . import _torch

            return _torch
        if jax is not None and isinstance(value, jax.Array):
            from . import _jax

            return _jax
    return None


def known_when_compiled(function: _F) -> _F:
    """Marks a function whose arguments are known while a program is traced, such as blades.

    torch.compile then calls it once and keeps the result. After a break in its graph it would try to
    compile the function by itself, so that is switched off too.
    """
    shielded = functools.cache(lambda: sys.modules["torch"].compiler.disable(function))

    def call(*arguments: Any) -> Any:
        return (shielded() if "torch._dynamo" in sys.modules else function)(*arguments)

    # This is all that torch.compiler.assume_constant_result does. It keeps a result by this name.
    vars(call)["_dynamo_marked_constant"] = True
    call.__name__, call.__doc__ = function.__name__, function.__doc__
    return cast("_F", call)
