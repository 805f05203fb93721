"""Numba, set up once: cached where possible, announced when it has to compile, free of the GIL."""

import functools
import hashlib
import pickle
from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import Any, TypeVar, cast

import numba
from llvmlite import ir
from numba.core import caching, cgutils, event, serialize, types
from numba.core.base import BaseContext
from numba.core.compiler import CompileResult
from numba.core.runtime.nrt import rtsys
from numba.core.typing.context import Context
from numba.core.typing.templates import Signature
from numba.cpython.unsafe import numbers
from numba.extending import intrinsic

from netrel import progress
from netrel.engine import kernels

Function = TypeVar("Function", bound=Callable[..., object])

leading_zeros: Callable[..., int] = numbers.leading_zeros
trailing_zeros: Callable[..., int] = numbers.trailing_zeros


def _note_loaded(function: Callable[..., object]) -> None:
    kernels.loaded.add(f"{function.__module__}.{function.__name__}")


class _SealedCode(caching.CompileResultCacheImpl):
    """Compiled code with its digest. Damaged machine code could crash, or give a wrong number."""

    def reduce(self, compiled: CompileResult) -> tuple[bytes, bytes]:
        data = serialize.dumps(super().reduce(compiled))
        return hashlib.sha256(data).digest(), data

    def rebuild(self, context: BaseContext, sealed: tuple[bytes, bytes]) -> CompileResult:
        digest, data = sealed
        if hashlib.sha256(data).digest() != digest:
            raise ValueError("the cached code is damaged")
        return super().rebuild(context, pickle.loads(data))


class _HealingCache(caching.FunctionCache):
    """A cache that never stops a run. What cannot be loaded is compiled again, and replaced."""

    _impl_class = _SealedCode

    def load_overload(self, signature: Signature, context: BaseContext) -> CompileResult | None:
        try:
            # Numba's own method first imports all that a compiler needs, and SciPy: half a second.
            rtsys.initialize(context)
            compiled = self._load_overload(signature, context)
        except Exception:  # unpickling a damaged file can raise anything
            with suppress(OSError):
                self.flush()
            return None
        if compiled is not None:
            _note_loaded(self._py_func)
        return compiled

    def save_overload(self, signature: Signature, compiled: CompileResult) -> None:
        with suppress(Exception):  # a full disk, or a damaged index that could not be replaced
            super().save_overload(signature, compiled)


def kernel(function: Function) -> Function:
    """Compile `function`. From a read-only install, Numba caches in the user's cache folder."""
    dispatcher = numba.njit(function, nogil=True, error_model="numpy")
    with suppress(RuntimeError):  # there is no writable folder at all
        dispatcher._cache = _HealingCache(function)  # where `cache=True` puts Numba's own
    return cast(Function, dispatcher)


def inline(function: Function) -> Function:
    """A part of a kernel. It must not allocate: without reference counts a call costs nothing."""
    options: dict[str, Any] = {
        "no_cpython_wrapper": True,
        "no_cfunc_wrapper": True,
        "_nrt": False,
        "forceinline": True,
    }
    dispatcher = numba.njit(function, error_model="numpy", **options)
    typed_call = dispatcher.get_call_template

    def typed_without_constants(arguments: Sequence[types.Type], keywords: dict[str, types.Type]) -> object:
        """Numba would compile the part anew for each constant argument. Inlining folds constants anyway."""
        return typed_call(tuple(map(types.unliteral, arguments)), keywords)

    dispatcher.get_call_template = typed_without_constants
    return cast(Function, dispatcher)


def _prefetch(
    typing_context: Context, array: types.Array, index: types.Integer
) -> tuple[Signature, Callable[..., None]]:
    """Start loading `array[index]` into the cache."""

    def generate(
        context: BaseContext, builder: ir.IRBuilder, signature: Signature, arguments: Sequence[ir.Value]
    ) -> None:
        data = context.make_array(signature.args[0])(context, builder, arguments[0]).data
        address = builder.bitcast(builder.gep(data, [arguments[1]]), cgutils.voidptr_t)
        word = ir.IntType(32)
        shape = ir.FunctionType(ir.VoidType(), [cgutils.voidptr_t, word, word, word])
        function = cgutils.get_or_insert_function(builder.module, shape, "llvm.prefetch.p0")
        builder.call(function, [address, word(1), word(3), word(1)])

    return types.void(array, index), generate


prefetch: Callable[..., None] = intrinsic(_prefetch)


@functools.cache
def _announce() -> None:
    progress.notice("compiling for this machine; that takes some seconds, and the result is cached")


class _Announcer(event.Listener):
    def on_start(self, compilation: event.Event) -> None:
        if compilation.data["dispatcher"].py_func.__module__.startswith("netrel."):
            _announce()

    def on_end(self, compilation: event.Event) -> None:
        _note_loaded(compilation.data["dispatcher"].py_func)


event.register("numba:compile", _Announcer())
