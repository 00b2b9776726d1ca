"""Sends a call of a `Group` method that has tensors to `_group_calls`, and any other on its way."""

import functools
from collections.abc import Callable
from typing import Any, TypeVar, cast

import numpy as np

from ._frameworks import NAMED, Framework, framework_of
from ._group_fit import GroupFit

_Method = TypeVar("_Method", bound=Callable[..., Any])


def takes_tensors(method: _Method) -> _Method:
    name, plain = method.__name__, np.ndarray

    @functools.wraps(method)
    def either(group: Any, /, *arguments: Any, **options: Any) -> Any:
        for x in (*arguments, *options.values()) if options else arguments:
            if type(x) is not plain and (framework := framework_of(x)):
                return on_tensors(framework, group, name, arguments, options)
        return method(group, *arguments, **options)

    return cast(_Method, either)


def on_tensors(
    framework: Framework, group: Any, name: str, arguments: tuple[Any, ...], options: dict[str, Any]
) -> Any:
    """`torch.compile` reads this function. It can pass only tensors and plain values to `_call`,
    and take only tensors back, so a group goes as its key, in a dictionary that marks it."""

    def plain(x: Any) -> Any:
        return {"group": x._key} if hasattr(x, "_key") else x

    arguments = tuple(plain(x) for x in (group, *arguments))
    found = framework.whole("Group", name, arguments, {k: plain(x) for k, x in options.items()})
    if name == "fit":
        found = (GroupFit(*found[:4]), *found[4:])
    return found[0] if len(found) == 1 else tuple(found)


def _call(*arguments: Any) -> Any:
    from ._group_calls import call

    return call(*arguments)


NAMED["Group"] = _call
