"""This machine's addresses, read from its interfaces. Nothing is sent to find them."""

import re
from ipaddress import IPv4Address

import ifaddr

# Containers, virtual machines and tunnels, where no tablet is.
_VIRTUAL = re.compile(
    r"^(docker|br-|veth|virbr|vmnet|vboxnet|lx[cd]br|cni|podman|u?tun|tap|wg|zt)"
    r"|tailscale|hyper-v|virtualbox|vmware|vpn|wireguard",
    re.IGNORECASE,
)


def own_addresses(*, preferring: str = "") -> list[str]:
    """The one that tablets are likeliest to reach comes first."""
    ranks = {}
    for adapter in ifaddr.get_adapters():
        for text in (each.ip for each in adapter.ips if isinstance(each.ip, str)):
            address = IPv4Address(text)
            if not (address.is_loopback or address.is_unspecified):
                ranks[text] = (
                    address.is_link_local or bool(_VIRTUAL.search(adapter.nice_name)),
                    text != preferring,
                    # What small routers and hotspots hand out.
                    not text.startswith("192.168."),
                    address,
                )
    return sorted(ranks, key=ranks.__getitem__)
