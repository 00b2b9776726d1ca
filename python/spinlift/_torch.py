"""The adapter for PyTorch. `Framework` in `_frameworks` says what each function does.

One operator runs every primitive, so that tracing sees the call. One `autograd.Function` around it
supplies the rule, which `torch.func` needs in that form.
"""

import contextlib
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
import torch

from ._autodiff import Primitive, is_lenient
from ._frameworks import NAMED, Tensor, framework_of
from ._inputs import Array, as_array

xp: Any = torch

_MOST_INPUTS = 6
_library = torch.library.Library("spinlift", "DEF")
# A list of tensors would shut out `is_grads_batched`, so the inputs are optional arguments.
_library.define(
    "run(str name, bool strict, Tensor x0, "
    + ", ".join(f"Tensor? x{k}=None" for k in range(1, _MOST_INPUTS))
    + ") -> Tensor"
)


@torch.library.impl(_library, "run", "CPU")  # type: ignore[untyped-decorator]
def _run(name: str, strict: bool, *inputs: Tensor) -> Tensor:
    arrays = [x.numpy(force=True) for x in inputs if x is not None]
    return torch.from_numpy(NAMED[name].evaluate(arrays, strict)).contiguous()


@torch.library.register_fake("spinlift::run", lib=_library)  # type: ignore[untyped-decorator]
def _describe(name: str, strict: bool, *inputs: Tensor) -> Tensor:
    given = [x for x in inputs if x is not None]
    return given[0].new_empty(NAMED[name].result_shape(given, torch.broadcast_shapes))


def _in_full_precision() -> Any:
    """Autocast would round the products within a rule to three digits."""
    is_on = torch.is_autocast_enabled("cpu")
    return torch.autocast("cpu", enabled=False) if is_on else contextlib.nullcontext()


class _Call(torch.autograd.Function):  # type: ignore[misc]
    @staticmethod
    def forward(primitive: Primitive, strict: bool, *inputs: Tensor) -> Tensor:
        return torch.ops.spinlift.run.default(primitive.name, strict, *inputs)

    @staticmethod
    def setup_context(ctx: Any, inputs: tuple[Any, ...], output: Tensor) -> None:
        ctx.primitive = inputs[0]
        ctx.set_materialize_grads(False)
        ctx.save_for_backward(output, *inputs[2:])
        ctx.save_for_forward(output, *inputs[2:])

    @staticmethod
    def backward(ctx: Any, g: Tensor) -> tuple[Tensor, ...]:
        result, *inputs = ctx.saved_tensors
        gradients = {}
        if g is not None:
            wanted = [k for k, needed in enumerate(ctx.needs_input_grad[2:]) if needed]
            with _in_full_precision():
                found = ctx.primitive.pull_back(wanted, g, result, inputs)
            gradients = dict(zip(wanted, found, strict=True))
        return None, None, *(gradients.get(k) for k in range(len(inputs)))

    @staticmethod
    def jvp(ctx: Any, *changes: Tensor) -> Tensor:
        # PyTorch hides this method from an outer forward mode, whose result would then be zero.
        transforms = torch._C._functorch.get_interpreter_stack() or []
        if any(transform.key().name == "Jvp" for transform in transforms[:-1]):
            raise NotImplementedError(
                "PyTorch cannot nest forward mode through a custom function; "
                "make one of the two reverse, as torch.func.hessian does"
            )
        # The rule must not see the changes that its own arguments carry, or it would never end.
        result, *inputs = (torch.autograd.forward_ad.unpack_dual(x)[0] for x in ctx.saved_tensors)
        given = {k: change for k, change in enumerate(changes[2:]) if change is not None}
        with _in_full_precision():
            return ctx.primitive.push_forward(given, result, inputs)

    @staticmethod
    def vmap(info: Any, in_dims: tuple[int | None, ...], *arguments: Any) -> tuple[Tensor, int]:
        primitive, _, *inputs = arguments
        return _call(primitive, False, *primitive.align(inputs, in_dims[2:])), 0


_call: Callable[..., Tensor] = _Call.apply


@torch.compiler.allow_in_graph  # type: ignore[untyped-decorator]
def apply(name: str, *operands: Any) -> Tensor:
    strict = not (is_lenient.get() or torch.compiler.is_compiling())
    return _call(NAMED[name], strict, *floats(*operands))


@torch.compiler.allow_in_graph  # type: ignore[untyped-decorator]
def whole(name: str, *arguments: Any) -> Any:
    return NAMED[name](*arguments)


def floats(*operands: Any) -> list[Tensor]:
    tensors = [_as_tensor(x) for x in operands]
    # Python's numbers and lists have no precision of their own.
    typed = [x for x, given in zip(tensors, operands, strict=True) if hasattr(given, "dtype")]
    single = bool(typed) and all(
        x.dtype.itemsize <= (8 if x.is_complex() else 4 if x.is_floating_point() else 0)
        for x in typed
    )
    real = torch.float32 if single else torch.float64
    return [x.to(real.to_complex() if x.is_complex() else real) for x in tensors]


def _as_tensor(x: Any) -> Tensor:
    if not isinstance(x, torch.Tensor):
        if framework_of(x):
            raise TypeError("one call cannot take both PyTorch tensors and JAX arrays")
        return torch.from_numpy(np.array(as_array(x)))
    if x.device.type != "cpu":
        raise ValueError(
            f"spinlift computes on the CPU, and a tensor is on {x.device}; pass tensor.cpu()"
        )
    return x


def constant(values: Array, like: Tensor) -> Tensor:
    return torch.tensor(np.asarray(values, order="C"), dtype=like.dtype, device="cpu")


def detach(x: Tensor) -> Tensor:
    return x.detach()


def convert(x: Tensor, dtype: str) -> Tensor:
    return x.to(getattr(torch, dtype))


def to_pairs(x: Tensor) -> Tensor:
    if x.is_complex():
        return torch.view_as_real(x.resolve_conj())
    return torch.stack([x, torch.zeros_like(x)], -1)


def from_pairs(pairs: Tensor) -> Tensor:
    return torch.view_as_complex(pairs.contiguous())


def vjp(function: Callable[..., Tensor], at: Sequence[Tensor], g: Tensor) -> list[Tensor]:
    return list(torch.func.vjp(function, *at)[1](g))


def transpose(linear: Callable[[Tensor], Any], like: Tensor, values: Any) -> Tensor:
    return vjp(linear, [torch.zeros_like(like)], values)[0]
