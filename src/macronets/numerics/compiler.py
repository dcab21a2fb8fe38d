"""numba's compiler without the work that it repeats, which takes more than half of its time.

numba optimises and emits each callee, and then both again inside every caller up the chain. Here a
callee stops at LLVM code, and only the kernel that Python calls is finished. This module and
`lowering` reach into numba, so `jit` uses them only with versions on which they have been tested.
"""

from collections.abc import Callable
from copy import copy
from functools import cache
from inspect import signature
from typing import Any

from llvmlite import binding, ir
from numba import types
from numba.core import typed_passes, untyped_passes
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import CompilerBase, Flags, compile_extra
from numba.core.compiler_machinery import PassManager
from numba.core.registry import cpu_target
from numba.extending import lower_builtin, models, register_model, type_callable

from macronets.numerics.lowering import Allocation, Lowering

# Those for closures, comprehensions and expressions of whole arrays are left out.
_STEPS = (
    untyped_passes.TranslateByteCode,
    untyped_passes.FixupArgs,
    untyped_passes.IRProcessing,
    untyped_passes.GenericRewrites,
    Allocation,
    untyped_passes.ReconstructSSA,
    typed_passes.NopythonTypeInference,
    typed_passes.PreLowerStripPhis,
    typed_passes.IRLegalization,
    typed_passes.AnnotateTypes,
    Lowering,
    typed_passes.NoPythonBackend,
)


class _Whole(JITCodeLibrary):  # type: ignore[misc]
    """A kernel that Python calls, with all the kernels below it."""

    def _tuned(self) -> Any:
        # Most of our loops are short, and unrolling them would only add to LLVM's time.
        tuning = binding.create_pipeline_tuning_options(2)
        tuning.loop_vectorization, tuning.loop_unrolling = True, False
        tuning.slp_vectorization = False
        return binding.create_pass_builder(self.codegen._tm, tuning)

    def _optimize_functions(self, module: Any) -> None:
        module.data_layout = self.codegen._data_layout
        passes = binding.create_new_module_pass_manager()
        passes.add_sroa_pass()
        passes.add_instruction_combine_pass()
        passes.add_simplify_cfg_pass()
        passes.add_refprune_pass()
        passes.run(module, self._tuned())

    def _optimize_final_module(self) -> None:
        for function in self._final_module.functions:
            if function.linkage == binding.Linkage.linkonce_odr and "macronets" in function.name:
                function.linkage = binding.Linkage.internal
        builder = self._tuned()
        passes = builder.getModulePassManager()
        passes.add_refprune_pass()
        passes.run(self._final_module, builder)

    def serialize_using_object_code(self) -> Any:
        """Nothing links with it, so the names that it defines will do in place of its LLVM code."""
        module, names = self._final_module, ir.Module()
        for symbol in (*module.functions, *module.global_variables):
            if not symbol.is_declaration and symbol.linkage != binding.Linkage.internal:
                ir.GlobalVariable(names, ir.IntType(8), symbol.name).initializer = ir.IntType(8)(0)
        self._shared_module = binding.parse_assembly(str(names))
        return super().serialize_using_object_code()


class _Part(_Whole):
    """Code that is only ever linked into other code."""

    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        self._finalized = True


class _Remembered(types.Function):  # type: ignore[misc]
    """A function that tries its dozens of overloads once for each list of types."""

    def __init__(self, templates: Any) -> None:
        super().__init__(templates)
        self._found: dict[Any, Any] = {}

    def get_call_type(self, context: Any, arguments: Any, named: Any) -> Any:
        key = (*arguments, *dict(named).items())
        if key not in self._found:
            self._found[key] = super().get_call_type(cpu_target.typing_context, arguments, named)
        return self._found[key]


register_model(_Remembered)(models.OpaqueModel)


@cache
def _remembered(kind: Any) -> Any:
    return _Remembered(kind.templates) if type(kind) is types.Function else kind


def _remembering(context: Any) -> Any:
    """A copy of the typing context in which each function is `_Remembered`."""
    own = copy(context)
    own.resolve_value_type = lambda value: _remembered(context.resolve_value_type(value))
    return own


class Compiler(CompilerBase):  # type: ignore[misc]
    """For `numba.njit(pipeline_class=...)`."""

    def define_pipelines(self) -> list[Any]:
        state, manager = self.state, PassManager("macronets")
        state.typingctx = state.targetctx.typing_context = _remembering(state.typingctx)
        if state.library is None:
            state.library = _Whole(state.targetctx.codegen(), state.func_id.func_qualname)
            state.library.enable_object_caching()
        for step in _STEPS:
            manager.add_pass(step)
        manager.finalize()
        return [manager]


def link(name: Any, function: Callable[..., Any], options: dict[str, Any]) -> None:
    """Let kernels call `function` as `name`."""

    @cache
    def compiled(arguments: tuple[Any, ...]) -> Any:
        flags, target = Flags(), cpu_target.target_context
        cpu_target.options.parse_as_flags(flags, options | {"nopython": True})
        flags.no_compile = flags.no_cpython_wrapper = True
        part, typing = _Part(target.codegen(), function.__qualname__), cpu_target.typing_context
        return compile_extra(typing, target, function, arguments, None, flags, {}, part, Compiler)

    def typer(*arguments: Any) -> Any:
        return compiled(tuple(map(types.unliteral, arguments))).signature

    def call(context: Any, builder: Any, called: Any, values: Any) -> Any:
        result = compiled(called.args)
        context.add_linking_libs([result.library])
        return context.call_internal(builder, result.fndesc, called, values)

    typer.pysig = signature(function)  # type: ignore[attr-defined]
    type_callable(name)(lambda context: typer)
    lower_builtin(name, types.VarArg(types.Any))(call)
