"""Checks that make a wrong option fail where it is given, not at the first search."""

from collections.abc import Collection, Iterable


def require_choice(option: str, value: object, allowed: Collection[str]) -> None:
    if not isinstance(value, str) or value not in allowed:
        choices = ", ".join(repr(choice) for choice in allowed)
        raise ValueError(f"{option} must be one of {choices}, not {value!r}")


def require_flag(option: str, value: object) -> None:
    if not isinstance(value, bool):
        raise ValueError(f"{option} must be True or False, not {value!r}")


def require_whole(option: str, value: object, least: int, most: int | None = None) -> None:
    is_whole = isinstance(value, int) and not isinstance(value, bool)
    if not (is_whole and isinstance(value, int) and least <= value <= (most or value)):
        span = f"from {least} to {most}" if most else f"of at least {least}"
        raise ValueError(f"{option} must be a whole number {span}, not {value!r}")


def require_fraction(option: str, value: object) -> None:
    if isinstance(value, bool) or not isinstance(value, int | float) or not 0 <= value <= 1:
        raise ValueError(f"{option} must be a number from 0 to 1, not {value!r}")


def field_names(option: str, names: Iterable[str]) -> frozenset[str]:
    listed = [names] if isinstance(names, str) else list(names)
    if not all(isinstance(name, str) for name in listed):
        raise ValueError(f"{option} must be the names of fields, not {names!r}")
    return frozenset(listed)
