"""Frames: bases that are not orthonormal, such as a crystal's lattice."""

from typing import Any, Literal, Self, overload

import numpy as np
from numpy.typing import ArrayLike

from . import _core, _stored
from ._algebra import Algebra
from ._batch import run
from ._forms import form_metric, pose_reading
from ._inputs import Array, Metric, as_array, check_axes, metric_source
from ._job import job_for
from ._multivector import Multivector
from ._status import Refusal, Status

_Kind = Literal["matrix", "pose", "vector", "rotor"]

#: In the order of spin_frame_product_kind.
_PRODUCTS = ("geometric", "left", "right", "inner", "scalar", "commutator")


class Frame(_core.Frame):
    """An immutable basis, given by its vectors as the rows of a matrix A, as lattices are written.

    A matrix W in the frame is A.T @ W @ inv(A.T) on the axes. The metric of the axes is definite
    unless one is given. If it has null axes, the vectors may leave those out, as poses need.
    If it has none, poses get one after the others. Frames are equal if they were made from the same
    numbers in the same way.
    """

    __slots__ = ("_of_poses", "_source")
    _source: tuple[str | None, Array, int]
    _of_poses: "Frame | None"

    def __new__(cls, vectors: ArrayLike, metric: Metric | None = None) -> Self:
        matrix = _square_matrix(vectors, "a frame")
        algebra = Algebra(len(matrix) if metric is None else metric)
        if len(matrix) not in (algebra.axes, algebra.axes - algebra.signature[2]):
            raise ValueError(
                f"under the metric {metric_source(algebra.metric)}, a frame has a vector for each "
                f"axis, or for each that is not null, and not {len(matrix)}"
            )
        return cls._make(algebra.metric, matrix, 0)

    @classmethod
    def from_gram(cls, gram: ArrayLike, *, rigid: bool = False) -> Self:
        """A frame whose vectors have these inner products, which may be indefinite or degenerate.

        The frame chooses its metric. With `rigid`, a null axis follows, as poses need.
        """
        matrix = _square_matrix(gram, "a Gram matrix")
        try:
            return cls._make(None, matrix, int(rigid))
        except Refusal as refusal:
            if refusal.status != Status.NOT_SYMMETRIC:
                raise
        i, j = divmod(int(np.argmax(np.abs(matrix - matrix.T))), len(matrix))
        cause = f"the Gram matrix has {matrix[i, j]} at [{i}, {j}] but {matrix[j, i]} at [{j}, {i}]"
        raise Refusal(cause, Status.NOT_SYMMETRIC, remedy="it must be symmetric")

    @property
    def algebra(self) -> Algebra:
        """The algebra of the axes. Multivectors in the frame are stored in it too."""
        return Algebra(self.metric)

    @overload
    def to_axes(self, values: Multivector) -> Multivector: ...
    @overload
    def to_axes(self, values: ArrayLike, kind: _Kind) -> Array: ...
    def to_axes(self, values: Multivector | ArrayLike, kind: _Kind | None = None) -> Any:
        """A multivector in the frame, or a stack of that kind of item, written on the axes.

        A blade in the frame is the outer product of its vectors.
        """
        return self._converted(values, kind, "axes")

    @overload
    def from_axes(self, values: Multivector) -> Multivector: ...
    @overload
    def from_axes(self, values: ArrayLike, kind: _Kind) -> Array: ...
    def from_axes(self, values: Multivector | ArrayLike, kind: _Kind | None = None) -> Any:
        """The inverse of `to_axes`."""
        return self._converted(values, kind, "frame")

    def product(
        self,
        a: Multivector,
        b: Multivector,
        kind: Literal["geometric", "left", "right", "inner", "scalar", "commutator"] = "geometric",
    ) -> Multivector:
        """A product of multivectors that are written in the frame, with no terms of mere rounding.

        "left" and "right" are the contractions. Sums and `^` are the same in every frame.
        """
        if kind not in _PRODUCTS:
            raise ValueError(f"kind is one of {list(_PRODUCTS)}, not {kind!r}")
        return self._product(a, b, _PRODUCTS.index(kind))

    def __eq__(self, other: object) -> bool:
        return self._key() == other._key() if isinstance(other, Frame) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._key())

    def __repr__(self) -> str:
        metric, matrix, null_axes = self._source
        numbers = np.array2string(matrix, separator=", ")
        if metric is None:
            return f"Frame.from_gram(\n{numbers}{', rigid=True' * null_axes})"
        return f"Frame(\n{numbers}, {metric_source(metric)})"

    def __reduce__(self) -> tuple[Any, ...]:
        metric, matrix, null_axes = self._source
        return type(self)._restore, (_stored.VERSION, metric, matrix.tolist(), null_axes)

    @classmethod
    def _restore(cls, version: int, metric: str | None, rows: ArrayLike, null_axes: int) -> Self:
        _stored.check_version(version)
        return cls._make(metric, np.array(rows, float), null_axes)

    @classmethod
    def _make(cls, metric: str | None, matrix: Array, null_axes: int) -> Self:
        """The matrix holds the vectors under that metric, or without one their inner products."""
        algebra = None if metric is None else Algebra(metric)
        frame = super().__new__(cls, algebra, len(matrix), matrix, null_axes)
        frame._source = (metric, matrix, null_axes)
        frame._of_poses = None
        return frame

    def _for_poses(self) -> "Frame":
        """This frame, with a null axis after the others if it has none."""
        if "0" in self.metric:
            return self
        if self._of_poses is None:
            metric, matrix, _ = self._source
            self._of_poses = self._make(metric and metric + "0", matrix, int(metric is None))
        return self._of_poses

    def _key(self) -> tuple[str | None, bytes, int]:
        metric, matrix, null_axes = self._source
        # Adding zero makes -0.0 the same bytes as 0.0.
        return metric, (matrix + 0.0).tobytes(), null_axes

    def _converted(self, values: Multivector | ArrayLike, kind: str | None, goal: str) -> Any:
        if isinstance(values, Multivector):
            return self._convert(values._as_written(), goal == "frame")
        if kind not in ("matrix", "pose", "vector", "rotor"):
            raise ValueError(f"kind is 'matrix', 'pose', 'vector' or 'rotor', not {kind!r}")
        array, steps = as_array(values), [f"{kind}_to_{goal}"]
        if kind == "pose" and pose_reading(array.shape):
            steps = ["cut_pose", *steps, "pad_pose"]
        frame = self._for_poses() if kind == "pose" else self
        return run(job_for(tuple(steps), frame.metric, frame=frame), (array,))


def _square_matrix(values: ArrayLike, noun: str) -> Array:
    matrix = as_array(values)
    if matrix.ndim != 2 or not len(matrix) == matrix.shape[1] > 0 or matrix.dtype.kind == "c":
        raise ValueError(
            f"{noun} is real and has the shape (n, n), but the array is {matrix.dtype} and has "
            f"{matrix.shape}"
        )
    check_axes(len(matrix))
    return np.array(matrix, float, order="C")


def frame_of(
    frame: Frame | ArrayLike | None,
    gram: Frame | ArrayLike | None,
    metric: Metric | None,
    rigid: bool,
) -> Frame:
    """The frame that the arguments of `lift` or `cover` describe."""
    if gram is not None:
        if frame is not None or metric is not None:
            raise ValueError("gram takes the place of both the metric and the frame")
        frame = gram if isinstance(gram, Frame) else Frame.from_gram(gram, rigid=rigid)
    # A metric without the null axis of poses is refused as such, and not as unlike the frame's.
    form_metric(metric, "rotor", rigid)
    if isinstance(frame, Frame):
        return frame._for_poses() if rigid else frame
    vectors = _square_matrix(np.nan if frame is None else frame, "a frame")
    return Frame(vectors, (len(vectors), 0, int(rigid)) if metric is None else metric)
