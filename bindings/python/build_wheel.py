"""The build backend (PEP 517) that pip runs, at the root of the source.

It needs CMake and no Python package, so a build works without a package index."""
from __future__ import annotations

import base64
import hashlib
import os
import re
import shlex
import shutil
import subprocess
import sys
import sysconfig
import tarfile
import zipfile
from pathlib import Path

BINDING = Path("bindings/python")
BUILD = Path("build/python")
LIBRARIES = ["libcairn-python.so", "libcairn-verifier-python.so"]
SOURCES = ["pyproject.toml", "CMakeLists.txt", "cmake", "include", "src", str(BINDING)]

VERSION = re.findall(r'define CAIRN_VERSION "(.+)"', Path("include/cairn/core.h").read_text())[0]
NAME = f"cairn_chain-{VERSION}"
METADATA = f"""\
Metadata-Version: 2.2
Name: cairn-chain
Version: {VERSION}
Summary: One-way hash chains, released backwards
Requires-Python: >=3.9
Classifier: Operating System :: POSIX :: Linux
Classifier: Programming Language :: Python :: Implementation :: CPython
Classifier: Typing :: Typed
Description-Content-Type: text/markdown

{(BINDING / "README.md").read_text(encoding="utf-8")}""".encode()


def compile_libraries() -> None:
    if sys.implementation.name != "cpython":
        raise SystemExit(f"cairn-chain needs CPython, and this is {sys.implementation.name}.")
    if sysconfig.get_config_var("Py_GIL_DISABLED"):
        raise SystemExit("cairn-chain does not support free-threaded Python.")
    if not shutil.which("cmake"):
        raise SystemExit("Cairn needs CMake. 'make setup' installs it, and the libraries.")
    for arguments in (
        ["-S", str(BINDING), "-B", str(BUILD), "--log-level=WARNING", "-DCMAKE_BUILD_TYPE=Release",
         *shlex.split(os.environ.get("CMAKE_ARGS", ""))],
        ["--build", str(BUILD), "--parallel", str(os.cpu_count() or 1)],
    ):
        if subprocess.call(["cmake", *arguments]) != 0:
            raise SystemExit("Cairn's libraries could not be built; the cause is above.")


def record_line(name: str, data: bytes) -> str:
    digest = base64.urlsafe_b64encode(hashlib.sha256(data).digest()).decode().rstrip("=")
    return f"{name},sha256={digest},{len(data)}\n"


def build_wheel(wheel_directory: str, config_settings: object = None,
                metadata_directory: object = None) -> str:
    compile_libraries()
    package = BINDING / "cairn_chain"
    paths = [*sorted(package.glob("*.py")), package / "py.typed", *map(BUILD.joinpath, LIBRARIES)]
    files = {f"cairn_chain/{path.name}": path.read_bytes() for path in paths}

    # Through ctypes the package suits every CPython from 3.9, but no other Python: C writes into
    # the memory of a bytes object.
    # The platform is no manylinux, whose policies do not list the system's SQLite.
    tag = "cp39-abi3-" + re.sub(r"[-.]", "_", sysconfig.get_platform())
    info = f"{NAME}.dist-info"
    files[f"{info}/METADATA"] = METADATA
    files[f"{info}/WHEEL"] = (
        f"Wheel-Version: 1.0\nGenerator: cairn\nRoot-Is-Purelib: false\nTag: {tag}\n".encode())
    record = "".join(record_line(*file) for file in files.items())
    files[f"{info}/RECORD"] = f"{record}{info}/RECORD,,\n".encode()

    wheel = Path(wheel_directory, f"{NAME}-{tag}.whl")
    with zipfile.ZipFile(wheel, "w") as archive:
        for name, data in files.items():
            entry = zipfile.ZipInfo(name)
            entry.external_attr = 0o100644 << 16
            archive.writestr(entry, data, zipfile.ZIP_DEFLATED)
    return wheel.name


def build_sdist(sdist_directory: str, config_settings: object = None) -> str:
    BUILD.mkdir(parents=True, exist_ok=True)
    (BUILD / "PKG-INFO").write_bytes(METADATA)
    sdist = Path(sdist_directory, f"{NAME}.tar.gz")
    with tarfile.open(sdist, "w:gz") as archive:
        archive.add(BUILD / "PKG-INFO", f"{NAME}/PKG-INFO")
        for source in SOURCES:
            archive.add(source, f"{NAME}/{source}",
                        filter=lambda entry: None if "__pycache__" in entry.name else entry)
    return sdist.name
