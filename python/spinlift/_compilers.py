"""Keeps torch.compile out of the functions that it cannot read, without importing PyTorch."""

import functools
import sys
from collections.abc import Callable
from typing import Any, TypeVar, cast

_F = TypeVar("_F", bound=Callable[..., Any])


def known_when_compiled(function: _F) -> _F:
    """Marks a function whose arguments are known while a program is traced, such as blades.

    The compiler then calls it once and keeps the result. After a break in its graph it would try to
    compile the function by itself, so that is switched off too.
    """
    shielded = functools.cache(lambda: sys.modules["torch"].compiler.disable(function))

    def call(*arguments: Any) -> Any:
        return (shielded() if "torch._dynamo" in sys.modules else function)(*arguments)

    # This is all that torch.compiler.assume_constant_result does. It keeps a result by this name.
    vars(call)["_dynamo_marked_constant"] = True
    call.__name__, call.__doc__ = function.__name__, function.__doc__
    return cast("_F", call)
