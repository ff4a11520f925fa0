#!/usr/bin/env python3
"""Runs a project's kit between two network namespaces of its own, over a link with delay and loss. It needs root on Linux.

The link is a pair of TUN devices, whose packets this script carries. So it works on kernels without netem too.
"""

import argparse
import contextlib
import csv
import fcntl
import itertools
import os
import random
import select
import struct
import subprocess
import tempfile
import time
from collections import deque
from collections.abc import Iterator
from pathlib import Path

PLANT_ADDRESS, SERVER_ADDRESS = "10.9.0.1", "10.9.0.2"
TUNSETIFF = 0x400454CA
TUN_WITHOUT_HEADERS = 0x1001


def ip(*arguments: str) -> None:
    subprocess.run(["ip", *arguments], check=True)


@contextlib.contextmanager
def host(name: str, address: str) -> Iterator[int]:
    """A new namespace with this name and address. It gives the file through which its packets come and go."""
    ip("netns", "add", name)
    try:
        with open("/dev/net/tun", "r+b", buffering=0) as device:
            fcntl.ioctl(device, TUNSETIFF, struct.pack("16sH", name.encode(), TUN_WITHOUT_HEADERS))
            ip("link", "set", name, "netns", name)
            ip("-n", name, "address", "add", f"{address}/24", "dev", name)
            ip("-n", name, "link", "set", name, "up")
            yield device.fileno()
    finally:
        ip("netns", "delete", name)


@contextlib.contextmanager
def started(namespace: str, command: list[str]) -> Iterator[subprocess.Popen[bytes]]:
    with subprocess.Popen(["ip", "netns", "exec", namespace, *command], stderr=subprocess.DEVNULL) as process:
        try:
            yield process
        finally:
            process.kill()


def carry(ends: tuple[int, int], delay: float, loss: float, plant: subprocess.Popen[bytes]) -> None:
    """Passes each packet to the other end after the delay, or loses it, until the plant side has ended."""
    chance = random.Random(1)
    on_the_way: deque[tuple[float, int, bytes]] = deque()
    while plant.poll() is None:
        wait = max(0.0, on_the_way[0][0] - time.monotonic()) if on_the_way else 0.1
        for end in select.select(ends, [], [], wait)[0]:
            packet = os.read(end, 65536)
            if chance.random() >= loss:
                on_the_way.append((time.monotonic() + delay, ends[1 - ends.index(end)], packet))
        while on_the_way and on_the_way[0][0] <= time.monotonic():
            _, end, packet = on_the_way.popleft()
            os.write(end, packet)


def longest_outage(log: Path) -> int:
    with log.open() as file:
        held = [row["held"] == "1" for row in csv.DictReader(file)]
    return max((len(list(steps)) for is_held, steps in itertools.groupby(held) if is_held), default=0)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", help="the cipherloop binary")
    parser.add_argument("project")
    parser.add_argument("--delay", type=float, default=0.001, help="each way, in seconds")
    parser.add_argument("--loss", type=float, default=0.01, help="the share of packets that is lost, each way")
    parser.add_argument("--steps", type=int, default=20000)
    parser.add_argument("--udp", action="store_true")
    options = parser.parse_args()
    plant_name, server_name = f"plant{os.getpid()}", f"server{os.getpid()}"
    with contextlib.ExitStack() as stack:
        kit = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        subprocess.run([options.program, "deploy", options.project, "--out", kit], check=True, stdout=subprocess.DEVNULL)
        plant_end = stack.enter_context(host(plant_name, PLANT_ADDRESS))
        server_end = stack.enter_context(host(server_name, SERVER_ADDRESS))
        address = f"{SERVER_ADDRESS}:7411"
        stack.enter_context(started(server_name, [options.program, "serve", f"{kit}/server.gain", "--listen", address]))
        command = [options.program, "plant", f"{kit}/plant.key", "--connect", address, "--simulate", options.project]
        command += ["--steps", str(options.steps), "--csv", f"{kit}/log.csv", *(["--udp"] if options.udp else [])]
        plant = stack.enter_context(started(plant_name, command))
        carry((plant_end, server_end), options.delay, options.loss, plant)
        if plant.returncode != 0:
            raise SystemExit(f"the plant side ended with status {plant.returncode}")
        print(f"Most held in a row: {longest_outage(kit / 'log.csv')}")


if __name__ == "__main__":
    main()
