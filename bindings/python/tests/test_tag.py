"""The wheel's tag. checks/wheel.sh holds a real wheel to its libraries."""
import runpy

import pytest

from known import ROOT

GLIBC = "NEEDED  libc.so.6\n GLIBC_2.2.5\n GLIBC_2.34\n GLIBC_2.4\n"


@pytest.mark.parametrize("headers, tag", [
    (GLIBC + "NEEDED  libsqlite3.so.0", "manylinux_2_34_x86_64"),
    (GLIBC + "GLIBC_ABI_DT_RELR", "manylinux_2_36_x86_64"),
    (GLIBC + "NEEDED  libnettle.so.8", "linux_x86_64"),
    ("NEEDED  libc.so", "linux_x86_64")], ids=["glibc", "packed", "nettle", "musl"])
def test_the_tag_claims_no_more_than_the_libraries_allow(monkeypatch, headers, tag):
    monkeypatch.chdir(ROOT)
    monkeypatch.setattr("sysconfig.get_platform", lambda: "linux-x86_64")
    assert runpy.run_path("bindings/python/build_wheel.py")["platform_tag"](headers) == tag
