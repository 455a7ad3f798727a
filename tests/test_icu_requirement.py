"""Every machine is asked for one ICU binding, and one that has a wheel for it."""

from importlib.metadata import requires

import pytest
from packaging.requirements import Requirement

BINDINGS = [
    requirement
    for requirement in map(Requirement, requires("whoosh-phonetic"))
    if "icu" in requirement.name and "extra" not in str(requirement.marker)
]
PYTHONS = ["3.10", "3.11", "3.12", "3.13", "3.14", "3.15"]
DARWIN = {"10.15": 19, "11": 20, "12": 21, "13": 22, "14": 23, "15": 24, "26": 25, "27": 27}
NEWEST, OLDER, FALLBACK = "pyicu-wheels>=2.15.2", "pyicu-wheels==2.14", "icu4py>=1.1"


def installed(python, system, machine, release, version):
    environment = {
        "python_version": python,
        "sys_platform": system,
        "platform_machine": machine,
        "platform_release": release,
        "platform_version": version,
    }
    return [
        f"{each.name}{each.specifier}" for each in BINDINGS if each.marker.evaluate(environment)
    ]


@pytest.mark.parametrize("python", PYTHONS)
@pytest.mark.parametrize(
    "machine",
    [
        ("linux", "x86_64", "5.15.0-122-generic", "#132-Ubuntu SMP Thu Aug 29 13:45:52 UTC 2024"),
        ("linux", "aarch64", "6.6.22.1-microsoft-standard-WSL2", "#1 SMP"),
        ("linux", "ppc64le", "4.18.0-553.el8_10.ppc64le", "#1 SMP"),
        ("linux", "i686", "", ""),
        ("win32", "AMD64", "2022Server", "10.0.20348"),
        ("win32", "ARM64", "11", "10.0.22631"),
        ("win32", "x86", "10", "10.0.19045"),
    ],
)
def test_linux_and_windows_get_pyicu(python, machine):
    assert installed(python, *machine) == [FALLBACK if python == "3.15" else NEWEST]


@pytest.mark.parametrize("cpu", ["x86_64", "arm64"])
@pytest.mark.parametrize("macos", DARWIN)
def test_a_mac_gets_the_newest_pyicu_that_has_a_wheel(macos, cpu):
    release = f"{DARWIN[macos]}.1.0"
    version = f"Darwin Kernel Version {release}: Mon Oct  9 21:27:24 PDT 2023; root:xnu-10002.41.9"
    if float(macos) >= 15:
        expected = [NEWEST] * 5 + [FALLBACK]
    elif macos == "14" or (macos, cpu) == ("13", "x86_64"):
        expected = [OLDER] * 4 + [FALLBACK] * 2
    else:
        expected = [FALLBACK] * 6
    found = [installed(python, "darwin", cpu, release, version) for python in PYTHONS]
    assert found == [[binding] for binding in expected]
