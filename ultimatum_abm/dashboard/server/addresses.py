"""The addresses by which the dashboard may be reached, and those to tell people."""

import ipaddress
import os
import re
import socket
from typing import NamedTuple
from urllib.parse import urlsplit

from ...text.errors import InputError, quoted

PUBLIC_URL = "ULTIMATUM_PUBLIC_URL"
_USUAL_PORTS = {"http": 80, "https": 443}
_VIRTUAL = re.compile(r"docker|br-|bridge|veth|virbr|vmnet|vbox|u?tun|tap|wg|tailscale", re.I)


class PublicUrl(NamedTuple):
    """Where a proxy shows the dashboard."""

    origin: str  # as a browser sends it: https://example.org
    host: str
    prefix: str  # "" or "/ultimatum"

    def __str__(self) -> str:
        return self.origin + self.prefix


def find_public_url(flag: str | None = None) -> PublicUrl | None:
    """The one that `--public-url` names, else the environment's, if any."""
    if flag is not None:
        return _read_public_url(flag, "--public-url")
    named = os.environ.get(PUBLIC_URL, "").strip()
    return _read_public_url(named, PUBLIC_URL) if named else None


def _read_public_url(text: str, called: str) -> PublicUrl:
    try:
        parts = urlsplit(text.strip())
        host, port = (parts.hostname or "").encode("idna").decode(), parts.port
        if (
            parts.scheme in _USUAL_PORTS
            and re.fullmatch(r"[\w.:-]+", host)
            and re.fullmatch(r"(/[\w~@-][\w.~@-]*)*/?", parts.path, re.ASCII)
            and not (parts.query or parts.fragment or "@" in parts.netloc)
        ):
            ending = "" if port in (None, _USUAL_PORTS[parts.scheme]) else f":{port}"
            origin = f"{parts.scheme}://{bracketed(host)}{ending}"
            return PublicUrl(origin, host, parts.path.rstrip("/"))
    except ValueError:
        pass
    raise InputError(
        f"{called} must be the address that visitors type, such as "
        f"https://example.org/ultimatum, not {quoted(text)}."
    )


def bracketed(host: str) -> str:
    return f"[{host}]" if ":" in host else host


def as_number(host: str) -> ipaddress.IPv4Address | ipaddress.IPv6Address | None:
    try:
        number = ipaddress.ip_address(host)
    except ValueError:
        return None
    return getattr(number, "ipv4_mapped", None) or number


def is_this_machine(host: str, from_network: bool) -> bool:
    """Whether a request for `host` is meant for us.

    Any site can point a name of its own at our address, and its scripts would then count as the
    dashboard's. So only this machine's names pass. An IP address cannot be misused that way.
    """
    if number := as_number(host):
        return from_network or number.is_loopback or number.is_unspecified
    whole = socket.gethostname().lower()
    short = whole.partition(".")[0]
    if host in ("localhost", whole, short, f"{short}.local") or host.endswith(".localhost"):
        return True
    return from_network and host.partition(".")[0] == short


def network_urls(host: str, port: int) -> list[str]:
    """How other machines reach a server that listens on `host`, the likeliest way first."""
    number = ipaddress.ip_address(host)
    if number.is_loopback:
        return []
    hosts = (
        [*_own_numbers(number.version), socket.gethostname()] if number.is_unspecified else [host]
    )
    return [f"http://{bracketed(host)}:{port}" for host in hosts]


def _own_numbers(version: int) -> list[str]:
    import psutil

    try:
        cards, states = psutil.net_if_addrs(), psutil.net_if_stats()
    except OSError:
        return []
    found = [
        (bool(_VIRTUAL.match(card)), entry.address)
        for card, entries in cards.items()
        if card in states and states[card].isup
        for entry in entries
        if (number := as_number(entry.address))
        and number.version == version
        and not (number.is_loopback or number.is_link_local)
    ]
    return [address for _, address in sorted(found, key=lambda pair: pair[0])]
