"""Shorter LLVM code than numba writes for what kernels do most: allocate, index and pass arrays.

The time to compile goes with the length of that code.
"""

import operator
from typing import Any

import numpy as np
from numba import types
from numba.core import cgutils, ir
from numba.core.compiler_machinery import FunctionPass, register_pass
from numba.core.lowering import Lower
from numba.core.typed_passes import NativeLowering
from numba.extending import lower_builtin, type_callable
from numba.np.arrayobj import _empty_nd_impl, _parse_shape


def _allocator(zeroed: bool) -> Any:
    def allocate() -> None:
        """A name for the code below."""

    def typer(shape: Any, dtype: Any = None) -> Any:
        dimensions = len(shape) if isinstance(shape, types.BaseTuple) else 1
        return types.Array(types.float64 if dtype is None else dtype.dtype, dimensions, "C")

    def code(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        shape = _parse_shape(context, builder, signature.args[0], arguments[0])
        array = _empty_nd_impl(context, builder, signature.return_type, shape)
        if zeroed:
            cgutils.memset(builder, array.data, builder.mul(array.nitems, array.itemsize), 0)
        return array._getvalue()

    type_callable(allocate)(lambda context: typer)
    lower_builtin(allocate, types.VarArg(types.Any))(code)
    return allocate


_ALLOCATORS = {"empty": _allocator(zeroed=False), "zeros": _allocator(zeroed=True)}


@register_pass(mutates_CFG=False, analysis_only=False)
class Allocation(FunctionPass):  # type: ignore[misc]
    """Allocate in place. numba compiles `np.empty` and `np.zeros` anew for each shape and type."""

    _name = "macronets_allocation"

    def __init__(self) -> None:
        super().__init__()

    def run_pass(self, state: Any) -> bool:
        for block in state.func_ir.blocks.values():
            for assignment in block.find_insts(ir.Assign):
                value = assignment.value
                named = getattr(value, "op", "") == "getattr" and value.attr in _ALLOCATORS
                if named and state.func_ir.get_definition(value.value).value is np:
                    assignment.value = ir.Global(value.attr, _ALLOCATORS[value.attr], value.loc)
        return True


class _Lower(Lower):  # type: ignore[misc]
    """Finds an element of a contiguous array without a test for negative indices."""

    def setup_function(self, fndesc: Any) -> None:
        super().setup_function(fndesc)
        if not fndesc.inline:
            self.function.attributes.add("noinline")  # so that it is optimised once

    def _element(self, array: Any, index: Any) -> Any:
        """Its address, or None if this is any other kind of indexing."""
        kind, given, builder = self.typeof(array.name), self.typeof(index.name), self.builder
        several = isinstance(given, types.BaseTuple)
        kinds = tuple(given) if several else (given,)
        plain = isinstance(kind, types.Array) and kind.layout == "C" and kind.ndim == len(kinds)
        if not plain or not all(isinstance(each, types.Integer) for each in kinds):
            return None
        fields = self.context.data_model_manager[kind].get_field_position
        value, indices = self.loadvar(array.name), self.loadvar(index.name)
        indices = cgutils.unpack_tuple(builder, indices) if several else [indices]
        offset = None
        for axis, (at, each) in enumerate(zip(indices, kinds, strict=True)):
            at = self.context.cast(builder, at, each, types.intp)
            if axis or self.context.enable_boundscheck:
                size = builder.extract_value(value, [fields("shape"), axis])
            if self.context.enable_boundscheck:
                cgutils.do_boundscheck(self.context, builder, at, size, axis)
            offset = builder.add(builder.mul(offset, size), at) if axis else at
        return builder.gep(builder.extract_value(value, fields("data")), [offset])

    def lower_binop(self, result: Any, expr: Any, op: Any) -> Any:
        """A fixed power is written out: numba's loop for it would keep ours from vectorising."""
        kind = self.typeof(expr.lhs.name)
        power = getattr(self.typeof(expr.rhs.name), "literal_value", 0)
        if not (op is operator.pow and isinstance(kind, types.Float) and power > 0):
            return super().lower_binop(result, expr, op)
        value = base = self.loadvar(expr.lhs.name)
        for bit in f"{power:b}"[1:]:
            value = self.builder.fmul(value, value)
            value = self.builder.fmul(value, base) if bit == "1" else value
        return self.context.cast(self.builder, value, kind, result)

    def lower_getitem(self, result: Any, expr: Any, array: Any, index: Any, signature: Any) -> Any:
        if (address := self._element(array, index)) is None:
            return super().lower_getitem(result, expr, array, index, signature)
        value = self.context.unpack_value(self.builder, signature.return_type, address)
        return self.context.cast(self.builder, value, signature.return_type, result)

    def lower_setitem(self, array: Any, index: Any, value: Any, signature: Any) -> Any:
        if (address := self._element(array, index)) is None:
            return super().lower_setitem(array, index, value, signature)
        dtype, given = self.typeof(array.name).dtype, self.loadvar(value.name)
        stored = self.context.cast(self.builder, given, self.typeof(value.name), dtype)
        return self.context.pack_value(self.builder, dtype, stored, address)


@register_pass(mutates_CFG=True, analysis_only=False)
class Lowering(NativeLowering):  # type: ignore[misc]
    """A kernel that neither gets an array from a call nor returns one counts no references."""

    _name = "macronets_lowering"
    lowering_class = _Lower

    def run_pass(self, state: Any) -> bool:
        calls = (c for e, c in state.calltypes.items() if c and getattr(e, "op", "") == "call")
        owned = [state.return_type, *(call.return_type for call in calls)]
        owned += [kind for kind in state.typemap.values() if isinstance(kind, types.List)]
        models = state.targetctx.data_model_manager
        if not any(models[kind].contains_nrt_meminfo() for kind in owned):
            state.targetctx = state.targetctx.subtarget(enable_nrt=False)
            vars(state.targetctx).pop("nrt", None)
        # A vector that lies across two cache lines costs double.
        state.targetctx.get_preferred_array_alignment = lambda dtype: 64
        return bool(super().run_pass(state))
