"""The adapter for JAX. `Framework` in `_frameworks` says what each function does.

One primitive of JAX runs all of ours. Outside a trace it calls the kernel at once, and in compiled
code it calls back into Python with XLA's own buffers.
"""

from collections.abc import Callable, Sequence
from typing import Any

import jax
import jax.numpy as jnp
import numpy as np
from jax.extend import core
from jax.interpreters import ad, batching, mlir

from ._autodiff import is_lenient
from ._frameworks import NAMED, Tensor, framework_of
from ._inputs import Array, as_array

xp: Any = jnp

_call: Any = core.Primitive("spinlift")


def _refuse_device(device: object) -> ValueError:
    return ValueError(
        f"spinlift computes on the CPU, not on {device}; use jax.device_put or jax.default_device"
    )


def _run(*inputs: Tensor, name: str, strict: bool) -> Tensor:
    for x in inputs:
        for device in x.devices() if isinstance(x, jax.Array) else ():
            if device.platform != "cpu":
                raise _refuse_device(device)
    return jax.device_put(NAMED[name].evaluate([np.asarray(x) for x in inputs], strict))


def _describe(*inputs: Any, name: str, strict: bool) -> Any:
    shape = NAMED[name].result_shape(inputs, jnp.broadcast_shapes)
    return jax.core.ShapedArray(shape, inputs[0].dtype)


def _call_back(*inputs: Tensor, name: str, strict: bool) -> Tensor:
    def compute(*buffers: Any) -> Any:
        return NAMED[name].evaluate([np.asarray(x) for x in buffers], False)

    def fill(context: object, out: Any, *buffers: Any) -> None:
        np.asarray(out)[...] = compute(*buffers)

    described = _describe(*inputs, name=name, strict=strict)
    result = jax.ShapeDtypeStruct(described.shape, described.dtype)
    try:
        from jax.experimental.buffer_callback import buffer_callback
    except ImportError:  # JAX may withdraw what is experimental. This way copies every array.
        return jax.pure_callback(compute, result, *inputs)
    return buffer_callback(fill, result)(*inputs)


def _lower_elsewhere(context: Any, *inputs: Any, **parameters: Any) -> Any:
    raise _refuse_device(" or ".join(context.module_context.platforms))


def _jvp(
    inputs: Sequence[Tensor], changes: Sequence[Any], name: str, strict: bool
) -> tuple[Tensor, Tensor]:
    inputs = [jnp.asarray(x) for x in inputs]
    result = _call.bind(*inputs, name=name, strict=strict)
    given = {k: jnp.asarray(x) for k, x in enumerate(changes) if type(x) is not ad.Zero}
    return result, NAMED[name].push_forward(given, result, inputs)


def _transpose(g: Tensor, *inputs: Any, name: str, strict: bool) -> list[Tensor]:
    """The gradient of a linear input depends neither on that input nor on the result."""
    if type(g) is ad.Zero:
        return [None] * len(inputs)
    (place,) = (k for k, x in enumerate(inputs) if ad.is_undefined_primal(x))
    known = [
        jnp.zeros(x.aval.shape, g.dtype) if k == place else jnp.asarray(x)
        for k, x in enumerate(inputs)
    ]
    (gradient,) = NAMED[name].pull_back([place], jnp.asarray(g), None, known)
    return [gradient if k == place else None for k in range(len(inputs))]


def _map(
    inputs: Sequence[Tensor], axes: Sequence[int | None], name: str, strict: bool
) -> tuple[Tensor, int]:
    aligned = NAMED[name].align([jnp.asarray(x) for x in inputs], axes)
    return _call.bind(*aligned, name=name, strict=strict), 0


_call.def_impl(_run)
_call.def_abstract_eval(_describe)
mlir.register_lowering(_call, _lower_elsewhere)
mlir.register_lowering(_call, mlir.lower_fun(_call_back, multiple_results=False), platform="cpu")
ad.primitive_jvps[_call] = _jvp
ad.primitive_transposes[_call] = _transpose
batching.primitive_batchers[_call] = _map


def apply(name: str, *operands: Any) -> Tensor:
    inputs = floats(*operands)
    strict = not (is_lenient.get() or any(isinstance(x, jax.core.Tracer) for x in inputs))
    return _call.bind(*inputs, name=name, strict=strict)


def whole(name: str, *arguments: Any) -> Any:
    return NAMED[name](*arguments)


def floats(*operands: Any) -> list[Tensor]:
    arrays = [_as_array(x) for x in operands]
    # Python's numbers and lists have no precision of their own, even as arguments of `jit`.
    typed = [x for x in operands if hasattr(x, "dtype") and not getattr(x, "weak_type", False)]
    single = bool(typed) and all(
        jnp.issubdtype(x.dtype, jnp.inexact) and jnp.finfo(x.dtype).bits <= 32 for x in typed
    )
    real, pair = (jnp.float32, jnp.complex64) if single else (float, complex)
    return [jnp.asarray(x, pair if jnp.iscomplexobj(x) else real) for x in arrays]


def _as_array(x: Any) -> Any:
    if isinstance(x, jax.Array):
        return x
    if framework_of(x):
        raise TypeError("one call cannot take both PyTorch tensors and JAX arrays")
    return as_array(x)


def constant(values: Array, like: Tensor) -> Tensor:
    return jnp.asarray(values, like.dtype)


def detach(x: Tensor) -> Tensor:
    return jax.lax.stop_gradient(x)


def convert(x: Tensor, dtype: str) -> Tensor:
    return x.astype(jax.dtypes.canonicalize_dtype(dtype))


def to_pairs(x: Tensor) -> Tensor:
    return jnp.stack([x.real, x.imag], -1)


def from_pairs(pairs: Tensor) -> Tensor:
    return jax.lax.complex(pairs[..., 0], pairs[..., 1])


def vjp(function: Callable[..., Tensor], at: Sequence[Tensor], g: Tensor) -> list[Tensor]:
    return list(jax.vjp(function, *at)[1](g))


def transpose(linear: Callable[[Tensor], Any], like: Tensor, values: Any) -> Tensor:
    return jax.linear_transpose(linear, like)(values)[0]
