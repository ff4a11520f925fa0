"""Save a control design, with every digit, for Cipherloop to import. It needs only NumPy.

    from cipherloop_save import save
    save("rig.json", G, controller=C, ts=0.01, limits=[0, 100])
    save("rig.json", (A, B, C), gain=K, observer=L, tracking=[1])
"""

from __future__ import annotations

import json
import os
import re
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

Fields = dict[str, Any]


def save(
    file: str | os.PathLike[str],
    plant: Any,
    *,
    controller: Any = None,
    gain: ArrayLike | None = None,
    observer: ArrayLike | None = None,
    tracking: ArrayLike | None = None,
    x0: ArrayLike | None = None,
    ts: float | None = None,
    limits: ArrayLike | None = None,
    time: str | None = None,
    delay: float = 0.0,
) -> None:
    """Write a design to `file`.

    plant:      A model of python-control or SciPy, or the matrices (A, B) or (A, B, C).
    controller: A model or a number. It acts on the error r - y.
    gain:       K, for u = -Kx. Further columns act on the integrals of r - y.
    observer:   L, for A - LC.
    tracking:   The outputs that follow a set point, counted from 1 as in Cipherloop's window.
    x0:         The starting state.
    ts:         The sample time, in seconds.
    limits:     [lower, upper] for all inputs, or one such pair for each. An open end is None or inf.
    time:       "discrete", if the plant's matrices are sampled already.
    delay:      A dead time at the plant's input: seconds, or samples for a discrete plant.
    """
    design: Fields = {"cipherloop_design": 1, "plant": _plant(plant, time) | {"input_delay": _vector(delay)}}
    if controller is not None:
        design["controller"] = _system(controller)
    if gain is not None:
        design["gain"] = _matrix(gain)
    if observer is not None:
        design["observer"] = _matrix(observer)
    if tracking is not None:
        design["tracking"] = [int(number) if number.is_integer() else number for number in _vector(tracking)]
    if x0 is not None:
        design["x0"] = _vector(x0)
    if ts is not None:
        design["ts"] = _real(ts).item()
    if limits is not None:
        design["limits"] = _limits(limits)
    contents = json.dumps(design, allow_nan=False)
    with open(file, "w", encoding="utf-8") as output:
        output.write(contents + "\n")


def _real(values: ArrayLike) -> NDArray[np.float64]:
    array = np.asarray(values, dtype=complex)
    if np.any(array.imag != 0) or not np.all(np.isfinite(array)):
        raise ValueError("every number must be real and finite")
    return np.asarray(array.real, dtype=np.float64)


def _vector(values: ArrayLike) -> list[float]:
    return [float(value) for value in _real(values).ravel()]


def _matrix(values: ArrayLike) -> list[list[float]]:
    array = np.atleast_2d(_real(values))
    if array.ndim > 2:
        raise ValueError("a matrix must have two dimensions")
    return [_vector(row) for row in array]


def _roots(values: ArrayLike) -> list[list[float]]:
    return [_vector([root.real, root.imag]) for root in np.asarray(values, dtype=complex).ravel()]


def _limits(limits: ArrayLike) -> list[list[float | None]]:
    pairs = np.atleast_2d(np.asarray(limits, dtype=object))
    if pairs.ndim != 2 or pairs.shape[1] != 2:
        raise ValueError("`limits` needs a pair [lower, upper] for each input, or one for all")

    def end(value: float | None, open_end: float) -> float | None:
        return None if value is None or value == open_end else float(_real(value))

    return [[end(lower, -np.inf), end(upper, np.inf)] for lower, upper in pairs]


def _plant(plant: Any, time: str | None) -> Fields:
    if not isinstance(plant, (tuple, list)):
        if time is not None:
            raise ValueError("`time` is for matrices; a model has its own")
        return _system(plant)
    if not 2 <= len(plant) <= 4:
        raise ValueError("the plant must be a model, or the matrices (A, B) or (A, B, C)")
    if time not in (None, "continuous", "discrete"):
        raise ValueError('`time` must be "continuous" or "discrete"')
    matrices: Fields = {name: _matrix(matrix) for name, matrix in zip("abcd", plant)}
    return matrices | {"ts": -1 if time == "discrete" else 0}


def _system(model: Any) -> Fields:
    # Models are told apart by their attributes, so that neither library has to be installed.
    if isinstance(model, tuple):
        raise TypeError("a tuple could be matrices or coefficients; give the controller as a model")
    if not hasattr(model, "dt"):
        return {"d": _matrix(model)}
    names = {kind + "s": _labels(getattr(model, kind + "_labels", [])) for kind in ("state", "input", "output")}
    period = -1 if model.dt is True else float(model.dt or 0)
    return _dynamics(model) | names | {"ts": period}


def _dynamics(model: Any) -> Fields:
    if hasattr(model, "A"):
        if np.size(model.A) == 0:
            return {"d": _matrix(model.D)}
        return {name.lower(): _matrix(getattr(model, name)) for name in "ABCD"}
    if hasattr(model, "gain"):
        return {"zeros": _roots(model.zeros), "poles": _roots(model.poles), "gain": _real(model.gain).item()}
    if not hasattr(model, "den"):
        raise TypeError(f"a {type(model).__name__} cannot be saved; give a state-space model or a transfer function")
    if hasattr(model, "issiso"):
        if model.issiso():
            return {"numerator": _vector(model.num[0][0]), "denominator": _vector(model.den[0][0])}
        # python-control needs Slycot for this, and says so if it is missing.
        return _dynamics(model.to_ss())
    if np.ndim(model.num) > 1:
        return _dynamics(model.to_ss())
    return {"numerator": _vector(model.num), "denominator": _vector(model.den)}


def _labels(labels: list[str] | None) -> list[str]:
    """The names of signals, unless they are python-control's own, such as x[0]."""
    names = [str(label) for label in labels or []]
    return [] if all(re.fullmatch(r"[xuy]\[\d+\]", name) for name in names) else names
