"""Carries datagrams between a board's serial port and `cipherloop serve`. It holds no secret, and can read none.

usage: python3 serial_bridge.py DEVICE IP_ADDRESS PORT [BAUD]

It needs Linux or macOS. On the serial port each datagram is a SLIP frame (RFC 1055).
"""

import argparse
import contextlib
import ipaddress
import os
import select
import socket
import sys
import termios
import tty

END, ESCAPE = b"\xc0", b"\xdb"
ESCAPED_END, ESCAPED_ESCAPE = b"\xdb\xdc", b"\xdb\xdd"
LONGEST_DATAGRAM = 1200


def framed(datagram: bytes) -> bytes:
    return END + datagram.replace(ESCAPE, ESCAPED_ESCAPE).replace(END, ESCAPED_END) + END


def unframed(frame: bytes) -> bytes:
    return frame.replace(ESCAPED_END, END).replace(ESCAPED_ESCAPE, ESCAPE)


def open_serial_port(device: str, speed: int) -> int:
    port = os.open(device, os.O_RDWR | os.O_NOCTTY)
    tty.setraw(port)
    settings = termios.tcgetattr(port)
    settings[tty.ISPEED] = settings[tty.OSPEED] = speed
    termios.tcsetattr(port, termios.TCSANOW, settings)
    return port


def carry(port: int, own: socket.socket, server: tuple[str, int]) -> None:
    """Runs until the serial port closes. A datagram that cannot be passed on is a lost one, and the board asks again."""
    unfinished = b""
    while True:
        ready, _, _ = select.select([port, own.fileno()], [], [])
        if port in ready:
            received = os.read(port, 4096)
            if not received:
                return
            *frames, unfinished = (unfinished + received).split(END)
            unfinished = unfinished[: 2 * LONGEST_DATAGRAM]
            for frame in filter(None, frames):
                with contextlib.suppress(OSError):
                    own.sendto(unframed(frame), server)
        if own.fileno() in ready:
            with contextlib.suppress(ConnectionError):
                os.write(port, framed(own.recv(LONGEST_DATAGRAM)))


def main() -> None:
    parser = argparse.ArgumentParser(description="Carries datagrams between a serial port and `cipherloop serve`.")
    parser.add_argument("device", help="such as /dev/ttyACM0")
    parser.add_argument("host", type=ipaddress.ip_address, help="the server's IP address")
    parser.add_argument("port", type=int)
    parser.add_argument("baud", type=int, nargs="?", default=115200)
    options = parser.parse_args()
    if not 0 < options.port < 65536:
        parser.error("the port must be from 1 to 65535")
    speed = getattr(termios, f"B{options.baud}", None)
    if speed is None:
        parser.error(f"this system has no rate of {options.baud} baud")
    try:
        family = socket.AF_INET if options.host.version == 4 else socket.AF_INET6
        # It is not connected, since a server with several addresses may answer from any of them.
        with socket.socket(family, socket.SOCK_DGRAM) as own:
            port = open_serial_port(options.device, speed)
            print(f"bridging {options.device}", flush=True)
            carry(port, own, (str(options.host), options.port))
    except (OSError, termios.error) as error:
        sys.exit(f"between {options.device} and {options.host}: {error}")


if __name__ == "__main__":
    with contextlib.suppress(KeyboardInterrupt):
        main()
