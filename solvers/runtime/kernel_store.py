"""numba's cache of one kernel, made independent of where the program lies and of which executable runs it."""

import logging
import sys
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from numba.core import caching

from solvers.runtime.kernel_cache import cache_folder, is_shipped

_log = logging.getLogger("evplanner")
compiled_here: list[str] = []
"""The kernels that this process had to compile."""


class _Locator(caching._CacheLocator):
    """The folder's name stands for all the sources, so they need no stamp. In a bundle, numba's is the executable's."""

    def __init__(self, function: Callable[..., Any]) -> None:
        self._module = function.__module__

    @classmethod
    def from_function(cls, function: Callable[..., Any], _: str) -> "_Locator":
        return cls(function)

    def get_cache_path(self) -> str:
        return str(cache_folder())

    def get_source_stamp(self) -> int:
        return 0

    def get_disambiguator(self) -> str:
        return self._module.partition(".kernels.")[0].rpartition(".")[2]


class _Implementation(caching.CompileResultCacheImpl):
    """Ours is the locator even where NUMBA_CACHE_LOCATOR_CLASSES names others, which would load stale kernels.

    That hook cannot serve us: it holds for every library in the process.
    """

    _locator_classes = (_Locator,)

    def __init__(self, function: Callable[..., Any]) -> None:
        super().__init__(function)
        self._locator = _Locator(function)
        name = f"{function.__module__.rpartition('.')[2]}.{function.__qualname__}"
        self._filename_base = self.get_filename_base(name, getattr(sys, "abiflags", ""))


class KernelStore(caching.FunctionCache):
    """A kernel that cannot be loaded is compiled, and one that cannot be saved is still used."""

    _impl_class = _Implementation

    def _index_key(self, signature: Any, codegen: Any) -> Any:
        # On macOS the triple, which comes first, has the version of the running system.
        return signature, codegen.magic_tuple()[1:]

    def load_overload(self, signature: Any, target_context: Any) -> Any:
        """None if it must be compiled."""
        try:
            return super().load_overload(signature, target_context)
        except Exception:
            # Unpickling a damaged file can raise anything.
            _log.info("The compiled kernel %s cannot be read.", self._name, exc_info=True)
            with suppress(OSError):
                self.flush()
            return None

    def flush(self) -> None:
        """Forget what was saved, unless it came with the program."""
        if not is_shipped():
            super().flush()

    def save_overload(self, signature: Any, compiled: Any) -> None:
        """numba calls it after compiling."""
        compiled_here.append(self._name)
        if not is_shipped():
            with suppress(OSError):
                super().save_overload(signature, compiled)
