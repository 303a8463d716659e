"""`pip install` of a wheel and of a git URL, each into a new environment.

These fetch packages, as installing does. All that they then run stays on loopback.
"""

import os
import shutil
import subprocess
import sys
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


@pytest.mark.parametrize("source", ["wheel", "git"])
def test_an_installed_icsweb_serves_the_whole_app_from_any_folder(source, repository, tmp_path):
    # The build must bring its own Node, so the machine's, and this environment's, are hidden.
    hidden = tmp_path / "hidden"
    hidden.mkdir()
    for name in ("node", "npm"):
        (hidden / name).symlink_to(shutil.which("false"))
    environment = {**os.environ, "PATH": f"{hidden}{os.pathsep}{os.environ['PATH']}"}
    wanted = f"git+{repository.as_uri()}"
    if source == "wheel":
        run(
            sys.executable,
            "-m",
            "build",
            "--outdir",
            tmp_path / "dist",
            repository,
            env=environment,
        )
        [wanted] = (tmp_path / "dist").glob("*.whl")
    run(sys.executable, "-m", "venv", tmp_path / "venv")
    scripts = tmp_path / "venv" / "bin"
    run(
        scripts / "pip",
        "install",
        "--constraint",
        ROOT / "constraints.txt",
        wanted,
        env=environment,
    )
    shutil.rmtree(repository)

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
