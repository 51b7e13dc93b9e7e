"""Compiles the Numba kernels to WebAssembly.

It runs in the tools' environment, and writes the two files that _in_browser/numba.py loads. Numba
types and lowers each kernel as usual. It must not optimise it, since that would fix this
computer's pointer size in the code. LLVM then optimises the same code for wasm32.
"""

import importlib
import json
import re
import subprocess
import sys
from pathlib import Path
from typing import Any

import llvmlite.binding as llvm
from numba import types
from numba.core.dispatcher import Dispatcher
from numba.np.numpy_support import as_dtype

from seismolab.core.paths import PACKAGE
from seismolab.dynamics import Hysteresis
from seismolab.server.warm import compile_kernels

_TARGET = "wasm32-unknown-emscripten"
_NUMBERS = {types.boolean: "?7x", types.int64: "q", types.float64: "d", types.none: "8x"}
# All that the kernels need of Numba's run-time library. A block starts with its count of
# references, has the address of its data in the fourth field, and holds the data from byte 64.
_MEMORY = """
declare ptr @malloc(i32)
declare void @free(ptr)

define ptr @NRT_MemInfo_alloc_aligned(i64 %size, i32 %alignment) {
  %bytes = trunc i64 %size to i32
  %total = add i32 %bytes, 64
  %block = call ptr @malloc(i32 %total)
  %failed = icmp eq ptr %block, null
  br i1 %failed, label %end, label %header
header:
  store i64 1, ptr %block
  %data = getelementptr i8, ptr %block, i32 64
  %field = getelementptr { i64, ptr, ptr, ptr }, ptr %block, i32 0, i32 3
  store ptr %data, ptr %field
  br label %end
end:
  ret ptr %block
}

define void @NRT_MemInfo_call_dtor(ptr %block) {
  call void @free(ptr %block)
  ret void
}
"""


def kernels() -> dict[str, Any]:
    """By name. Of all that `dynamics.jit` decorates, only a kernel has a cache."""
    found = {}
    for path in sorted(PACKAGE.rglob("*.py")):
        if re.search(
            r"^from seismolab.dynamics.jit import .*kernel", path.read_text("utf-8"), re.M
        ):
            name = ".".join(path.relative_to(PACKAGE.parent).with_suffix("").parts)
            for value in vars(importlib.import_module(name)).values():
                if isinstance(value, Dispatcher) and value.stats.cache_path:
                    found[f"{value.__module__}.{value.__name__}"] = value
    return found


def _described(kind: Any) -> Any:
    """A list for a tuple, a dictionary for an array, and a `struct` code for a number."""
    if isinstance(kind, types.BaseTuple):
        return [_described(part) for part in kind]
    if isinstance(kind, types.Array):
        order = "F" if kind.layout == "F" else "C"
        return {"dtype": as_dtype(kind.dtype).str, "ndim": kind.ndim, "order": order}
    return _NUMBERS[types.unliteral(kind)]


def _entry(name: str, function: Any) -> str:
    """`name(result, slots)`, which calls the function with an argument from each 8-byte slot."""
    kinds = [str(argument.type) for argument in function.arguments][2:]
    lines = [
        f'declare i32 @"{function.name}"(ptr, ptr, {", ".join(kinds)})',
        f"define i32 @{name}(ptr %result, ptr %slots) {{",
        "%error = alloca ptr",
    ]
    for n, kind in enumerate(kinds):
        lines.append(f"%slot{n} = getelementptr i64, ptr %slots, i32 {n}")
        lines.append(f"%value{n} = load {kind}, ptr %slot{n}")
    values = ", ".join(f"{kind} %value{n}" for n, kind in enumerate(kinds))
    lines.append(f'%status = call i32 @"{function.name}"(ptr %result, ptr %error, {values})')
    return "\n".join([*lines, "ret i32 %status", "}"])


def _object_code(texts: list[str], exports: list[str]) -> bytes:
    llvm.initialize_all_targets()
    llvm.initialize_all_asmprinters()
    target = llvm.Target.from_triple(_TARGET)
    machine = target.create_target_machine(features="+simd128", reloc="pic", codemodel="default")
    whole, *others = [llvm.parse_assembly(text) for text in texts]
    for module in [whole, *others]:
        module.triple = _TARGET
        module.data_layout = str(machine.target_data)
    for module in others:
        whole.link_in(module)
    # What is internal and unused is dropped, and with it every call of CPython.
    for value in [*whole.functions, *whole.global_variables]:
        if not value.is_declaration and value.name not in exports:
            value.linkage = "internal"
    tuning = llvm.create_pipeline_tuning_options(speed_level=3)
    tuning.loop_vectorization = True
    passes = llvm.create_pass_builder(machine, tuning)
    passes.getModulePassManager().run(whole, passes)
    whole.verify()
    return bytes(machine.emit_object(whole))


def main() -> None:
    """Writes into the current folder."""
    compile_kernels()
    Hysteresis().forces([0.0, 1.0])
    texts, signatures = [_MEMORY], {}
    for name, kernel in kernels().items():
        if not kernel.signatures:
            sys.exit(f"The types of {name} are not known. Call it in server/warm.py.")
        signature = kernel.signatures[0]
        compiled = kernel.overloads[signature]
        text = kernel.inspect_llvm(signature)
        function = llvm.parse_assembly(text).get_function(compiled.fndesc.mangled_name)
        texts += [text, _entry(name, function)]
        signatures[name] = {
            "takes": [_described(kind) for kind in signature],
            "gives": _described(compiled.signature.return_type),
        }
    exports = [*signatures, "NRT_MemInfo_call_dtor"]
    Path("kernels.o").write_bytes(_object_code(texts, exports))
    linker = [sys.executable, "-m", "ziglang", "wasm-ld", "--shared", "--experimental-pic"]
    linker += ["--unresolved-symbols=import-dynamic", "--strip-all"]
    linker += [f"--export={name}" for name in exports]
    subprocess.run([*linker, "kernels.o", "-o", "kernels.wasm"], check=True)
    Path("kernels.o").unlink()
    Path("kernels.json").write_text(json.dumps(signatures), encoding="utf-8")
