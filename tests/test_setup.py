"""Set-up and packaging, as far as they can be tested without changing the machine."""

import os
import shutil
import sys
import tarfile
import tomllib
import zipfile

import pytest
from packaging.requirements import Requirement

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


def test_the_installer_replaces_nothing(tmp_path):
    works = "echo 'PLVERSION=\"90209\";'"
    bookworm = (
        f'case "$*" in *os-release) echo bookworm ;; *) exec {shutil.which("sed")} "$@"; esac'
    )
    environment = with_programs(tmp_path, swipl="exit 1", id="echo 1000", sed=bookworm)
    home, programs = tmp_path / ".local/lib/symidl-swipl", tmp_path / ".local/bin"
    for folder in (home / "bin", programs):
        folder.mkdir(parents=True)
        with_programs(folder, swipl="echo mine")
    before = contents(tmp_path)
    for arguments in ([], ["--unpack", "bookworm", home]):
        done = run_process([INSTALLER, *arguments], env=environment)
        assert done.returncode == 1 and str(home) in done.stderr
    assert contents(tmp_path) == before

    with_programs(home / "bin", swipl=works)
    done = run_process([INSTALLER], env=environment)
    assert done.returncode == 0 and f'export PATH="{home}/bin:' in done.stderr
    assert contents(programs) == {programs / "swipl": before[programs / "swipl"]}
    (programs / "swipl").unlink()
    assert run_process([INSTALLER], env=environment).returncode == 0
    assert (programs / "swipl").readlink() == home / "bin/swipl"


def contents(folder):
    return {path: path.is_file() and path.read_bytes() for path in folder.rglob("*")}


class Checkout:
    """./run in a checkout whose pip installs nothing, and whose symidl names its environment."""

    def __init__(self, folder, name="symidl [old] ~"):
        self.root = folder / name
        self.venv = self.root / ".venv"
        (self.root / "pybridge/symidl").mkdir(parents=True)
        for name in ("run", "pyproject.toml", "pybridge/install-swipl.sh"):
            shutil.copy(ROOT / name, self.root / name)
        (self.root / "pybridge/symidl/__main__.py").write_text("import sys; print(sys.prefix)")
        (folder / "pip.py").write_text(
            "import pathlib, sys; pathlib.Path(sys.prefix, 'bin/symidl').touch(0o755)"
        )
        self.environment = os.environ | {"PYTHONPATH": str(folder), "PYTHON": sys.executable}

    def run(self, status=0):
        done = run_process([self.root / "run", "solve"], env=self.environment)
        assert done.returncode == status, done.stderr
        self.said = done.stderr
        return os.path.basename(done.stdout.strip())


@pytest.fixture
def checkout(tmp_path):
    return Checkout(tmp_path)


@pytest.mark.parametrize("is_link", [False, True])
def test_the_users_environment_is_left_alone(checkout, tmp_path, is_link):
    theirs = tmp_path / "theirs" if is_link else checkout.venv
    run_process([sys.executable, "-m", "venv", "--without-pip", theirs])
    if is_link:
        checkout.venv.symlink_to(theirs)
        (theirs / "stamp.foundation").write_text("another checkout's")
    before = contents(theirs)
    assert checkout.run() == ".venv-run" and "Leaving" in checkout.said
    assert (checkout.run(), checkout.said) == (".venv-run", "")
    assert contents(theirs) == before


def test_two_folders_of_the_users_are_a_refusal(checkout):
    for name in (".venv", ".venv-run"):
        (checkout.root / name).mkdir()
        (checkout.root / name / "notes").write_text("mine")
    checkout.run(status=1)
    assert ".venv-run is taken too" in checkout.said
    assert [path.name for path in checkout.root.glob(".venv*/*")] == ["notes", "notes"]


def test_a_path_that_setuptools_would_expand_is_a_refusal(tmp_path):
    checkout = Checkout(tmp_path, "$work")
    checkout.run(status=1)
    assert "Move the checkout" in checkout.said and not checkout.venv.exists()


def test_a_rebuild_keeps_what_the_user_has_added(checkout):
    assert checkout.run() == ".venv"
    (checkout.venv / "stamp.foundation").write_text("another SWI-Prolog")
    assert checkout.run() == ".venv" and "Creating" in checkout.said
    assert not list(checkout.root.glob(".venv.old-*"))

    (checkout.venv / "bin/activate").write_text("mine")
    (checkout.root / "pyproject.toml").write_text("# changed")
    assert checkout.run() == ".venv" and "Creating" not in checkout.said
    (checkout.venv / "installing").touch()
    assert checkout.run() == ".venv"
    (old,) = checkout.root.glob(".venv.old-*")
    assert (old / "bin/activate").read_text() == "mine" and str(old) in checkout.said


def test_an_upgrade_of_python_is_a_rebuild(checkout):
    checkout.run()
    (checkout.venv / "stamp.contents").unlink()
    assert (checkout.run(), checkout.said) == (".venv", "")
    (packages,) = (checkout.venv / "lib").iterdir()
    packages.rename(packages.with_name("python3.10"))
    assert checkout.run() == ".venv" and "Creating" in checkout.said
    assert packages.is_dir()


@pytest.mark.parametrize(("machine", "has_wheel"), [("x86_64", True), ("aarch64", False)])
def test_yices_is_asked_for_only_where_it_has_a_wheel(machine, has_wheel):
    extras = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"][
        "optional-dependencies"
    ]
    (yices,) = (Requirement(line) for line in extras["peers"] if line.startswith("yices"))
    assert (
        yices.marker.evaluate({"sys_platform": "linux", "platform_machine": machine}) == has_wheel
    )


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
