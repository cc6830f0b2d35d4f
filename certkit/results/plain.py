"""Results as the plain values of strict JSON."""

import math
from collections.abc import Mapping
from dataclasses import fields, is_dataclass
from typing import Any

import numpy as np

from certkit.results.series import Series


def plain(value: Any) -> Any:
    """Dictionaries, lists, text and finite numbers; NaN becomes None.

    A field that holds points for a figure is left out, unless "json" in its metadata says otherwise.
    """
    if is_dataclass(value):
        parts = ((item, getattr(value, item.name)) for item in fields(value))
        return {
            item.name: plain(part)
            for item, part in parts
            if item.metadata.get("json", not isinstance(part, Series | np.ndarray))
        }
    if isinstance(value, Mapping):
        return {key: plain(part) for key, part in value.items()}
    if isinstance(value, tuple | list | np.ndarray):
        return [plain(part) for part in value]
    if isinstance(value, np.generic):
        value = value.item()
    return None if isinstance(value, float) and not math.isfinite(value) else value
