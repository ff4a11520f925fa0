#!/usr/bin/env python3
"""Balances a nonlinear cart and pendulum through a real encrypted server.

The gain was designed for the linear model in projects/inverted-pendulum.ron. Make a kit of that, and run this on it:

    cipherloop tune projects/inverted-pendulum.ron --security 128 --scheme ring --out pendulum.ron
    cipherloop deploy pendulum.ron --out kit
    python3 examples/cart_pendulum.py kit

It starts the server itself, unless --connect gives the address of one. It exits 1 if the pole does not come to rest.
"""
import argparse
import contextlib
import math
import pathlib
import subprocess
import sys
import time

CART_MASS = 0.5  # kg
POLE_MASS = 0.2  # kg
FRICTION = 0.1  # N s/m
LENGTH = 0.3  # m, from the hinge to the pole's centre of mass
INERTIA = 0.006  # kg m², about that centre
GRAVITY = 9.8  # m/s²
SAMPLE_TIME = 0.01  # s
SECONDS = 10


def rates(state, force):
    """The equations of motion. The angle is zero when the pole is upright."""
    _, velocity, angle, spin = state
    total_mass = CART_MASS + POLE_MASS
    hinge_inertia = INERTIA + POLE_MASS * LENGTH**2
    coupling = POLE_MASS * LENGTH * math.cos(angle)
    push = force - FRICTION * velocity - POLE_MASS * LENGTH * spin**2 * math.sin(angle)
    torque = POLE_MASS * GRAVITY * LENGTH * math.sin(angle)
    determinant = total_mass * hinge_inertia - coupling**2
    acceleration = (hinge_inertia * push + coupling * torque) / determinant
    spin_up = (coupling * push + total_mass * torque) / determinant
    return [velocity, acceleration, spin, spin_up]


def advance(state, force):
    """One sample time under a constant force, by the classical Runge-Kutta rule."""
    def ahead(slope, share):
        return [value + share * SAMPLE_TIME * rate for value, rate in zip(state, slope)]

    first = rates(state, force)
    second = rates(ahead(first, 0.5), force)
    third = rates(ahead(second, 0.5), force)
    fourth = rates(ahead(third, 1), force)
    return ahead([(a + 2 * b + 2 * c + d) / 6 for a, b, c, d in zip(first, second, third, fourth)], 1)


@contextlib.contextmanager
def own_server(program, kit):
    command = [program, "serve", str(kit / "server.gain"), "--listen", "127.0.0.1:0"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            announcement = server.stdout.readline()
            if not announcement:
                sys.exit("The server did not start.")
            yield announcement.split()[-1]
        finally:
            server.terminate()


def balance(controller, angle):
    """Whether the pole comes to rest, with the cart back at the middle."""
    state = [0, 0, angle, 0]
    held = 0
    for step in range(round(SECONDS / SAMPLE_TIME)):
        began = time.monotonic()
        (force,), ok = controller.step(state)
        held += not ok
        if step % 100 == 0:
            print(f"{step * SAMPLE_TIME:4.0f} s   cart {state[0]:+.4f} m   pole {state[2]:+.4f} rad   force {force:+.4f} N")
        state = advance(state, force)
        if abs(state[2]) > math.pi / 2:
            print(f"The pole fell after {step * SAMPLE_TIME:.2f} s, with {held} held steps.")
            return False
        time.sleep(max(0, began + SAMPLE_TIME - time.monotonic()))
    print(f"After {SECONDS} s the cart is at {state[0]:+.1e} m and the pole at {state[2]:+.1e} rad, with {held} held steps.")
    return abs(state[0]) < 0.01 and abs(state[2]) < 0.001


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("kit", type=pathlib.Path, help="the folder that `cipherloop deploy` wrote")
    parser.add_argument("--connect", metavar="ADDRESS", help="a server that is running already")
    parser.add_argument("--angle", type=float, default=0.4, help="the pole's first angle, in radians")
    parser.add_argument("--deadline", type=float, help="the longest wait for a reply, in seconds")
    parser.add_argument("--program", default="cipherloop", help="the path of cipherloop")
    options = parser.parse_args()

    sys.path.insert(0, str(options.kit))
    from client import EncryptedController

    with contextlib.ExitStack() as stack:
        address = options.connect or stack.enter_context(own_server(options.program, options.kit))
        controller = EncryptedController(options.kit / "plant.key", address, options.deadline, program=options.program)
        return 0 if balance(stack.enter_context(controller), options.angle) else 1


if __name__ == "__main__":
    sys.exit(main())
