"""Set-up and packaging, as far as they can be tested without changing the machine."""

import os
import shutil
import sys
import tarfile
import zipfile

import pytest

from conftest import ROOT, run_process

INSTALLER = ROOT / "pybridge" / "install-swipl.sh"


def with_programs(folder, **scripts):
    """An environment whose PATH starts with these shell scripts."""
    for name, script in scripts.items():
        (folder / name).write_text(f"#!/bin/sh\n{script}\n")
        (folder / name).chmod(0o755)
    return os.environ | {"PATH": f"{folder}:{os.environ['PATH']}", "HOME": str(folder)}


def test_a_suitable_swipl_is_left_alone(tmp_path):
    done = run_process([INSTALLER], env=with_programs(tmp_path, id="echo 1000"))
    assert (done.returncode, done.stdout) == (0, "")
    assert shutil.which("swipl") in done.stderr
    assert not (tmp_path / ".local").exists()


@pytest.mark.parametrize(("version", "status"), [(90004, 1), (90112, 0), (100000, 0), ("", 1)])
def test_which_versions_suit(version, status, tmp_path):
    environment = with_programs(tmp_path, swipl=f"echo 'PLVERSION=\"{version}\";'")
    assert run_process([INSTALLER, "--check"], env=environment).returncode == status


def test_another_system_is_told_its_own_command(tmp_path):
    environment = with_programs(tmp_path, swipl="exit 1", id="echo 1000", uname="echo Darwin")
    done = run_process([INSTALLER], env=environment)
    assert done.returncode == 1
    assert "brew install swi-prolog" in done.stderr


def test_a_wheel_built_from_the_sdist_is_complete(tmp_path):
    def build(target, source):
        command = [sys.executable, "-m", "hatchling", "build", "-t", target, "-d", tmp_path]
        done = run_process(command, cwd=source)
        assert done.returncode == 0, done.stderr
        return next(tmp_path.glob("*.whl" if target == "wheel" else "*.tar.gz"))

    with tarfile.open(build("sdist", ROOT)) as sdist:
        sdist.extraction_filter = getattr(tarfile, "data_filter", None)
        sdist.extractall(tmp_path / "source")
    (source,) = (tmp_path / "source").iterdir()
    site = tmp_path / "site"
    with zipfile.ZipFile(build("wheel", source)) as wheel:
        wheel.extractall(site)
    wanted = [path.relative_to(ROOT) for path in (ROOT / "prolog").rglob("*.pl")]
    wanted += ["py.typed", "install-swipl.sh", "published/table1.csv", "published/table2.csv"]
    assert [name for name in wanted if not (site / "symidl" / name).is_file()] == []

    program = (
        "from symidl import runtime; from symidl.experiments import published;"
        "print(runtime.prolog_root(), len(published.table1()))"
    )
    done = run_process([sys.executable, "-c", program], cwd=site)
    assert done.stdout == f"{site / 'symidl/prolog'} 52\n", done.stderr
