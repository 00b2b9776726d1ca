"""Makes the library's kernels differentiable, without importing PyTorch or JAX.

A primitive is a function of NumPy arrays together with its rule. The rule is a pullback: it takes
the gradient g of the result to the gradients of the inputs. It is made of other primitives and of
sums and products of tensors, so it has derivatives in turn. Forward mode is its transpose. The
adapters `_torch` and `_jax` do the rest.
"""

import contextlib
import contextvars
import dataclasses
from collections.abc import Callable, Iterator, Sequence
from typing import Any, TypeAlias

import numpy as np

from ._frameworks import NAMED, Framework, Tensor, framework_of
from ._inputs import Array
from ._pieces import Shape

#: Takes the places of the inputs whose gradients are wanted, g, the result, and all the inputs. It
#: must be linear in g. A gradient may keep the leading axes along which its input was broadcast.
Rule: TypeAlias = Callable[[Sequence[int], Tensor, Tensor, Sequence[Tensor]], Sequence[Tensor]]


def adapter(tensor: Tensor) -> Framework:
    framework = framework_of(tensor)
    assert framework is not None
    return framework


def constant(values: Array, like: Tensor) -> Tensor:
    return adapter(like).constant(values, like)


is_lenient = contextvars.ContextVar("is_lenient", default=False)


@contextlib.contextmanager
def leniently(wanted: bool = True) -> Iterator[None]:
    """Makes refused items NaN. Rules run so: what they cannot compute is a missing derivative."""
    token = is_lenient.set(wanted or is_lenient.get())
    try:
        yield
    finally:
        is_lenient.reset(token)


@dataclasses.dataclass(frozen=True, eq=False, repr=False)
class Primitive:
    """A differentiable function of real arrays, whose leading axes broadcast.

    A primitive is never freed, so make one only when tensors need it.

    Attributes:
        name: Says which function this is, in the same way in every process.
        compute: Takes NumPy arrays of one type, and `strict`. If that is false, a refused item
            becomes NaN, and nothing is raised. The result shares no memory with an input.
        axes: For each input, how many of its last axes make an item.
        shape: That of an item of the result, or a function of those of the inputs that gives it.
        pull: The rule.
        linear: The places of the inputs in which the function is linear.
    """

    name: str
    compute: Callable[..., Array]
    axes: tuple[int, ...]
    shape: Shape | Callable[..., Shape]
    pull: Rule
    linear: tuple[int, ...] = ()

    def __post_init__(self) -> None:
        NAMED[self.name] = self

    def __repr__(self) -> str:
        return self.name

    def __call__(self, *operands: Any) -> Tensor:
        framework = framework_of(*operands)
        if framework is None:
            return self.compute(*operands, strict=not is_lenient.get())
        return framework.apply(self.name, *operands)

    def result_shape(self, inputs: Sequence[Tensor], broadcast: Callable[..., Any]) -> Shape:
        cuts = [(x.shape, x.ndim - axes) for x, axes in zip(inputs, self.axes, strict=True)]
        items = [shape[cut:] for shape, cut in cuts]
        item = self.shape(*items) if callable(self.shape) else self.shape
        return (*broadcast(*(shape[:cut] for shape, cut in cuts)), *item)

    def evaluate(self, arrays: Sequence[Array], strict: bool) -> Array:
        """The result, in the type of the inputs."""
        with np.errstate(all="ignore"):
            return np.asarray(self.compute(*arrays, strict=strict), arrays[0].dtype)

    def pull_back(
        self, wanted: Sequence[int], g: Tensor, result: Tensor, inputs: Sequence[Tensor]
    ) -> list[Tensor]:
        """The gradients of the wanted inputs, each in the shape of its input."""
        with leniently():
            gradients = self.pull(wanted, g, result, inputs)
        return [sum_to(x, inputs[k].shape) for k, x in zip(wanted, gradients, strict=True)]

    def push_forward(
        self, changes: dict[int, Tensor], result: Tensor, inputs: Sequence[Tensor]
    ) -> Tensor:
        """The change of the result, given the changes of the inputs at some places."""
        with leniently():
            terms = [
                self(*_replaced(inputs, [k], [changes[k]])) for k in changes if k in self.linear
            ]
        if others := [k for k in changes if k not in self.linear]:
            terms.append(
                adapter(result).transpose(
                    lambda g: self.pull_back(others, g, result, inputs),
                    result,
                    [changes[k] for k in others],
                )
            )
        return sum(terms[1:], terms[0])

    def align(self, inputs: Sequence[Tensor], mapped: Sequence[int | None]) -> list[Tensor]:
        """Makes the axes that `vmap` maps over into one first leading axis of the result."""
        described = list(zip(inputs, self.axes, mapped, strict=True))
        most = max(x.ndim - axes - (axis is not None) for x, axes, axis in described)
        aligned = []
        for x, axes, axis in described:
            if axis is not None:
                x = adapter(x).xp.moveaxis(x, axis, 0)
                x = x[(slice(None),) + (None,) * (most + 1 + axes - x.ndim)]
            aligned.append(x)
        return aligned


def sum_to(gradient: Tensor, shape: Shape) -> Tensor:
    """Adds up the axes along which an input of that shape was broadcast."""
    extra = gradient.ndim - len(shape)
    axes = tuple(
        k for k, size in enumerate(gradient.shape) if k < extra or size != shape[k - extra]
    )
    return gradient.sum(axes).reshape(shape) if axes else gradient


def _replaced(inputs: Sequence[Tensor], places: Sequence[int], new: Sequence[Tensor]) -> list[Any]:
    by_place = dict(zip(places, new, strict=True))
    return [by_place.get(k, x) for k, x in enumerate(inputs)]


def attaching(name: str, axes: tuple[int, ...], pull: Rule) -> Primitive:
    """Gives a rule to a value that has been computed already, from inputs without derivatives.

    The primitive takes that value and then the inputs, and returns the value. So the parts of one
    result can have separate rules, and a NaN in one does not spoil the gradients of the others.
    """

    def compute(*arrays: Array, strict: bool) -> Array:
        return np.broadcast_to(arrays[0], made.result_shape(arrays, np.broadcast_shapes)).copy()

    def shifted(wanted: Sequence[int], g: Tensor, result: Tensor, inputs: Sequence[Tensor]) -> Any:
        return pull([k - 1 for k in wanted], g, result, inputs[1:])

    made = Primitive(name, compute, axes, lambda value, *_: value, shifted)
    return made


def no_rule(*_: Any) -> Sequence[Tensor]:
    """For a primitive that is given only detached tensors."""
    raise AssertionError("a derivative was asked of a constant")


def by_input(*rules: Callable[..., Tensor]) -> Rule:
    """Joins a function for each input, which takes (g, result, *inputs) to its gradient."""
    return lambda wanted, g, result, inputs: [rules[k](g, result, *inputs) for k in wanted]


def like(model: Callable[..., Tensor]) -> Rule:
    """The rule of a function that equals the model, which is composed of differentiable steps."""

    def pull(wanted: Sequence[int], g: Tensor, _: Tensor, inputs: Sequence[Tensor]) -> list[Tensor]:
        return adapter(g).vjp(
            lambda *varied: model(*_replaced(inputs, wanted, varied)),
            [inputs[k] for k in wanted],
            g,
        )

    return pull
