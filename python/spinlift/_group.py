"""The spin group in the form that a user holds. `_group_form.py` has the chain of each method."""

from typing import Any, Self

from numpy import ndarray
from numpy.typing import ArrayLike

from . import _group_fit, _group_paths, _stored
from ._batch import run
from ._forms import Form, cover_job, lift_job
from ._frameworks import framework_of
from ._group_form import GroupForm
from ._group_tensors import on_tensors, takes_tensors
from ._inputs import DEFAULT_TOLERANCE, Array, BasisLike, Metric, Order, as_array, metric_source


class Group:
    """A spin group, whose elements are plain arrays in one form.

    The last axes of an array hold one element, and the leading axes broadcast. Every method takes
    `out` and `return_status`, and those that check their input take `tolerance`, all as `lift`
    does. If every input is in single precision, so is the result. Given PyTorch tensors or JAX
    arrays, a method returns the same kind, with derivatives; docs/derivatives.md has the details.

    A tangent is a dense bivector. In the form "quaternion" it is a rotation vector. With `rigid` in
    that form, and in "dual-quaternion", it is a twist: a velocity v, then a rotation vector.

    Unless a method says otherwise, an element must be a unit within the tolerance, and is
    normalised before it is used.

    Args:
        metric: As for `lift`. The two forms with a quaternion need none.
        form: "rotor", "quaternion", "dual-quaternion", "compact" or "full", as for `lift`.
        order: Of a quaternion: "wxyz" by default, or "xyzw" as in SciPy and ROS.
        basis: For form="full".
        rigid: The elements are poses, and move points. A quaternion then follows tx, ty and tz.
        signed: Whether R and -R are different elements. If not, `log`, `interpolate`, `mean` and
            `resample` go the short way round. By default, quaternions and poses are not signed.
    """

    __module__ = "spinlift"  # the place that pickles name
    __slots__ = ("__weakref__", "_form", "_key", "_quick_product")

    def __init__(
        self,
        metric: Metric | None = None,
        *,
        form: Form = "rotor",
        order: Order | None = None,
        basis: BasisLike | None = None,
        rigid: bool = False,
        signed: bool | None = None,
    ) -> None:
        self._form = own = GroupForm(metric, form, order, basis, rigid, signed)
        self._key = (own.metric, own.form, own.order, own.basis, own.rigid, own.signed)
        self._quick_product = own["multiply"].quick

    @property
    def metric(self) -> str:
        """One of '+', '-' and '0' for each axis."""
        return self._form.metric

    @property
    def form(self) -> str:
        """How an element is stored."""
        return self._form.form

    @property
    def order(self) -> str | None:
        """That of a quaternion, or None in a form that has none."""
        return self._form.order

    @property
    def rigid(self) -> bool:
        """Whether the elements are poses."""
        return self._form.rigid

    @property
    def signed(self) -> bool:
        """Whether R and -R are different elements."""
        return self._form.signed

    @property
    def identity(self) -> Array:
        """The element that moves nothing, as a new array."""
        element: Array = run(self._form["from_rotors"], (self._form.identity_rotor(),))
        return element

    def __repr__(self) -> str:
        names = ("form", "order", "basis", "rigid", "signed")
        given = zip(names, self._key[1:], strict=True)
        shown = [f"{name}={value!r}" for name, value in given if value is not None]
        return f"Group({', '.join([metric_source(self.metric), *shown])})"

    def __eq__(self, other: object) -> bool:
        return self._key == other._key if isinstance(other, Group) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._key)

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self)._restore, (_stored.VERSION, *self._key)

    @classmethod
    def _restore(cls, version: int, *key: Any) -> Self:
        _stored.check_version(version)
        metric, form, order, basis, rigid, signed = key
        return cls(metric, form=form, order=order, basis=basis, rigid=rigid, signed=signed)

    def multiply(
        self, a: ArrayLike, b: ArrayLike, *, out: Array | None = None, return_status: bool = False
    ) -> Any:
        """The products ab, in which b acts first.

        Nothing is checked or normalised. Off the group this is the geometric product of the rotors,
        which for a translation and a quaternion is (ta + qa tb / qa, qa qb).
        """
        # A filter calls this for each sample. `takes_tensors` and `run` would add half to its time.
        if type(a) is ndarray and type(b) is ndarray:
            if out is None and not return_status:
                if (product := self._quick_product(a, b)) is not None:
                    return product
        elif adapter := framework_of(a, b):
            options = {"out": out, "return_status": return_status}
            return on_tensors(adapter, self, "multiply", (a, b), options)
        return run(self._form["multiply"], (a, b), out, return_status)

    @takes_tensors
    def inverse(
        self,
        x: ArrayLike,
        *,
        tolerance: float = DEFAULT_TOLERANCE,
        out: Array | None = None,
        return_status: bool = False,
    ) -> Any:
        """The inverse of each element."""
        return run(self._form["inverse"], (x,), out, return_status, tolerance)

    @takes_tensors
    def exp(self, t: ArrayLike, *, out: Array | None = None, return_status: bool = False) -> Any:
        """The element that each tangent leads to from the identity."""
        return run(self._form["exp"], (t,), out, return_status)

    @takes_tensors
    def log(
        self,
        x: ArrayLike,
        *,
        tolerance: float = DEFAULT_TOLERANCE,
        out: Array | None = None,
        return_status: bool = False,
    ) -> Any:
        """The tangent whose `exp` is x. If the group is not signed, it may be that of -x."""
        return run(self._form["log"], (x,), out, return_status, tolerance)

    @takes_tensors
    def interpolate(
        self,
        a: ArrayLike,
        b: ArrayLike,
        t: ArrayLike,
        *,
        tolerance: float = DEFAULT_TOLERANCE,
        out: Array | None = None,
        return_status: bool = False,
    ) -> Any:
        """The steady motion a exp(t log(inverse(a) b)), which for poses is a screw.

        `t` has only leading axes, and may lie outside 0 to 1.
        """
        return run(self._form["interpolate"], (a, b, t), out, return_status, tolerance)

    @takes_tensors
    def normalize(
        self,
        x: ArrayLike,
        *,
        tolerance: float = DEFAULT_TOLERANCE,
        out: Array | None = None,
        return_status: bool = False,
    ) -> Any:
        """The element next to x, which may be scaled or have drifted. Its sign is kept.

        In a complex form the scale may be complex, as that of a gate or a Jones matrix is. It is
        taken to have a positive real part. A spin matrix that is not within the tolerance of a
        multiple of an element is refused.
        """
        return run(self._form.normalizer(), (x,), out, return_status, tolerance)

    @takes_tensors
    def nearest(
        self, matrices: ArrayLike, *, out: Array | None = None, return_status: bool = False
    ) -> Any:
        """The elements whose matrices are nearest to matrices that have drifted, however far.

        In a definite signature that is the rotation nearest in the Frobenius norm, even if the
        determinant is negative. Otherwise, and for poses, it is the lift of `spinlift.nearest`.
        """
        array = as_array(matrices)
        job = _group_fit.nearest_job(self._form, array.shape)
        return run(job, (array,), out, return_status)

    @takes_tensors
    def fit(
        self,
        a: ArrayLike,
        b: ArrayLike,
        weights: ArrayLike | None = None,
        scale: bool = False,
        *,
        out: Array | None = None,
        return_status: bool = False,
    ) -> Any:
        """The element X, and the scale s if asked for, that minimise the sum of w |s X a + t - b|**2.

        The norm is the plain sum of squares in any metric. Only with `rigid` is there a t.

        Args:
            a: Vectors or points, of shape (..., pairs, n). Leading axes hold separate fits.
            b: Their images.
            weights: Of shape (..., pairs), none negative. A pair of infinite weight is fitted
                first, and the others use only the freedom that it leaves.
            scale: Whether to fit s too. Otherwise it is 1.
            out: For the elements.
            return_status: Return `(fit, status)`, with NaN for a refused fit.

        Returns:
            A named tuple of `element`, `scale`, `residual` and `is_unique`.
        """
        return _group_fit.fit(self._form, a, b, weights, scale, out, return_status)

    @takes_tensors
    def lift(
        self,
        matrices: ArrayLike,
        *,
        scale: bool = False,
        tolerance: float = DEFAULT_TOLERANCE,
        out: Array | None = None,
        return_status: bool = False,
    ) -> Any:
        """The elements that cover matrices, or with `rigid` poses, as by `spinlift.lift`.

        With `scale` it returns `(x, s)`, with s > 0, that minimise |X - s cover(x)| in the Frobenius
        norm. That distance over |X| must be within the tolerance. For a Mueller matrix, sqrt(s) x is
        the Jones matrix. Of a pose, only the square block decides s. Its last row is 0 ... 0 h,
        where h is 1 or s, and its translation is divided by h. `out` is for x.
        """
        own, array = self._form, as_array(matrices)
        if scale:
            return _group_fit.lift_scaled(own, array, out, return_status, tolerance)
        choices = (array.shape[-2:], own.metric, own.form, own.rigid, False, own.order, own.basis)
        job = own.remember(("lift", choices[0]), lambda: lift_job(*choices, group=own))
        return run(job, (array,), out, return_status, tolerance)

    @takes_tensors
    def cover(
        self,
        x: ArrayLike,
        *,
        tolerance: float = DEFAULT_TOLERANCE,
        out: Array | None = None,
        return_status: bool = False,
    ) -> Any:
        """The matrices or square poses of elements, as by `spinlift.cover`.

        A rotor or a quaternion may have any scale.
        """
        own = self._form
        choices = (own.metric, own.form, own.rigid, False, own.order, own.basis)
        job = own.remember("cover", lambda: cover_job(*choices, group=own))
        return run(job, (x,), out, return_status, tolerance)

    @takes_tensors
    def convert(
        self,
        x: ArrayLike,
        group: "Group",
        *,
        tolerance: float = DEFAULT_TOLERANCE,
        out: Array | None = None,
        return_status: bool = False,
    ) -> Any:
        """x in the form of another group, with its sign.

        The two have one metric, except that a single null axis may stand anywhere.
        """
        if not isinstance(group, Group):
            raise TypeError(f"elements are converted to a Group, not to {group!r:.60}")
        own = self._form
        job = own.remember(("convert", group._key), lambda: own.conversion(group._form))
        return run(job, (x,), out, return_status, tolerance)

    @takes_tensors
    def apply(
        self, x: ArrayLike, v: ArrayLike, *, out: Array | None = None, return_status: bool = False
    ) -> Any:
        """The images of vectors, or with `rigid` of points.

        Without `rigid`, the scale of x is divided out.
        """
        own = self._form
        return run(own["move_points" if own.rigid else "apply"], (x, v), out, return_status)

    @takes_tensors
    def between(
        self, a: ArrayLike, b: ArrayLike, *, out: Array | None = None, return_status: bool = False
    ) -> Any:
        """The element, in the plane of two vectors, that takes the direction of a to that of b.

        From rest to a four-momentum it is the pure boost. Opposite vectors get a half-turn. With
        `rigid` the vectors are directions in space, and the origin stays where it is.

        Raises:
            Refusal: If a square is zero, or the vectors are of unlike kinds.
        """
        return run(self._form["between"], (a, b), out, return_status)

    @takes_tensors
    def angles(
        self, x: ArrayLike, axes: str, *, out: Array | None = None, return_status: bool = False
    ) -> Any:
        """The Euler angles of rotations in three axes, in radians.

        As in SciPy, "xyz" turns about the fixed axes and "ZYX" about the body's own. In a signed
        group the last angle goes from -2 pi to 2 pi, so that `from_angles` gives the sign back. At
        gimbal lock it is zero, or 2 pi. A pose gives the angles of its rotation. Without `rigid`,
        the scale of x is divided out.
        """
        return run(self._form.euler_job("angles", axes), (x,), out, return_status)

    @takes_tensors
    def from_angles(
        self, angles: ArrayLike, axes: str, *, out: Array | None = None, return_status: bool = False
    ) -> Any:
        """The product of three rotations about the named axes, which undoes `angles`."""
        return run(self._form.euler_job("from_angles", axes), (angles,), out, return_status)

    @takes_tensors
    def adjoint(
        self,
        x: ArrayLike,
        *,
        tolerance: float = DEFAULT_TOLERANCE,
        out: Array | None = None,
        return_status: bool = False,
    ) -> Any:
        """The matrix A with x exp(t) inverse(x) = exp(A t)."""
        own = self._form
        name = "adjoint" if not own.order else "twist_adjoint" if own.rigid else "rotation_adjoint"
        return run(own[name], (x,), out, return_status, tolerance)

    @takes_tensors
    def jacobian(
        self, t: ArrayLike, *, out: Array | None = None, return_status: bool = False
    ) -> Any:
        """The matrix J with exp(t + d) = exp(t) exp(J d) to first order.

        This is the right Jacobian, and the left one is that of -t.
        """
        name = "twist_jacobian" if self._form.order else "jacobian"
        return run(self._form[name], (t,), out, return_status)

    @takes_tensors
    def inverse_jacobian(
        self, t: ArrayLike, *, out: Array | None = None, return_status: bool = False
    ) -> Any:
        """The inverse of `jacobian`: to first order, it takes d to log(exp(t) exp(d)) - t.

        Raises:
            Refusal: If the Jacobian is singular within rounding, as it is at a full turn.
        """
        name = "inverse_twist_jacobian" if self._form.order else "inverse_jacobian"
        return run(self._form[name], (t,), out, return_status)

    @takes_tensors
    def accumulate(
        self, x: ArrayLike, axis: int = 0, *, out: Array | None = None, return_status: bool = False
    ) -> Any:
        """The running products x0, x0 x1, x0 x1 x2, ... along one of the leading axes.

        As in `multiply`, nothing is normalised. A refused element spoils the products from it on.
        """
        return _group_paths.accumulate(self._form, x, axis, out, return_status)

    @takes_tensors
    def mean(
        self,
        x: ArrayLike,
        weights: ArrayLike | None = None,
        axis: int = 0,
        *,
        tolerance: float = DEFAULT_TOLERANCE,
        out: Array | None = None,
        return_status: bool = False,
    ) -> Any:
        """The m near the elements for which the sum of w log(inverse(m) x) is zero.

        The sum is along one of the leading axes. The weights have the length of that axis, or the
        shape of all the leading axes.

        Raises:
            Refusal: For a bad element or weight, with its index in x, or if no mean is found.
        """
        return _group_paths.mean(self._form, x, weights, axis, out, return_status, tolerance)

    @takes_tensors
    def resample(
        self,
        times: ArrayLike,
        x: ArrayLike,
        at: ArrayLike,
        degree: int = 1,
        *,
        tolerance: float = DEFAULT_TOLERANCE,
        out: Array | None = None,
        return_status: bool = False,
    ) -> Any:
        """The path through the samples along axis 0 of x, at other times.

        Args:
            times: The stamp of each sample, increasing. Integers and NumPy's times keep all their
                digits. Stamps have no effect on the precision of the result.
            x: The samples. Any more leading axes hold further paths.
            at: The times that are wanted, in any order and shape, which replaces axis 0.
            degree: 1 is `interpolate` between two neighbours. 3 reads four, has a continuous
                velocity, and keeps a steady motion exact.

        Raises:
            Refusal: For stamps that do not increase, with their index in `times`. Also for a time
                that lies outside them or reads a bad sample, with its index in the result.
        """
        return _group_paths.resample(
            self._form, times, x, at, degree, out, return_status, tolerance
        )
