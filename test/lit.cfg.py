import os

import lit.formats

config = globals()["config"]  # lit defines it

config.name = "fjcheck"
config.test_format = lit.formats.ShTest(execute_external=True)
config.suffixes = [".cpp", ".c", ".fj", ".test"]
config.excludes = ["Inputs", "Fuzz"]
config.test_source_root = os.path.dirname(__file__)
config.test_exec_root = os.path.join(config.build_dir, "test")

config.environment["PATH"] = os.pathsep.join(
    [os.path.join(config.build_dir, "bin"), config.llvm_tools_dir, os.environ["PATH"]]
)
config.available_features.add(f"clang-{config.llvm_version}")
if config.sanitizers:
    config.available_features.add("sanitizers")
    log = f"log_path={config.build_dir}/sanitizer"
    config.environment["UBSAN_OPTIONS"] = log
    # Some tests crash a worker, and LLVM prints its trace from a signal handler.
    config.environment["TSAN_OPTIONS"] = f"{log}:report_signal_unsafe=0"
    # Clang's own libraries are not instrumented: they load the runtime late, and use
    # memory that our copies of LLVM's allocators have poisoned.
    config.environment["ASAN_OPTIONS"] = f"{log}:verify_asan_link_order=0:allow_user_poisoning=0"
config.substitutions += [
    ("%plugin", os.path.join(config.build_dir, "lib", "FJCheck.so")),
    ("%clangxx", os.path.join(config.llvm_tools_dir, "clang++")),
    ("%llvm_headers", os.path.join(os.path.dirname(config.llvm_tools_dir), "include")),
    ("%verdicts", f"{config.python} {config.test_source_root}/Infer/Inputs/expect.py"),
    ("%python", config.python),
    ("%build", config.build_dir),
    ("%root", os.path.dirname(config.test_source_root)),
]
