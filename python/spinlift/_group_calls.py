"""Runs a method of `Group` on tensors: reads its arguments, and gives its results their form.

The values are always those of the method on NumPy's views of the tensors. The derivatives are those
of the rules in the modules that this one imports.
"""

import functools
import inspect
import operator
from typing import Any, NoReturn

import numpy as np

from . import _group_fit_rules, _group_resample, _group_rules, _group_sequence_rules, _stored  # noqa: F401
from ._autodiff import leniently
from ._frameworks import Framework, Tensor, framework_of
from ._group import Group
from ._group_calculus import SIGNATURES, calculus_of
from ._group_paths import aligned_weights
from ._group_resample import type_of
from ._group_stamps import read_stamps
from ._paths import path_axis

_OPTIONS = ("axes", "axis", "degree", "group", "scale", "tolerance")


@functools.cache
def _group_of(key: tuple[Any, ...]) -> Group:
    return Group._restore(_stored.VERSION, *key)


@functools.cache
def _parameters(name: str) -> inspect.Signature:
    return inspect.signature(getattr(Group, name))


def call(name: str, arguments: tuple[Any, ...], options: dict[str, Any]) -> tuple[Tensor, ...]:
    """The results of the method in one flat tuple, with any statuses last."""

    def restored(x: Any) -> Any:
        return _group_of(x["group"]) if isinstance(x, dict) else x

    named = {k: restored(x) for k, x in options.items()}
    bound = _parameters(name).bind(*map(restored, arguments), **named)
    bound.apply_defaults()
    return tuple(_Call(name, dict(bound.arguments)).results())


class _Call:
    """A method that needs more than `item_by_item` has one of its own name here."""

    def __init__(self, name: str, arguments: dict[str, Any]) -> None:
        if arguments.pop("out") is not None:
            raise TypeError("out is only for NumPy's arrays, and cannot be used with tensors")
        self.name, self.G = name, calculus_of(arguments.pop("self"))
        self.return_status = bool(arguments.pop("return_status"))
        self.options = {k: arguments.pop(k) for k in _OPTIONS if k in arguments}
        self.given = arguments
        framework = framework_of(*arguments.values())
        for option, value in self.options.items():
            if framework_of(value):
                raise TypeError(f"{option} is a plain value, and cannot be a tensor")
        assert framework is not None
        self.framework: Framework = framework
        self.target = self.options.get("group", self.G.group)
        if not (isinstance(self.target, Group) and 0 <= self.options.get("tolerance", 0) < 1):
            self.refuse()

    def refuse(self) -> NoReturn:
        """Has the method itself say what is wrong with the shapes, the types or the options."""

        def stand_in(x: Any) -> Any:
            if not framework_of(x):
                return x
            zero = np.zeros((), complex if "complex" in type_of(x) else float)
            return np.broadcast_to(zero, tuple(map(int, x.shape)))

        arrays = {k: stand_in(x) for k, x in self.given.items()}
        getattr(self.G.group, self.name)(**arrays, **self.options, return_status=True)
        shapes = " and ".join(str(np.shape(x)) for x in arrays.values() if x is not None)
        raise ValueError(f"with tensors, {self.name} cannot take the shapes {shapes}")

    def read(self, kind: str, x: Tensor) -> Tensor:
        """An operand, with an element as a flat row."""
        G, is_element = self.G, kind == "element"
        if "complex" in type_of(x) and not (is_element and G.is_complex):
            self.refuse()
        item = G.item if is_element else G.shape_of(kind)
        leading, own = x.shape[: x.ndim - len(item)], tuple(x.shape[x.ndim - len(item) :])
        if own != item and not (kind == "matrix" and G.group.rigid and own == (G.axes - 1, G.axes)):
            self.refuse()
        if not is_element or (len(item) == 1):
            return x
        return (self.framework.to_pairs(x) if G.is_complex else x).reshape((*leading, G.size))

    def element(self, rows: Tensor) -> Tensor:
        """Undoes `read`."""
        H = calculus_of(self.target)
        if H.is_complex:
            return self.framework.from_pairs(rows.reshape((*rows.shape[:-1], *H.item, 2)))
        return rows if len(H.item) == 1 else rows.reshape((*rows.shape[:-1], *H.item))

    def run(self, name: str, *operands: Tensor) -> list[Tensor]:
        """The primitive's result, and any statuses."""
        with leniently(self.return_status):
            found = [self.G.primitive(name, **self.options)(*operands)]
        if self.return_status:
            constants = map(self.framework.detach, operands)
            found.append(self.G.primitive(name, True, **self.options)(*constants))
        return found

    def results(self) -> list[Tensor]:
        found: list[Tensor] = getattr(self, self.name, self.item_by_item)()
        if self.name == "resample" or SIGNATURES[self.name].results[0] == "element":
            found[0] = self.element(found[0])
        if self.return_status:
            found[-1] = self.framework.convert(found[-1], "int32")
        return found

    def operands(self) -> list[Tensor]:
        tensors = self.framework.floats(*self.given.values())
        return list(map(self.read, SIGNATURES[self.name].operands, tensors))

    def item_by_item(self) -> list[Tensor]:
        # Under a trace, the method would meet a bad option only when nothing can be raised.
        if "axes" in self.options:
            self.G.group._form.euler_job(self.name, self.options["axes"])
        elif "group" in self.options:
            self.G.group.convert(self.G.group.identity, self.target)
        return self.run(self.name, *self.operands())

    def lift(self) -> list[Tensor]:
        if not self.options.pop("scale"):
            return self.item_by_item()
        (matrices,) = self.operands()
        found, *statuses = self.run("lift_scaled", self.framework.detach(matrices))
        return _group_fit_rules.attach_to_scaled_lift(self.G, found, matrices) + statuses

    def fit(self) -> list[Tensor]:
        xp, weights, axes = self.framework.xp, self.given["weights"], len(self.G.space)
        a, b, weights = self.framework.floats(
            self.given["a"], self.given["b"], 1 if weights is None else weights
        )
        a, b, weights = self.read("vector", a), self.read("vector", b), self.read("number", weights)
        try:
            leading = tuple(xp.broadcast_shapes((1,), a.shape[:-1], b.shape[:-1], weights.shape))
        except (ValueError, RuntimeError):
            self.refuse()
        if not leading[-1]:
            self.refuse()
        pairs = [xp.broadcast_to(x, (*leading, axes)) for x in (a, b)]
        pairs.append(xp.broadcast_to(weights, leading))
        scaled = self.options["scale"] = bool(self.options["scale"])
        found, *statuses = self.run("fit", *map(self.framework.detach, pairs))
        return _group_fit_rules.attach_to_fit(self.G, found, pairs, scaled) + statuses

    def axis_of(self, x: Tensor) -> int:
        """Makes the option `axis` count from the last leading axis, and returns it."""
        count = int(x.ndim) - 1
        self.options["axis"] = axis = path_axis(count, operator.index(self.options["axis"])) - count
        return axis

    def accumulate(self) -> list[Tensor]:
        (x,) = self.operands()
        self.axis_of(x)
        return self.run("accumulate", x)

    def mean(self) -> list[Tensor]:
        given = self.given["weights"]
        x, weights = self.framework.floats(self.given["x"], 1 if given is None else given)
        x, weights = self.read("element", x), self.read("number", weights)
        axis, leading = self.axis_of(x), tuple(x.shape[:-1])
        if not leading[axis]:
            self.refuse()
        if given is not None:
            weights = aligned_weights(weights, leading, axis)
        return self.run("mean", x, self.framework.xp.broadcast_to(weights, leading))

    def resample(self) -> list[Tensor]:
        x = self.read("element", self.framework.floats(self.given["x"])[0])
        times, at = self.stamps("times"), self.stamps("at")
        if x.ndim < 2 or tuple(times.shape) != (x.shape[0],) or not x.shape[0]:
            self.refuse()
        if self.options["degree"] not in (1, 3):
            self.refuse()
        return _group_resample.resample(self.G, times, x, at, self.return_status, **self.options)

    def stamps(self, name: str) -> Tensor:
        """Those that are not tensors stay in NumPy, with all their digits."""
        given = self.given[name]
        if not framework_of(given):
            array = read_stamps(given, name)
            return array.astype(np.int16 if array.itemsize == 1 else array.dtype.newbyteorder("="))
        (floats,) = self.framework.floats(given)
        if "complex" in type_of(given) or "bool" in type_of(given):
            self.refuse()
        return given if "int" in type_of(given) and given.dtype.itemsize > 1 else floats
