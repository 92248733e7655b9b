"""The server's log, which has its faults and no ordinary refusals."""

import logging

from pygls.exceptions import JsonRpcContentModified, JsonRpcRequestCancelled

from cclsp.server.protocol.json_rpc import RequestFailed


def log_to_stderr() -> None:
    def is_fault(record: logging.LogRecord) -> bool:
        ordinary = (JsonRpcContentModified, JsonRpcRequestCancelled, RequestFailed)
        return not (record.exc_info and isinstance(record.exc_info[1], ordinary))

    handler = logging.StreamHandler()
    handler.addFilter(is_fault)
    logging.basicConfig(level=logging.ERROR, handlers=[handler], format="cclsp: %(message)s")
