"""Noticing that the client's process has gone, even if something else keeps our stdin open."""

import os
import sys


def is_running(process_id: int) -> bool:
    if sys.platform == "win32":
        # There os.kill would end the process, whatever the signal.
        import _winapi

        try:
            handle = _winapi.OpenProcess(_winapi.SYNCHRONIZE, False, process_id)
        except OSError as error:
            return isinstance(error, PermissionError)
        try:
            return _winapi.WaitForSingleObject(handle, 0) == _winapi.WAIT_TIMEOUT
        finally:
            _winapi.CloseHandle(handle)
    try:
        os.kill(process_id, 0)
    except (OSError, OverflowError) as error:
        return isinstance(error, PermissionError)
    return True
