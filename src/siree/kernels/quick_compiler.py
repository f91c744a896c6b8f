"""Numba's compiler, less the work that our kernels do not need.

Numba optimises each helper and turns it into machine code, although only its copy inside a kernel
ever runs. It also writes ten instructions for each one that LLVM keeps, mostly to copy arrays and
tuples. All of this module relies on private names of Numba, so `jit.py` can do without it.
"""

from collections import Counter
from collections.abc import Callable
from typing import Any, ClassVar

from llvmlite import binding as llvm
from numba import types
from numba.core import config, ir
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler
from numba.core.compiler_machinery import register_pass
from numba.core.lowering import Lower
from numba.core.typed_passes import NativeLowering
from numba.extending import models, register_model

# For closures and whole-array expressions, which kernels do not have.
_NEEDLESS_PASSES = ("InlineClosureLikes", "InlineOverloads", "NopythonRewrites")


class QuickCompiler(Compiler):
    _helpers: ClassVar[dict[Any, Any]] = {}  # Numba would compile one for each kind of caller

    def compile_extra(self, function: Callable[..., Any]) -> Any:
        state = self.state
        if not state.flags.no_cpython_wrapper:
            state.library = _KernelCode(state.targetctx.codegen(), function.__qualname__)
            state.library.enable_object_caching()
            return super().compile_extra(function)
        if (key := (function, state.args)) not in self._helpers:
            state.library = _HelperCode(state.targetctx.codegen(), function.__qualname__)
            state.flags = state.flags.copy()
            state.flags.no_compile = True
            result = super().compile_extra(function)
            # Callers find the code by its entry point, which may be any unique built-in function.
            entry = state.library.__sizeof__
            state.targetctx.insert_user_function(entry, result.fndesc, [state.library])
            self._helpers[key] = result._replace(entry_point=entry, metadata=None)
        return self._helpers[key]

    def define_pipelines(self) -> list[Any]:
        (pipeline,) = super().define_pipelines()
        pipeline.passes = [
            (_LeanLowering if step is NativeLowering else step, description)
            for step, description in pipeline.passes
            if step.__name__ not in _NEEDLESS_PASSES
        ]
        pipeline.finalize()
        return [pipeline]


class _KernelCode(JITCodeLibrary):
    """Optimised once, with its helpers inlined."""

    def _optimize_functions(self, module: Any) -> None:
        module.data_layout = self._codegen._data_layout
        for function in module.functions:
            if not function.is_declaration:
                tidying = llvm.create_new_function_pass_manager()
                tidying.add_sroa_pass()
                tidying.add_instruction_combine_pass()
                tidying.add_simplify_cfg_pass()
                tidying.run(function, self._pass_builder())

    def _optimize_final_module(self) -> None:
        builder = self._pass_builder()
        builder.getModulePassManager().run(self._final_module, builder)

    def _pass_builder(self) -> Any:
        options = llvm.create_pipeline_tuning_options(speed_level=int(config.OPT))
        options.loop_vectorization, options.slp_vectorization = True, False
        return llvm.create_pass_builder(self._codegen._tm, options)


class _HelperCode(_KernelCode):
    """Only ever linked into kernels."""

    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        self._finalized = True


class _LeanLower(Lower):
    """Writes LLVM's instructions for one function."""

    def init(self) -> None:
        """What is set on entry and never again, as most arguments are, needs no stack slot."""
        super().init()
        assigned = [
            [each.target.name for each in block.find_insts(ir.Assign)]
            for _, block in sorted(self.blocks.items())
        ]
        times = Counter(name for names in assigned for name in names)
        self._singly_assigned_vars |= {name for name in assigned[0] if times[name] == 1}

    def delvar(self, name: str) -> None:
        if self.context.enable_nrt:  # otherwise there is no reference to release
            super().delvar(name)

    def lower_expr(self, kind: Any, expression: Any) -> Any:
        if expression.op in ("getitem", "static_getitem"):
            index = expression.index if expression.op == "getitem" else expression.index_var
            if index is not None and self._is_entry(expression.value, index):
                dtype = self.typeof(expression.value.name).dtype
                address = self._address(expression.value, index)
                entry = self.context.unpack_value(self.builder, dtype, address)
                return self.context.cast(self.builder, entry, dtype, kind)
        return super().lower_expr(kind, expression)

    def lower_setitem(self, array: Any, index: Any, value: Any, signature: Any) -> None:
        if self._is_entry(array, index):
            dtype, address = self.typeof(array.name).dtype, self._address(array, index)
            self.context.pack_value(self.builder, dtype, self._cast_var(value, dtype), address)
        else:
            super().lower_setitem(array, index, value, signature)

    def _is_entry(self, array: Any, index: Any) -> bool:
        """Whether `array[index]` is an unchecked entry of a plain vector, as it mostly is."""
        kind = self.typeof(array.name)
        plain = isinstance(kind, types.Array) and (kind.ndim, kind.layout) == (1, "C")
        whole = isinstance(self.typeof(index.name), types.Integer)
        return plain and kind.aligned and whole and not self.context.enable_boundscheck

    def _address(self, array: Any, index: Any) -> Any:
        builder, fields = self.builder, self.context.data_model_manager[self.typeof(array.name)]
        vector, position = self.loadvar(array.name), self._cast_var(index, types.intp)
        if self.typeof(index.name).signed:
            length = builder.extract_value(fields.get(builder, vector, "shape"), 0)
            negative = builder.icmp_signed("<", position, position.type(0))
            position = builder.select(negative, builder.add(length, position), position)
        return builder.gep(fields.get(builder, vector, "data"), [position])


@register_pass(mutates_CFG=True, analysis_only=False)
class _LeanLowering(NativeLowering):
    _name = "siree_lowering"
    lowering_class = _LeanLower


class _WholeTuple(models.TupleModel):
    """Passed as one argument. Numba would take it apart, into seven numbers for each array."""

    def get_argument_type(self) -> Any:
        return self.get_value_type()

    def as_argument(self, builder: Any, value: Any) -> Any:
        return value

    from_argument = as_argument


@register_model(types.NamedTuple)
def _tuple_model(manager: Any, kind: Any) -> Any:
    ours = kind.instance_class.__module__.startswith("siree.")
    return (_WholeTuple if ours else models.TupleModel)(manager, kind)
