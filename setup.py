"""Compiles the runtime's core where there is a C compiler. Without one, the install goes on."""

import os
import runpy
import sys

from Cython.Build import cythonize
from Cython.Compiler.Options import get_directive_defaults
from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

MODULES = runpy.run_path("runtime/fnc_runtime/compiled_core.py")["MODULES"]
DIRECTIVES = {
    "language_level": 3,
    "annotation_typing": False,  # the annotations are for mypy; C types are in the .pxd files
    "auto_pickle": False,
    # Plain built-in functions, which Python calls fastest, with signatures that `inspect` reads.
    "binding": False,
    "always_allow_keywords": False,
    "embedsignature": True,
    "embedsignature.format": "clinic",
}
# Frees a long list without recursing in C. Cython takes this only as a default, or from a class's
# own source: it refuses it above, and ignores it in a .pxd file.
get_directive_defaults()["trashcan"] = True


class BuildAllOrNothing(build_ext):
    """Compiled modules share C types, so none of them works with another's Python."""

    def run(self) -> None:
        self.parallel = os.cpu_count()
        try:
            super().run()
        except Exception as error:
            print(
                f"warning: the core is not compiled, and will run as Python: {error}",
                file=sys.stderr,
            )
            for extension in self.extensions:
                built = self.get_ext_filename(extension.name)
                for path in (os.path.join(self.build_lib, built), os.path.join("runtime", built)):
                    if os.path.exists(path):
                        os.remove(path)
            self.extensions = []


# CFLAGS=-O0 gives a slow core several times as soon, for a check that it builds.
FLAGS = ["-O0" if os.environ.get("CFLAGS") == "-O0" else "-O3", "-g0", "-fno-plt"]

extensions = [
    Extension(
        name,
        [f"runtime/{name.replace('.', '/')}.py"],
        extra_compile_args=FLAGS if os.name == "posix" else [],
    )
    for name in MODULES
]
setup(
    ext_modules=cythonize(
        extensions,
        build_dir="build/cython",
        include_path=["runtime"],
        compiler_directives=DIRECTIVES,
        quiet=True,
    ),
    cmdclass={"build_ext": BuildAllOrNothing},
)
