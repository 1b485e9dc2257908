"""Opening the port on which the dashboard is served."""

import errno
import os
import socket
import sys
from ipaddress import ip_address

from ..text.errors import InputError, quoted


def listen(host: str, port: int) -> socket.socket:
    """A socket that listens there. Raises `InputError` if the port is taken."""
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        if host.strip():  # an empty one would mean every address
            if port and sys.platform != "linux":
                _check_overlap(host, port, family)
            return socket.create_server((host, port), family=family)
        reason = "the host is empty"
    except (OSError, TypeError) as error:
        if getattr(error, "errno", None) == errno.EADDRINUSE:
            raise InputError(
                f"Port {port} is taken, perhaps by another `ultimatum app`. Stop that program, or "
                "choose another port with --port."
            ) from None
        reason = str(error)
    raise InputError(f"Cannot listen on --host {quoted(host)}, port {port}: {reason}.")


def _check_overlap(host: str, port: int, family: socket.AddressFamily) -> None:
    """Windows and macOS let one server hold a port on 0.0.0.0 and another on a single address.

    They refuse only the very same address, so try those that overlap with ours.
    """
    import psutil

    if ip_address(socket.getaddrinfo(host, port, family)[0][4][0]).is_unspecified:
        cards = psutil.net_if_addrs().values()
        overlapping = [entry.address for card in cards for entry in card if entry.family == family]
    else:
        overlapping = [""]  # every address
    for address in overlapping:
        with socket.socket(family) as trial:  # it never listens
            if os.name == "posix":  # as the server does, to ignore connections that have ended
                trial.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
            try:
                trial.bind((address, port))
            except OSError as error:
                if error.errno == errno.EADDRINUSE:  # else that network card is off
                    raise
