"""Replacing a file's contents so that a crash leaves the old or the new, never a part."""

import errno
import os
import shutil
import stat
import tempfile
from contextlib import suppress

from cclsp.cli.signals import uninterrupted


def replace_contents(path: str, data: bytes) -> None:
    """Replace a file atomically, keeping symbolic links, permissions and if possible its owner."""
    target = os.path.realpath(path)
    before = os.stat(target)
    if not stat.S_ISREG(before.st_mode):
        raise OSError(errno.EINVAL, "Not a regular file")
    # A rename needs only the folder's permission, but a read-only file is meant to stay as it is.
    if not os.access(target, os.W_OK):
        raise PermissionError(errno.EACCES, os.strerror(errno.EACCES))
    with uninterrupted():  # Or Ctrl-C could leave the temporary file behind.
        descriptor, temporary = tempfile.mkstemp(prefix=".cclsp-", dir=os.path.dirname(target))
        try:
            with open(descriptor, "wb") as file:
                file.write(data)
                file.flush()
                os.fsync(descriptor)
            if hasattr(os, "chown"):
                # Only root may give a file away, but any member of its group may keep the group.
                for owner in (-1, before.st_uid):
                    with suppress(OSError):
                        os.chown(temporary, owner, before.st_gid)
            shutil.copystat(target, temporary)
            os.utime(temporary)
            os.replace(temporary, target)
        except BaseException:
            os.unlink(temporary)
            raise
