"""PyICU, which an install lacks on the machines that it has no wheel for."""

from types import ModuleType


def require_icu(purpose: str) -> ModuleType:
    """The `icu` module, or an ImportError which says that `purpose` needs it."""
    try:
        import icu
    except ImportError as error:
        raise ImportError(
            f"{purpose} needs PyICU. Install it with: pip install pyicu-wheels"
            " (where that has no wheel, install ICU and pkg-config, and then: pip install PyICU)"
        ) from error
    module: ModuleType = icu
    return module
