"""Installing from a git URL, which is to build a wheel from it and install that, somewhere new.

This fetches packages, as installing does. All that it then runs stays on loopback.
"""

import os
import shutil
import subprocess
import sys
import tarfile
from pathlib import Path

import httpx
import pytest

from tests.server_process import Server

ROOT = Path(__file__).parents[1]


def run(*command, **options):
    done = subprocess.run(command, capture_output=True, text=True, timeout=600, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture
def repository(tmp_path):
    """What git would hold if everything here were committed, and so nothing built."""
    folder = tmp_path / "repository"
    for name in run("git", "ls-files", "-coz", "--exclude-standard", cwd=ROOT).split("\0"):
        if (ROOT / name).is_file():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(ROOT / name, folder / name)
    author = ["-c", "user.name=Test", "-c", "user.email=test@example.org"]
    for command in (["init", "-q"], ["add", "."], [*author, "commit", "-qm", "All"]):
        run("git", *command, cwd=folder)
    return folder


def test_the_source_archive_holds_every_file_and_so_builds_what_git_does(repository, tmp_path):
    run(sys.executable, "-m", "build", "--sdist", "--no-isolation", "-o", tmp_path, repository)
    with tarfile.open(*tmp_path.glob("*.tar.gz")) as archive:
        held = {name.partition("/")[2] for name in archive.getnames()}
    assert held == {"PKG-INFO", *run("git", "ls-files", "-z", cwd=repository).split("\0")[:-1]}


def test_an_installed_icsweb_serves_the_whole_app_from_any_folder(repository, tmp_path):
    # The build must bring its own Node, so the machine's, and this environment's, are hidden.
    hidden = tmp_path / "hidden"
    hidden.mkdir()
    for name in ("node", "npm"):
        (hidden / name).symlink_to(shutil.which("false"))
    environment = {**os.environ, "PATH": f"{hidden}{os.pathsep}{os.environ['PATH']}"}
    pip, scripts = [sys.executable, "-m", "pip"], tmp_path / "venv" / "bin"
    run(*pip, "wheel", "--no-deps", "-w", tmp_path, f"git+{repository.as_uri()}", env=environment)
    shutil.rmtree(repository)
    [wheel] = tmp_path.glob("*.whl")
    run(sys.executable, "-m", "venv", "--without-pip", tmp_path / "venv")
    # Wheels alone: nothing needs a compiler, the drivers included.
    install = [*pip, "--python", scripts / "python", "install", "--only-binary", ":all:"]
    install += ["--no-compile", "--constraint", ROOT / "constraints.txt"]
    run(*install, wheel)
    assert "psycopg-binary-" in run(*install, "--dry-run", f"{wheel}[postgres]").replace("_", "-")

    (tmp_path / "elsewhere").mkdir()
    server = Server(tmp_path / "elsewhere" / "data", [scripts / "icsweb"], demo=True)
    try:
        with httpx.Client(base_url=server.start().url, trust_env=False) as client:
            script = client.get("/").text.partition('src="')[2].partition('"')[0]
            assert "General Message" in client.get(script).text
            for path in ("/sw.js", "/icon-512.png", "/admin/login/", "/static/admin/css/base.css"):
                assert client.get(path).status_code == 200
    finally:
        server.stop()
    server.variables["DATABASE_URL"] = "postgresql://127.0.0.1/icsweb"
    assert "its `postgres` extra" in server.run("work").stderr
