import resource
import shutil
import subprocess
from pathlib import Path

import pytest
from django.utils import timezone

from tests.remote import Remote
from tests.server_process import DATABASE, ICSWEB, SEEDED_FORMS, Server

# In a mount namespace of the server's own, which goes when it does.
UNSHARE = ["unshare", "--map-root-user", "--mount", "sh", "-c"]
MOUNT = 'mount -t tmpfs -o size=4m none "$0"'


class SmallDisk:
    def __init__(self, folder):
        script = f'cp -r "$0" "$0.seed" && {MOUNT} && cp -r "$0.seed/." "$0" && exec "$@"'
        self.server = Server(folder, command=[*UNSHARE, script, folder, *ICSWEB]).start()
        self.ballast = Path(f"/proc/{self.server.process.pid}/root{folder}/ballast")

    def fill(self):
        free = shutil.disk_usage(self.ballast.parent).free
        self.ballast.write_bytes(bytes(free - 600_000))

    def free(self):
        self.ballast.unlink()


class LimitOnFiles:
    """Where nothing may be mounted. Writes fail with EFBIG, and not ENOSPC."""

    def __init__(self, folder):
        self.server = Server(folder).start()

    def _limit(self, size):
        resource.prlimit(
            self.server.process.pid, resource.RLIMIT_FSIZE, (size, resource.RLIM_INFINITY)
        )

    def fill(self):
        self._limit((self.server.folder / DATABASE).stat().st_size)

    def free(self):
        self._limit(resource.RLIM_INFINITY)


@pytest.fixture
def disk(tmp_path):
    if not hasattr(resource, "prlimit"):
        pytest.skip("Filling a disk needs Linux.")
    can_mount = (
        shutil.which("unshare")
        and subprocess.run([*UNSHARE, MOUNT, tmp_path], capture_output=True).returncode == 0
    )
    made = (SmallDisk if can_mount else LimitOnFiles)(tmp_path / "data")
    yield made
    made.server.stop()


def test_a_full_disk_is_named_gives_no_receipt_and_needs_no_restart(disk):
    tablet, receipted = Remote(disk.server, disk.server.code), []
    disk.fill()
    for size in (50_000, 10):
        for _ in range(300):
            revision = tablet.begin("213", {"message": "x" * size})
            body = {"device_time": timezone.now(), "revisions": [revision]}
            answer = tablet.request("POST", f"/incidents/{tablet.incident_id}/push", body)
            if answer.status_code != 200:
                break
            assert answer.json()["receipts"][0]["outcome"] == "stored"
            receipted.append(revision["form_id"])
        assert (answer.status_code, answer.json()["code"]) == (503, "cannot_store")
        assert "disk" in answer.json()["message"]
        assert "receipts" not in answer.json()

    def stored():
        return [form["id"] for form in tablet.forms()][SEEDED_FORMS:]

    assert receipted
    assert stored() == receipted
    disk.free()
    assert tablet.push(revision)[0]["outcome"] == "stored"
    assert stored() == [*receipted, revision["form_id"]]
